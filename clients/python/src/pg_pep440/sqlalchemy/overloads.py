"""Calls that may be meant for an application's own function, as pep440_is_prerelease(text) is.

Text is cast for the extension's function only if the database has none of that name for text.
The connection that runs a statement is asked as it is compiled, which SQLAlchemy caches.
"""

import weakref
from contextvars import ContextVar
from typing import Any

from sqlalchemy import Connection, Engine, String, event, literal
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement
from sqlalchemy.types import NullType, TypeEngine

from pg_pep440.sqlalchemy.operands import is_expression, operand, plain, type_of

_QUERY = """
SELECT EXISTS (
    SELECT FROM pg_catalog.pg_proc
    WHERE proname = '{name}' AND pg_catalog.pg_function_is_visible(oid)
      AND proargtypes[0] IN ('pg_catalog.text'::regtype, 'pg_catalog.varchar'::regtype))
"""

# What is assumed with no connection to ask, as when Alembic writes a migration.
_LIKELY_OWN = "pep440_is_prerelease"

_compiling: ContextVar[weakref.ref[Connection] | None] = ContextVar("compiling", default=None)


@event.listens_for(Engine, "before_execute")
def _before_compiling(conn: Connection, *rest: object) -> None:
    _compiling.set(weakref.ref(conn))


@event.listens_for(Engine, "before_cursor_execute")
def _after_compiling(*unused: object) -> None:
    _compiling.set(None)


def _has_own(name: str, compiler: SQLCompiler) -> bool:
    reference = _compiling.get()
    conn = reference and reference()
    if not conn or conn.closed or conn.dialect is not compiler.dialect:
        return name == _LIKELY_OWN
    if conn.dialect.name != "postgresql":
        return True
    found = conn.exec_driver_sql(_QUERY.format(name=name)).scalar()
    _compiling.set(reference)
    return bool(found)


def is_text(value: Any) -> bool:
    """Or of no known type."""
    if not is_expression(value):
        return isinstance(plain(value), str)
    return isinstance(type_of(value), String | NullType)


class TextArgument(FunctionElement[Any]):
    """The function around it decides its two attributes, so the cache key needs neither."""

    inherit_cache = True

    def __init__(self, function: str, value: Any, wanted: TypeEngine[Any]) -> None:
        super().__init__(literal(value, NullType()) if isinstance(value, str) else value)
        self.function, self.wanted = function, wanted


@compiles(TextArgument)
def _compile_argument(element: TextArgument, compiler: SQLCompiler, **kw: Any) -> str:
    [value] = element.clauses
    if not _has_own(element.function, compiler):
        value = operand(value, element.wanted)
    elif isinstance(value.type, NullType) and isinstance(getattr(value, "value", None), str):
        value = operand(value, String())
    return compiler.process(value, **kw)
