"""JSON, TOML and YAML as dictionaries and lists, and checks of their shape."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any, NoReturn

import orjson

from pg_pep440._command.files import MAX_NESTING, MB, BadFile, too_deep

Object = dict[str, Any]

JSON_START = re.compile(r'\s*+(?:\{|\[(?!\[\s*[a-z])\s*(?:[\[\]{"]|$))')
TOML_START = re.compile(r"""\s*(?:\[|\w[\w-]*[ \t]*=[ \t]*(?:["'\[{]|\d+\s*[#\n]))""")
SPACE = re.compile(r"[\s\ufeff]*")


def is_json(text: str) -> bool:
    return JSON_START.match(text) is not None


def is_toml(line: str) -> bool:
    """By its first line that is no comment."""
    return TOML_START.match(line) is not None


def is_xml(line: str) -> bool:
    return re.match(r"\s*<[?!\w]", line) is not None


def check_nesting(document: object) -> None:
    level = [document]
    for _ in range(MAX_NESTING + 1):
        level = [value for value in level if isinstance(value, (dict, list))]
        if not level:
            return
        level = [
            child
            for value in level
            for child in (value.values() if isinstance(value, dict) else value)  # type: ignore[attr-defined]
        ]
    raise too_deep()


def not_json(word: str) -> NoReturn:
    raise ValueError(f"{word} is not a number that it can hold")


DECODER = json.JSONDecoder(
    parse_constant=not_json,
    parse_float=lambda word: float(word) if math.isfinite(float(word)) else not_json(word[:20]),
    strict=False,
)


def next_value(text: str, start: int) -> tuple[Any, int]:
    """The value and its end.  orjson is faster, but reads only one that is flawless."""
    try:
        if start == 0 and len(text) < MB:
            return orjson.loads(text), len(text)
    except orjson.JSONDecodeError:
        pass
    try:
        return DECODER.raw_decode(text, start)
    except RecursionError:
        raise too_deep() from None
    except ValueError as error:
        raise BadFile(f"it is not valid JSON, or is cut short: {error}") from None


def from_json(text: str) -> Iterator[Any]:
    """Each value of the text: JSON Lines has many.  Of a repeated key, the last one counts."""
    end = 0
    while (start := SPACE.match(text, end).end()) < len(text):  # type: ignore[union-attr]
        value, end = next_value(text, start)
        if text.count("[", start, end) + text.count("{", start, end) > MAX_NESTING:
            check_nesting(value)
        yield value


def from_toml(text: str) -> Object:
    import tomli  # Unlike the tomllib of Python 3.11, it limits the parts of a key.

    try:
        document = tomli.loads(text)
    except RecursionError:
        raise too_deep() from None
    except ValueError as error:
        raise BadFile(f"it is not valid TOML, or is cut short: {error}") from None
    check_nesting(document)
    return document


def member(parent: Object, key: str) -> Object:
    """An object, which may be absent."""
    value = parent.get(key)
    if not isinstance(value, dict | None):
        raise BadFile(f'"{key}" is not an object')
    return value or {}


def members(parent: Object, key: str) -> list[Object]:
    """A list of objects, which may be absent."""
    value = parent.get(key)
    if not isinstance(value, list | None) or not all(isinstance(v, dict) for v in value or ()):
        raise BadFile(f'"{key}" is not a list of objects')
    return value or []
