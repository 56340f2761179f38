"""Every hook on one of Django's own classes.  Each is installed by the first use that needs it."""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from django.db.backends.utils import CursorWrapper
from django.db.models import Case, Value, When, lookups
from django.db.models.functions import Coalesce, Greatest, Least
from django.db.models.signals import class_prepared

from pg_pep440.django import connections, identity, key_lookups
from pg_pep440.django.fields import SpecifierField, VersionField


def watch_values() -> None:
    """For each VersionField or SpecifierField.  To import ArrayField would register its lookups."""
    _watch_models()
    if arrays := sys.modules.get("django.contrib.postgres.fields.array"):
        _watch_arrays(arrays.ArrayField)


@cache
def _watch_arrays(cls: Any) -> None:
    own = vars(cls).get("get_db_converters")

    def get_db_converters(self: Any, connection: Any) -> Any:
        theirs = own(self, connection) if own else super(cls, self).get_db_converters(connection)
        return [connections.split_array, *theirs] if identity.typed_by(self) else theirs

    cls.get_db_converters = get_db_converters


@cache
def _watch_models() -> None:
    class_prepared.connect(_on_model)
    _watch_cursors()
    for cls in (Case, Coalesce, Greatest, Least):
        _compile_as(cls, _with_typed_literals)


@cache
def watch_keys() -> None:
    """For the first SortKeyField.  Django's lookup, as an expression, asks no field for its own."""
    _compile_as(lookups.BuiltinLookup, key_lookups.in_place_of)


def _on_model(sender: Any, **kwargs: Any) -> None:
    """Its relations find their targets when it is registered, which comes next."""
    meta = sender._meta
    meta.apps.lazy_model_operation(identity.adopt, (meta.app_label, meta.model_name))


def _watch_cursors() -> None:
    cursor: Any = CursorWrapper
    their_execute, their_many, their_call = cursor.execute, cursor.executemany, cursor.callproc
    before = connections.before_statement

    def execute(self: Any, sql: Any, params: Any = None) -> Any:
        before(self, sql, params)
        return their_execute(self, sql, params)

    def executemany(self: Any, sql: Any, param_list: Any) -> Any:
        before(self, sql, param_list)
        return their_many(self, sql, param_list)

    def callproc(self: Any, procname: Any, params: Any = None, kparams: Any = None) -> Any:
        before(self, procname, params)
        return their_call(self, procname, params, kparams)

    cursor.execute, cursor.executemany, cursor.callproc = execute, executemany, callproc


def _compile_as(cls: Any, instead: Callable[[Any], Any]) -> None:
    """instead gives what to compile in an instance's place, or None."""
    own = vars(cls).get("as_sql")

    def as_sql(self: Any, *args: Any, **kwargs: Any) -> Any:
        other = instead(self)
        if other is not None and type(other) is not type(self):
            return other.as_sql(*args, **kwargs)
        self = self if other is None else other
        return own(self, *args, **kwargs) if own else super(cls, self).as_sql(*args, **kwargs)

    cls.as_sql = as_sql


def _with_typed_literals(choice: Any) -> Any:
    """A choice among literals alone is text to the server, whatever its output_field says."""
    field = vars(choice).get("output_field")
    if not isinstance(field, VersionField | SpecifierField):
        return None

    def typed(source: Any) -> Any:
        if isinstance(source, When):
            source = source.copy()
            source.result = typed(source.result)
            return source
        return Value(source.value, field)

    sources = choice.get_source_expressions()
    results = [each.result if isinstance(each, When) else each for each in sources]
    if not all(isinstance(each, Value) for each in results):
        return None
    copy = choice.copy()
    copy.set_source_expressions(list(map(typed, sources)))
    return copy
