"""Registering the types on a connection, when it first runs a statement that may have them.

That makes an array a list and a Version a parameter, in the ORM and in raw SQL.  Raw SQL has no
class to tell it by, so a statement is known by the names in it.
"""

import re
from typing import Any
from weakref import WeakKeyDictionary

from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper
from packaging.specifiers import SpecifierSet
from packaging.version import Version

from pg_pep440._catalog import MissingExtensionError, Type

# In lower case: the start of each of our names, and the tables that have one of our columns.
# Looking for the text is quick, and the pattern then asks for the whole word.
_names = [("pep440", re.compile(r"\bpep440"))]

# These read no value, and a query before LOCK or SET would take the snapshot too soon.
_UTILITY = re.compile(r"\s*(alter|create|drop|lock|release|rollback|savepoint|set)\b")

_CLASSES = Version, SpecifierSet
_USUAL = {str, int, bool, float, type(None)}
_TEXT_ARRAY_OID = 1009

# What each of the drivers' connections found.  A pool hands each out many times.
_found: WeakKeyDictionary[Any, dict[str, Type]] = WeakKeyDictionary()


def add_table(table: str) -> None:
    name = table.rpartition(".")[2].strip('"').lower()
    if name not in dict(_names):
        _names.append((name, re.compile(rf"(?<!\w){re.escape(name)}(?!\w)")))


def _has_ours(values: object) -> bool:
    if isinstance(values, dict):
        values = list(values.values())
    if not isinstance(values, list | tuple):
        return False
    for cls in set(map(type, values)):
        # An array is of one type, so its first item tells.
        if issubclass(cls, _CLASSES) or (
            cls is list and _has_ours([v[0] for v in values if type(v) is list and v])
        ):
            return True
    return False


def before_statement(cursor: Any, sql: object, parameters: object) -> None:
    text = str(sql).lower()
    for name, word in _names:
        if name in text and word.search(text):
            break
    else:
        is_usual = type(parameters) is tuple and _USUAL.issuperset(map(type, parameters))
        if is_usual or not _has_ours(parameters):
            return
    if cursor.db.vendor != "postgresql" or cursor.db.needs_rollback or _UTILITY.match(text):
        return
    types = _types(cursor.db)
    # A cursor of psycopg has the adapters that its connection had when it was made.
    if types and hasattr(cursor.cursor, "adapters") and not cursor.adapters.types.get("pep440"):
        from pg_pep440 import psycopg

        psycopg._adapt(cursor.cursor, types)


def _types(connection: BaseDatabaseWrapper) -> dict[str, Type]:
    """None are found where the extension is absent."""
    driver = connection.connection
    if driver not in _found:
        try:
            with connection.wrap_database_errors:
                if hasattr(driver, "adapters"):
                    from pg_pep440.psycopg import _register as register
                else:
                    from pg_pep440._psycopg2 import register  # type: ignore[assignment]
                _found[driver] = register(driver)
        except MissingExtensionError:
            _found[driver] = {}
    return _found[driver]


def split_array(value: Any, expression: object, connection: BaseDatabaseWrapper) -> Any:
    """Where a statement named nothing of ours, its array is one string, as a text[] is written."""
    if not isinstance(value, str):
        return value
    if hasattr(connection.connection, "adapters"):
        from psycopg import adapt, pq

        loader = adapt.Transformer().get_loader(_TEXT_ARRAY_OID, pq.Format.TEXT)
        return loader.load(value.encode())
    from psycopg2.extensions import STRINGARRAY

    with connection.connection.cursor() as cursor:
        return STRINGARRAY(value, cursor)


def look_again(using: str, **kwargs: Any) -> None:
    """Around migrations, which may create the extension, and write a Version with no cursor."""
    _found.clear()
    if connections[using].vendor == "postgresql":
        connections[using].ensure_connection()
        _types(connections[using])
