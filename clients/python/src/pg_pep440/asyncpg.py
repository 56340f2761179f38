"""asyncpg: call register once for each connection, or pass it as a pool's init."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from pg_pep440._arrays import decode_array, encode_array
from pg_pep440._catalog import QUERY, types_by_name
from pg_pep440._values import SPECIFIER, VERSION

if TYPE_CHECKING:
    from asyncpg import Connection
    from asyncpg.pool import PoolConnectionProxy

__all__ = ["register"]


async def register(conn: Connection[Any] | PoolConnectionProxy[Any]) -> None:
    """Set binary codecs, from which asyncpg derives those of arrays, ranges and rows."""
    types = types_by_name(await conn.fetch(QUERY))

    # A SpecifierSet is a sized iterable, so asyncpg would take it for a further dimension of an
    # array, and drop an empty one.  set_type_codec refuses array types, hence the settings.
    specifier = types[SPECIFIER.name]
    settings: Any = conn.get_settings()
    settings.add_python_codec(
        specifier.array_oid,
        f"{specifier.name}[]",
        specifier.schema,
        [],
        "scalar",
        partial(encode_array, specifier.oid, SPECIFIER.to_binary),
        partial(decode_array, SPECIFIER.from_binary),
        "binary",
    )

    for kind in (VERSION, SPECIFIER):
        await conn.set_type_codec(
            kind.name,
            schema=types[kind.name].schema,
            encoder=kind.to_binary,
            decoder=kind.from_binary,
            format="binary",
        )
