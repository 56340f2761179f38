"""asyncpg: call register once for each connection, or pass it as a pool's init."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pg_pep440._asyncpg import add_specifier_array_codec
from pg_pep440._catalog import QUERY, types_by_name
from pg_pep440._values import SPECIFIER, VERSION

if TYPE_CHECKING:
    from asyncpg import Connection
    from asyncpg.pool import PoolConnectionProxy

__all__ = ["register"]


async def register(conn: Connection[Any] | PoolConnectionProxy[Any]) -> None:
    """Set binary codecs, from which asyncpg derives those of arrays, ranges and rows."""
    types = types_by_name(await conn.fetch(QUERY))

    add_specifier_array_codec(conn, types)
    for kind in (VERSION, SPECIFIER):
        await conn.set_type_codec(
            kind.name,
            schema=types[kind.name].schema,
            encoder=kind.to_binary,
            decoder=kind.from_binary,
            format="binary",
        )
