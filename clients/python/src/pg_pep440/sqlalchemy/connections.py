"""Registering the types on an engine's connections."""

from contextlib import closing, suppress
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from sqlalchemy import Dialect, Engine, event
from sqlalchemy.pool import ConnectionPoolEntry
from sqlalchemy.sql.compiler import SQLCompiler

from pg_pep440._asyncpg import add_codec, add_specifier_array_codec
from pg_pep440._catalog import QUERY, MissingExtensionError, types_by_name
from pg_pep440._values import SPECIFIER, VERSION
from pg_pep440.sqlalchemy.operands import holds
from pg_pep440.sqlalchemy.ranges import Pep440MultiRange, Pep440Range, RangeType, asyncpg_text

if TYPE_CHECKING:
    from sqlalchemy.ext.asyncio import AsyncEngine

# Keys of a connection's info
_REGISTERED, _READS_RANGES = "pg_pep440", "pg_pep440.ranges"


def register(engine: "Engine | AsyncEngine") -> None:
    """Register the types on each connection, once the extension exists.  Arrays need this."""
    plain = engine if isinstance(engine, Engine) else engine.sync_engine
    if plain.dialect.name != "postgresql":
        return

    @event.listens_for(plain, "checkout")
    def checkout(connection: Any, record: ConnectionPoolEntry, proxy: object) -> None:
        if _REGISTERED not in record.info:
            with suppress(MissingExtensionError):
                _register_connection(plain.dialect, connection)
                record.info[_REGISTERED] = record.info[_READS_RANGES] = True


def _register_connection(dialect: Dialect, connection: Any) -> None:
    if dialect.driver == "asyncpg":
        _register_asyncpg(connection)
    elif dialect.driver == "psycopg2":
        from pg_pep440 import _psycopg2

        _psycopg2.register(connection)
    else:
        from pg_pep440 import psycopg

        if dialect.is_async:
            connection.run_async(psycopg.register_async)
        else:
            psycopg.register(connection)


def rows_of(connection: Any, query: str) -> Any:
    """SQLAlchemy's cursor starts a transaction and names its statement, as PgBouncer needs."""
    with closing(connection.cursor()) as cursor:
        cursor.execute(query)
        return cursor.fetchall()


def _register_asyncpg(connection: Any) -> None:
    rows = rows_of(connection, QUERY)
    connection.rollback()
    types = types_by_name(rows)
    add_specifier_array_codec(connection.driver_connection, types)
    for kind in (VERSION, SPECIFIER):
        add_codec(connection.driver_connection, types[kind.name], kind.to_binary, kind.from_binary)


_has_ranges: WeakKeyDictionary[SQLCompiler, bool] = WeakKeyDictionary()


def read_ranges(sql: str, context: Any) -> str:
    """Without register, asyncpg cannot read or write a range.  Give it codecs for those alone."""
    compiled = context.compiled
    if not isinstance(compiled, SQLCompiler):
        return sql
    if compiled not in _has_ranges:
        used: list[Any] = [*compiled._result_columns, *compiled.binds.values()]
        _has_ranges[compiled] = any(holds(each.type, RangeType) for each in used)
    if _has_ranges[compiled] and _READS_RANGES not in context.connection.info:
        connection = context.connection.connection
        types = types_by_name(rows_of(connection, QUERY))
        for name in (Pep440Range.name, Pep440MultiRange.name):
            add_codec(connection.driver_connection, types[name], asyncpg_text, str, "text")
        connection.info[_READS_RANGES] = True
    return sql
