"""What a model gets when it has one of our columns, or a foreign key to one.

An attribute keeps the str that it was given, and Django compares keys in Python: for equality, in
a prefetch and in a delete.  So on those models alone, it gets the Version that each key means.
"""

from collections.abc import Iterable
from functools import partial, wraps
from typing import Any

from django.db.models import ForeignObject, Model
from django.db.models.fields.related import lazy_related_operation
from django.db.models.signals import post_migrate, pre_migrate

from pg_pep440.django import connections
from pg_pep440.django.fields import SpecifierField, VersionField, stored_field

# An attribute of such a model, and of each such field: there it holds the field with the type.
_MARK = "_pep440"


def typed_by(field: Any) -> Any:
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
    return [f for f in model._meta.local_fields if not hasattr(f, _MARK) and typed_by(f)]


def _holds_versions(field: Any) -> bool:
    ours = getattr(field, _MARK, None)
    return isinstance(ours, VersionField) and not ours.as_text


def _parsed(fields: Iterable[Any], values: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(
        VersionField.kind.lenient(value) if isinstance(value, str) and _holds_versions(f) else value
        for f, value in zip(fields, values, strict=True)
    )


def _key(instance: Any) -> tuple[Any, ...]:
    fields = instance._meta.pk_fields
    return _parsed(fields, [getattr(instance, field.attname) for field in fields])


def _equal(theirs: Any, self: Any, other: Any) -> Any:
    """An application's own equality stays as it is, and so does its hash."""
    same = theirs(other)
    if same is not False or getattr(theirs, "__func__", None) is not Model.__eq__:
        return same
    is_alike = self._meta.concrete_model is other._meta.concrete_model
    return is_alike and None not in _key(self) and _key(self) == _key(other)


def _hash(theirs: Any, self: Any) -> Any:
    key = _key(self)
    if None in key or getattr(theirs, "__func__", None) is not Model.__hash__:
        return theirs()
    return hash(key if len(key) > 1 else key[0])


def _delete(theirs: Any, self: Any, *args: Any, **kwargs: Any) -> Any:
    """It sorts this object among those that it loads, and finds generic rows by the key's text."""
    for field, value in zip(self._meta.pk_fields, _key(self), strict=True):
        if str(value) == getattr(self, field.attname):
            vars(self)[field.attname] = value
    return theirs(*args, **kwargs)


def _override(model: Any, name: str, ours: Any) -> None:
    """Ours is given what would have been called, which a subclass's other bases may decide."""
    own = vars(model).get(name)

    @wraps(getattr(model, name))
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        theirs = own.__get__(self) if own else getattr(super(model, self), name)
        return ours(theirs, self, *args, **kwargs)

    setattr(model, name, method)


def _related_values(theirs: Any, instance: Any, fields: Any) -> tuple[Any, ...]:
    return _parsed(fields, theirs(instance, fields))


def _mark(model: Any, field: Any) -> None:
    ours, meta = typed_by(field), model._meta
    setattr(model, _MARK, True)
    setattr(field, _MARK, ours)

    if isinstance(field, ForeignObject) and isinstance(ours, VersionField):
        theirs = field.get_instance_value_for_fields
        vars(field)["get_instance_value_for_fields"] = partial(_related_values, theirs)
        # Without the cast, the check of a constraint compares two literals as text.
        for name in ("get_placeholder", "get_placeholder_sql"):
            setattr(field, name, getattr(ours, name))

    connections.add_table(meta.db_table)
    if config := meta.apps.app_configs.get(meta.app_label):
        pre_migrate.connect(connections.look_again, sender=config)
        post_migrate.connect(connections.look_again, sender=config)


def _mend_generic_relation(name: str, model: Any, target: Any) -> None:
    """Django makes a class of manager for each relation."""
    manager = getattr(model, name).related_manager_cls
    theirs = manager.get_prefetch_querysets

    def get_prefetch_querysets(*args: Any, **kwargs: Any) -> Any:
        rows, key_of_row, key_of, *rest = theirs(*args, **kwargs)
        return rows, key_of_row, lambda each: (*_key(each), *key_of(each)[1:]), *rest

    manager.get_prefetch_querysets = get_prefetch_querysets


def _mend_primary_key(model: Any) -> None:
    for name, ours in [("__eq__", _equal), ("__hash__", _hash), ("delete", _delete)]:
        if getattr(model, name) is not None:
            _override(model, name, ours)
    for field in model._meta.private_fields:
        if isinstance(field, ForeignObject):
            mend = partial(_mend_generic_relation, field.name)
            lazy_related_operation(mend, model, field.remote_field.model)


def adopt(model: Any) -> None:
    """For each model as it is registered.  It changes none without such a column."""
    found, meta = _unmarked(model), model._meta
    for field in found:
        _mark(model, field)
    if any(_holds_versions(f) and (f.primary_key or meta.is_composite_pk) for f in found):
        _mend_primary_key(model)
    if not hasattr(model, _MARK):
        return
    # An earlier model may have named this one, and this one may have named itself.
    for models in meta.apps.all_models.values():
        for other in models.values():
            targets = (f.remote_field.model for f in other._meta.local_fields if f.remote_field)
            if model in targets and _unmarked(other):
                adopt(other)
