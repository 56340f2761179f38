"""django-filter: filters that refuse an invalid version or specifier as a form does."""

from typing import Any

import django_filters
from django.core.exceptions import ValidationError
from django.db import models
from django_filters.fields import BaseRangeField
from django_filters.utils import get_model_field

from pg_pep440.django import forms
from pg_pep440.django.fields import SortKeyField, SpecifierField, VersionField, stored_field

__all__ = ["FilterSetMixin"]

_FIELDS = (VersionField, SpecifierField, SortKeyField)
_COMPARISONS = {"exact", "in", "range", "lt", "lte", "gt", "gte"}


def _form_field(field: Any, lookup: str) -> Any:
    """That of a lookup's operand, or None if it takes neither a version nor a specifier."""
    if lookup in _COMPARISONS:
        return forms.SpecifierField if isinstance(field, SpecifierField) else forms.VersionField
    return {"matches": forms.SpecifierField, "admits": forms.VersionField}.get(lookup)


class _RangeField(BaseRangeField):
    def clean(self, value: Any) -> Any:
        """A blank end would be NULL, and match nothing."""
        ends = super().clean(value)
        if ends and any(end is None for end in ends):
            raise ValidationError(self.error_messages["invalid_values"], code="invalid_values")
        return ends


class _RangeFilter(django_filters.BaseRangeFilter):
    base_field_class = _RangeField


class FilterSetMixin:
    """Put it before a FilterSet among a class's bases, and Meta.fields takes the three fields."""

    @classmethod
    def get_filters(cls) -> Any:
        """A CharFilter that is declared on one of them checks its operand too."""
        filters, model = super().get_filters(), cls._meta.model  # type: ignore[misc, attr-defined]
        for each in filters.values():
            if model and type(each) is django_filters.CharFilter and each.method is None:
                field = stored_field(get_model_field(model, each.field_name or ""))
                if isinstance(field, _FIELDS) and each.lookup_expr not in ("in", "range"):
                    each.field_class = _form_field(field, each.lookup_expr) or each.field_class
        return filters

    @classmethod
    def filter_for_lookup(cls, field: Any, lookup_type: str) -> Any:
        others: Any = super().filter_for_lookup  # type: ignore[misc]
        found = others(field, lookup_type)
        field = stored_field(field)
        if found[0] is not None or not isinstance(field, _FIELDS):
            return found

        form_field = _form_field(field, lookup_type)
        if form_field is None and isinstance(field, SortKeyField) and lookup_type != "isnull":
            return found
        if form_field is None:
            return others(models.TextField(), lookup_type)
        several = {"in": django_filters.BaseInFilter, "range": _RangeFilter}
        if lookup_type in several and isinstance(field, SpecifierField):
            return found  # They split their operand at its commas.
        base = several.get(lookup_type, django_filters.Filter)
        return type(base.__name__, (base,), {"field_class": form_field}), {}
