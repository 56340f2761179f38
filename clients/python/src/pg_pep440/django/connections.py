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
names = {"pep440"}

# These read no value, and a query before LOCK or SET would take the snapshot too soon.
_UTILITY = re.compile(r"\s*(alter|create|drop|lock|set)\b")

_CLASSES = Version, SpecifierSet

# What each of the drivers' connections found.  A pool hands each out many times.
_found: WeakKeyDictionary[Any, dict[str, Type]] = WeakKeyDictionary()


def _may_have_them(text: str, parameters: object) -> bool:
    for name in names:
        if name in text:
            return True
    if isinstance(parameters, dict):
        parameters = list(parameters.values())
    return isinstance(parameters, list | tuple) and any(
        issubclass(cls, _CLASSES) for cls in set(map(type, parameters))
    )


def before_statement(cursor: Any, sql: object, parameters: object) -> None:
    text = str(sql).lower()
    if not _may_have_them(text, parameters):
        return
    if cursor.db.needs_rollback or _UTILITY.match(text):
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


def look_again(using: str, **kwargs: Any) -> None:
    """Around migrations, which may create the extension, and write a Version with no cursor."""
    _found.clear()
    if connections[using].vendor == "postgresql":
        connections[using].ensure_connection()
        _types(connections[using])
