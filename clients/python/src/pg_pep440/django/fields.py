"""The model fields."""

from typing import Any, ClassVar

from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper

from pg_pep440._values import SPECIFIER, VERSION, Kind
from pg_pep440.django import forms


def _public(path: str) -> str:
    """Migrations name the package, and so outlive a change to its modules."""
    return path.replace("pg_pep440.django.fields.", "pg_pep440.django.")


# Django's classes are generic in its stubs alone.
class _Field(models.Field):  # type: ignore[type-arg]
    kind: ClassVar[Kind[Any]]

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        return self.kind.name

    def get_prep_value(self, value: Any) -> str | None:
        value = super().get_prep_value(value)
        return None if value is None else forms.validated_text(self.kind, value)

    def to_python(self, value: Any) -> Any:
        text = self.get_prep_value(value)
        return None if text is None else self.kind.from_text(text)

    def from_db_value(self, value: Any, expression: Any, connection: BaseDatabaseWrapper) -> Any:
        return None if value is None else self.kind.load(value)

    def value_to_string(self, obj: models.Model) -> Any:
        value = self.value_from_object(obj)
        return None if value is None else str(value)

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        for key in ("default", "db_default"):
            if isinstance(kwargs.get(key), self.kind.cls):
                kwargs[key] = str(kwargs[key])
        return name, _public(path), args, kwargs


class VersionField(_Field):
    """A pep440 column, whose values are Version."""

    description = "Python package version"
    empty_strings_allowed = False
    kind = VERSION

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": forms.VersionField, **kwargs})


class SpecifierField(_Field):
    """A pep440_specifier column, whose values are SpecifierSet.  A blank one admits everything."""

    description = "Python version specifier"
    kind = SPECIFIER

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        defaults = {"form_class": forms.SpecifierField, "empty_value": None if self.null else ""}
        return super().formfield(*args, **{**defaults, **kwargs})

    def save_form_data(self, instance: models.Model, data: Any) -> None:
        """A form shows NULL and the empty specifier alike, so it turns neither into the other."""
        if data or self.value_from_object(instance):
            super().save_form_data(instance, data)


class SortKeyField(models.BinaryField):  # type: ignore[type-arg]
    """The result of SortKey, in either edition."""

    description = "Sort key of a Python package version"

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        return name, _public(path), args, kwargs
