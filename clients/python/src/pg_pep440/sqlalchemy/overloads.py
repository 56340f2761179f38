"""Calls that may be meant for an application's own function, as pep440_is_prerelease(text) is.

A str is sent with no type, and the server picks the function.  A column of text has its type, and
reaches ours only through a cast, which would hide the application's.  No SQL can leave that choice
to the server.  So the statement marks the place, and the connection that runs it is asked.
"""

import re
from collections.abc import Callable
from typing import Any

from sqlalchemy import BindParameter, ColumnElement, Dialect, String, type_coerce
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement
from sqlalchemy.types import NullType, UserDefinedType

from pg_pep440.sqlalchemy import hooks
from pg_pep440.sqlalchemy.connections import rows_of
from pg_pep440.sqlalchemy.operands import is_expression, operand, plain, type_of
from pg_pep440.sqlalchemy.types import ExtensionType

_QUERY = """
SELECT 1 FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_type t
  ON t.oid = CASE WHEN pronargs = 1 AND provariadic <> 0 THEN provariadic ELSE proargtypes[0] END
WHERE proname = '{name}' AND pg_catalog.pg_function_is_visible(p.oid) AND typcategory IN ('S', 'P')
"""

# What is assumed with no connection to ask, as when Alembic writes a migration.
_LIKELY_OWN = "pep440_is_prerelease"

_MARK = re.compile(r"\w+ /\* text if (pep440_\w+) takes it, or (\w+) \*/")


def is_text(value: Any) -> bool:
    """Or of no known type."""
    if not is_expression(value):
        return isinstance(plain(value), str)
    return isinstance(type_of(value), String | NullType)


class _Untyped(UserDefinedType[Any]):
    cache_ok = True

    def bind_processor(self, dialect: Dialect) -> Callable[[Any], Any]:
        return lambda value: None if value is None else str(value)

    def literal_processor(self, dialect: Dialect) -> Any:
        return String().literal_processor(dialect)  # type: ignore[no-untyped-call]


class _TextColumn(FunctionElement[Any]):
    """The function around it decides its two attributes, so the cache key needs neither."""

    inherit_cache = True

    def __init__(self, function: str, value: Any, wanted: ExtensionType[Any]) -> None:
        super().__init__(value)
        self.function, self.wanted = function, wanted


def text_argument(function: str, value: Any, wanted: ExtensionType[Any]) -> ColumnElement[Any]:
    is_untyped_parameter = isinstance(value, BindParameter) and type(value.type) is NullType
    if is_untyped_parameter or not is_expression(value):
        return type_coerce(value, _Untyped())
    return _TextColumn(function, value, wanted)


@compiles(_TextColumn)
def _compile_column(element: _TextColumn, compiler: SQLCompiler, **kw: Any) -> str:
    [value], dialect = element.clauses, compiler.dialect
    is_likely_own = element.function == _LIKELY_OWN
    if dialect.name != "postgresql" or isinstance(vars(compiler).get("statement"), ColumnElement):
        is_own = is_likely_own or dialect.name not in ("postgresql", "default")
        return compiler.process(value if is_own else operand(value, element.wanted), **kw)

    hooks.watch_statements(dialect, _resolve, "/* text if pep440_")
    name = element.wanted.name
    mark = (
        f"{'text' if is_likely_own else name} /* text if {element.function} takes it, or {name} */"
    )
    return f"CAST({compiler.process(value, **kw)} AS {mark})"


def _resolve(sql: str, context: Any) -> str:
    names = {function for function, _ in _MARK.findall(sql)}
    own = {n for n in names if rows_of(context.connection.connection, _QUERY.format(name=n))}
    return _MARK.sub(lambda mark: "text" if mark[1] in own else mark[2], sql)
