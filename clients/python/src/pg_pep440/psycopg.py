"""psycopg 3: call register, or register_async, once for each connection."""

from functools import cache
from typing import Any

from psycopg import AsyncConnection, Connection
from psycopg.abc import AdaptContext, Buffer
from psycopg.adapt import Dumper, Loader
from psycopg.pq import Format
from psycopg.rows import tuple_row
from psycopg.types import TypeInfo, multirange
from psycopg.types import range as ranges

from pg_pep440._catalog import QUERY, Type, types_by_name
from pg_pep440._values import SPECIFIER, VERSION, Kind

__all__ = ["register", "register_async"]


def register(conn: Connection[Any]) -> None:
    """Adapt the extension's types.  It leaves no transaction open, so a pool can call it."""
    _register(conn)


def _register(conn: Connection[Any]) -> dict[str, Type]:
    with conn.transaction(), conn.cursor(row_factory=tuple_row) as cursor:
        types = types_by_name(cursor.execute(QUERY).fetchall())
    _adapt(conn, types)
    return types


async def register_async(conn: AsyncConnection[Any]) -> None:
    """The same for an asynchronous connection."""
    async with conn.transaction(), conn.cursor(row_factory=tuple_row) as cursor:
        rows = await (await cursor.execute(QUERY)).fetchall()
    _adapt(conn, types_by_name(rows))


# Classes are cached, because the C implementation of psycopg never frees them.
@cache
def _adapters(kind: Kind[Any], type_oid: int, form: Format) -> tuple[type[Dumper], type[Loader]]:
    class KindDumper(Dumper):
        oid = type_oid
        format = form

        def dump(self, obj: object) -> bytes:
            return kind.to_binary(obj) if form == Format.BINARY else kind.to_text(obj).encode()

    class KindLoader(Loader):
        format = form

        def load(self, data: Buffer) -> object:
            if form == Format.BINARY:
                return kind.from_binary(bytes(data))
            return kind.from_text(str(data, "ascii"))

    return KindDumper, KindLoader


@cache
def _typed_dumper(base: type[Dumper], oid: int, subtype_oid: int) -> type[Dumper]:
    """COPY's set_types looks a dumper up by its type alone."""
    return type(base.__name__, (base,), {"oid": oid, "subtype_oid": subtype_oid})


def _adapt(conn: AdaptContext, types: dict[str, Type]) -> None:
    for kind in (VERSION, SPECIFIER):
        found = types[kind.name]
        TypeInfo(found.name, found.oid, found.array_oid, regtype=found.qualified).register(conn)
        for form in (Format.BINARY, Format.TEXT):
            dumper, loader = _adapters(kind, found.oid, form)
            conn.adapters.register_dumper(kind.cls, dumper)
            conn.adapters.register_loader(found.oid, loader)

    version = types[VERSION.name].oid
    one, many = types["pep440range"], types["pep440multirange"]
    ranges.register_range(
        ranges.RangeInfo(
            one.name, one.oid, one.array_oid, regtype=one.qualified, subtype_oid=version
        ),
        conn,
    )
    multirange.register_multirange(
        multirange.MultirangeInfo(
            many.name,
            many.oid,
            many.array_oid,
            regtype=many.qualified,
            range_oid=one.oid,
            subtype_oid=version,
        ),
        conn,
    )
    for base, oid in [
        (ranges.RangeDumper, one.oid),
        (ranges.RangeBinaryDumper, one.oid),
        (multirange.MultirangeDumper, many.oid),
        (multirange.MultirangeBinaryDumper, many.oid),
    ]:
        conn.adapters.register_dumper(None, _typed_dumper(base, oid, version))
