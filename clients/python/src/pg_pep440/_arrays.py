"""PostgreSQL's binary form of an array, as nested lists."""

from collections.abc import Callable, Iterable
from io import BytesIO
from struct import pack, unpack
from typing import Any

from packaging.specifiers import SpecifierSet

NULL = -1


def encode_array(oid: int, encode: Callable[[object], bytes], values: Iterable[object]) -> bytes:
    if isinstance(values, str | SpecifierSet):
        raise TypeError("expected a list, not a single value")
    items: list[Any] = list(values)
    sizes = [len(items)]
    while any(isinstance(item, list) for item in items):
        if not all(isinstance(item, list) and len(item) == len(items[0]) for item in items):
            raise ValueError("the lists in an array must have the same length")
        sizes.append(len(items[0]))
        items = [inner for item in items for inner in item]

    parts = [pack("!iiI", len(sizes), any(item is None for item in items), oid)]
    parts += [pack("!ii", size, 1) for size in sizes]
    for item in items:
        data = b"" if item is None else encode(item)
        parts.append(pack("!i", NULL if item is None else len(data)) + data)
    return b"".join(parts)


def decode_array(decode: Callable[[bytes], object], data: bytes) -> object:
    stream = BytesIO(data)
    dimensions, _, _ = unpack("!iiI", stream.read(12))
    sizes = [unpack("!ii", stream.read(8))[0] for _ in range(dimensions)]

    def read(depth: int) -> object:
        if depth < dimensions:
            return [read(depth + 1) for _ in range(sizes[depth])]
        (length,) = unpack("!i", stream.read(4))
        return None if length == NULL else decode(stream.read(length))

    return read(0) if dimensions else []
