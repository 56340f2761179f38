"""The range types, whose values are SQLAlchemy's Range and MultiRange of versions."""

import re
from collections.abc import Callable
from typing import Any, Self, TypeVar

from packaging.version import Version
from sqlalchemy import ColumnElement, Dialect
from sqlalchemy.dialects.postgresql.asyncpg import PGDialect_asyncpg
from sqlalchemy.dialects.postgresql.ranges import MultiRange, Range
from sqlalchemy.types import TypeEngine, UserDefinedType

from pg_pep440._values import VERSION
from pg_pep440.sqlalchemy.operands import match, operand, plain
from pg_pep440.sqlalchemy.types import ExtensionType, Pep440

T = TypeVar("T")

# No version holds a character that a range would quote.
_RANGE = re.compile(r"([\[(])([^,]*),([^\])]*)([\])])")


def _range_text(value: Range[Any]) -> str:
    if not isinstance(value, Range):
        raise TypeError(f"expected a Range, not {type(value).__name__}")
    if value.empty:
        return "empty"
    lower, upper = ("" if b is None else VERSION.to_text(b) for b in (value.lower, value.upper))
    return f"{'[' if value.lower_inc else '('}{lower},{upper}{']' if value.upper_inc else ')'}"


def _range(lower: Any, upper: Any, includes_lower: bool, includes_upper: bool) -> Range[Version]:
    bounds: Any = ("[" if includes_lower else "(") + ("]" if includes_upper else ")")
    lower, upper = (VERSION.load(bound) if bound else None for bound in (lower, upper))
    return Range(lower, upper, bounds=bounds)


def _ranges(value: Any) -> list[Range[Version]]:
    """From text, or from the ranges of a driver that has the types registered."""
    if isinstance(value, str):
        found = _RANGE.findall(value)
        return [_range(low, high, left == "[", right == "]") for left, low, high, right in found]
    return [_range(r.lower, r.upper, r.lower_inc, r.upper_inc) for r in value if not r.isempty]


def asyncpg_text(value: Any) -> str:
    """The text of what a range type gives asyncpg, or of a user's own parameter."""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple):
        return "{" + ",".join(map(asyncpg_text, value)) + "}"
    return Pep440Range().to_text(Pep440Range().from_driver(value))


def _for_asyncpg(value: Range[Any]) -> Any:
    import asyncpg

    checked = Pep440Range().from_driver(_range_text(value))
    if checked.empty:
        return asyncpg.Range(empty=True)
    return asyncpg.Range(
        checked.lower, checked.upper, lower_inc=checked.lower_inc, upper_inc=checked.upper_inc
    )


def _type_of(value: Any) -> TypeEngine[Any]:
    """The type of a range operator's other operand."""
    if isinstance(plain(value), Range):
        return Pep440Range()
    if isinstance(plain(value), list):
        return Pep440MultiRange()
    known = getattr(value, "type", None)
    return known if isinstance(known, RangeType) else Pep440()


class RangeType(ExtensionType[T]):
    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        from pg_pep440.sqlalchemy import connections, hooks

        hooks.watch_statements(PGDialect_asyncpg, connections.read_ranges)
        return super().__new__(cls)

    class Comparator(UserDefinedType.Comparator[Any]):
        def contains(self, other: Any, **kw: Any) -> ColumnElement[bool]:
            """Whether this covers a version, a range or a multirange."""
            return match(self.expr, "@>", operand(other, _type_of(other)))

        def overlaps(self, other: Any) -> ColumnElement[bool]:
            """Whether this shares a version with a range or a multirange."""
            return match(self.expr, "&&", operand(other, _type_of(other)))

    comparator_factory = Comparator

    def for_asyncpg(self, value: Any) -> Any:
        raise NotImplementedError

    def bind_processor(self, dialect: Dialect) -> Callable[[Any], Any] | None:
        """asyncpg's own codec for a range takes no text."""
        if dialect.driver == "asyncpg":
            return lambda value: None if value is None else self.for_asyncpg(value)
        return super().bind_processor(dialect)


class Pep440Range(RangeType[Range[Version]]):
    name = "pep440range"

    def to_text(self, value: Any) -> str:
        return _range_text(value)

    def for_asyncpg(self, value: Any) -> Any:
        return _for_asyncpg(value)

    def from_driver(self, value: Any) -> Range[Version]:
        found = _ranges(value if isinstance(value, str) else [value])
        return found[0] if found else Range(empty=True)


class Pep440MultiRange(RangeType[MultiRange[Version]]):
    name = "pep440multirange"

    # A list, which the ORM must not put in a set.
    hashable = False

    def to_text(self, value: Any) -> str:
        return "{" + ",".join(map(_range_text, value)) + "}"

    def for_asyncpg(self, value: Any) -> Any:
        """In an array, asyncpg would take a list for a further dimension."""
        return tuple(map(_for_asyncpg, value))

    def from_driver(self, value: Any) -> MultiRange[Version]:
        return MultiRange(_ranges(value))
