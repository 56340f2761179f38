"""Codecs that are set without set_type_codec, which takes no array or range and makes a query."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pg_pep440._arrays import decode_array, encode_array
from pg_pep440._catalog import Type
from pg_pep440._values import SPECIFIER


def add_codec(
    conn: Any,
    found: Type,
    encode: Callable[[Any], object],
    decode: Callable[[Any], object],
    form: str = "binary",
) -> None:
    conn.get_settings().add_python_codec(
        found.oid, found.name, found.schema, [], "scalar", encode, decode, form
    )


def add_specifier_array_codec(conn: Any, types: dict[str, Type]) -> None:
    """asyncpg would take a SpecifierSet, a sized iterable, for a further dimension."""
    one = types[SPECIFIER.name]
    add_codec(
        conn,
        one._replace(name=f"{one.name}[]", oid=one.array_oid),
        partial(encode_array, one.oid, SPECIFIER.to_binary),
        partial(decode_array, SPECIFIER.from_binary),
    )
