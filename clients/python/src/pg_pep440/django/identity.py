"""What a model gets when it has one of our columns, or a foreign key to one.

An attribute keeps the str that it was given, and Django compares keys in Python: for equality, in
a prefetch and in a delete.  So on those models alone, a key is read as the Version that it means.
"""

from collections.abc import Iterable
from functools import partial
from inspect import getattr_static
from typing import Any

from django.db.models import ForeignObject
from django.db.models.signals import post_migrate, pre_migrate

from pg_pep440.django import connections
from pg_pep440.django.fields import SpecifierField, VersionField, stored_field

# An attribute of such a model, and of each such field: there it holds the field with the type.
_MARK = "_pep440"


def _typed_by(field: Any) -> Any:
    """One of our fields, an array of one, or None.  It resolves nothing."""
    if isinstance(field, ForeignObject):
        model, names = field.remote_field.model, field.to_fields
        for target in model._meta.fields if hasattr(model, _MARK) else ():
            if hasattr(target, _MARK) and (
                target.name in names or (target.primary_key and None in names)
            ):
                return getattr(target, _MARK)
        return None
    item = field = stored_field(field)
    while hasattr(item, "base_field"):
        item = item.base_field
    return field if isinstance(item, VersionField | SpecifierField) else None


def _unmarked(model: Any) -> list[Any]:
    return [f for f in model._meta.local_fields if not hasattr(f, _MARK) and _typed_by(f)]


def _holds_versions(field: Any) -> bool:
    ours = getattr(field, _MARK, None)
    return isinstance(ours, VersionField) and not ours.as_text


def _parsed(fields: Iterable[Any], values: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(
        VersionField.kind.lenient(value) if isinstance(value, str) and _holds_versions(f) else value
        for f, value in zip(fields, values, strict=True)
    )


def _pk(theirs: Any, instance: Any) -> Any:
    key, meta = theirs.__get__(instance), instance._meta
    if meta.is_composite_pk:
        return _parsed(meta.pk_fields, key)
    return _parsed([meta.pk], [key])[0] if isinstance(key, str) else key


def _related_values(theirs: Any, instance: Any, fields: Any) -> tuple[Any, ...]:
    return _parsed(fields, theirs(instance, fields))


def _mark(model: Any, field: Any) -> None:
    ours, meta = _typed_by(field), model._meta
    setattr(model, _MARK, True)
    setattr(field, _MARK, ours)

    if isinstance(field, ForeignObject) and isinstance(ours, VersionField):
        theirs = field.get_instance_value_for_fields
        vars(field)["get_instance_value_for_fields"] = partial(_related_values, theirs)
        # Without the cast, the check of a constraint compares two literals as text.
        for name in ("get_placeholder", "get_placeholder_sql"):
            setattr(field, name, getattr(ours, name))
    if _holds_versions(field) and (field.primary_key or meta.is_composite_pk):
        pk = getattr_static(model, "pk")
        model.pk = property(partial(_pk, pk), pk.__set__)

    connections.names.add(meta.db_table.rpartition(".")[2].strip('"').lower())
    if config := meta.apps.app_configs.get(meta.app_label):
        pre_migrate.connect(connections.look_again, sender=config)
        post_migrate.connect(connections.look_again, sender=config)


def adopt(model: Any) -> None:
    """For each model as it is registered.  It changes none without such a column."""
    for field in _unmarked(model):
        _mark(model, field)
    if not hasattr(model, _MARK):
        return
    # An earlier model may have named this one, and this one may have named itself.
    for models in model._meta.apps.all_models.values():
        for other in models.values():
            targets = (f.remote_field.model for f in other._meta.local_fields if f.remote_field)
            if model in targets and _unmarked(other):
                adopt(other)
