"""Hooks for engines, the ORM and Alembic."""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from sqlalchemy import Dialect, Engine, event
from sqlalchemy.orm import Mapper
from sqlalchemy.pool import ConnectionPoolEntry

from pg_pep440._catalog import MissingExtensionError
from pg_pep440._values import Kind
from pg_pep440.sqlalchemy.types import ExtensionType, ValueType

if TYPE_CHECKING:
    from sqlalchemy.ext.asyncio import AsyncEngine


def register(engine: "Engine | AsyncEngine") -> None:
    """Register the types on each connection, once the extension exists.  Arrays need this."""
    plain = engine if isinstance(engine, Engine) else engine.sync_engine

    @event.listens_for(plain, "checkout")
    def checkout(connection: Any, record: ConnectionPoolEntry, proxy: object) -> None:
        if "pg_pep440" not in record.info:
            with suppress(MissingExtensionError):
                _register_connection(plain.dialect, connection)
                record.info["pg_pep440"] = True


def _register_connection(dialect: Dialect, connection: Any) -> None:
    if dialect.driver == "asyncpg":
        from pg_pep440 import asyncpg

        connection.run_async(asyncpg.register)
    elif dialect.driver == "psycopg2":
        from pg_pep440 import _psycopg2

        _psycopg2.register(connection)
    else:
        from pg_pep440 import psycopg

        if dialect.is_async:
            connection.run_async(psycopg.register_async)
        else:
            psycopg.register(connection)


def render_item(kind: str, item: object, autogen_context: Any) -> str | Literal[False]:
    """For Alembic's context.configure, so that a migration imports the types that it names."""
    if kind != "type" or not isinstance(item, ExtensionType):
        return False
    if not type(item).__module__.startswith("pg_pep440."):
        return False
    autogen_context.imports.add("import pg_pep440.sqlalchemy")
    return f"pg_pep440.sqlalchemy.{type(item).__name__}()"


def _parse_on_set(kind: Kind[Any], target: object, value: object, *rest: object) -> object:
    return kind.check(value) if isinstance(value, str) else value


@event.listens_for(Mapper, "mapper_configured")
def _parse_attributes(mapper: Mapper[Any], cls: type) -> None:
    """A str in a primary key would not equal the Version that comes back for the same row."""
    for attribute in mapper.column_attrs:
        type_ = attribute.columns[0].type
        if isinstance(type_, ValueType):
            listener = partial(_parse_on_set, type_.kind)
            event.listen(getattr(cls, attribute.key), "set", listener, retval=True)
