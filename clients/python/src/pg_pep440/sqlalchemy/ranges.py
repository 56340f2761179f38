"""The range types, whose values are SQLAlchemy's Range and MultiRange of versions."""

import re
from typing import Any, TypeVar

from packaging.version import Version
from sqlalchemy import BindParameter, ColumnElement, Text, cast
from sqlalchemy.dialects.postgresql.ranges import MultiRange, Range
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement
from sqlalchemy.types import TypeEngine, UserDefinedType

from pg_pep440._values import VERSION
from pg_pep440.sqlalchemy.types import ExtensionType, Pep440, operand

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


class _Readable(FunctionElement[Any]):
    """A result column.  asyncpg cannot read a range unless it has a codec for the bounds."""

    inherit_cache = True

    def __init__(self, column: ColumnElement[Any]) -> None:
        super().__init__(column)
        self.type = column.type


@compiles(_Readable)
def _compile_readable(element: _Readable, compiler: SQLCompiler, **kw: Any) -> str:
    sql = compiler.process(element.clauses, **kw)
    return f"CAST({sql} AS TEXT)" if compiler.dialect.driver == "asyncpg" else sql


def _type_of(value: Any) -> TypeEngine[Any]:
    """The type of a range operator's other operand."""
    if isinstance(value, Range):
        return Pep440Range()
    if isinstance(value, list):
        return Pep440MultiRange()
    known = getattr(value, "type", None)
    return known if isinstance(known, RangeType) else Pep440()


class RangeType(ExtensionType[T]):
    class Comparator(UserDefinedType.Comparator[Any]):
        def contains(self, other: Any, **kw: Any) -> ColumnElement[bool]:
            """Whether this covers a version, a range or a multirange."""
            return self.expr.bool_op("@>")(operand(other, _type_of(other)))

        def overlaps(self, other: Any) -> ColumnElement[bool]:
            """Whether this shares a version with a range or a multirange."""
            return self.expr.bool_op("&&")(operand(other, _type_of(other)))

    comparator_factory = Comparator

    def bind_expression(self, bindvalue: BindParameter[T]) -> ColumnElement[T]:
        return bindvalue if bindvalue.expanding else cast(cast(bindvalue, Text), self)

    def column_expression(self, colexpr: ColumnElement[T]) -> ColumnElement[T]:
        return _Readable(colexpr)


class Pep440Range(RangeType[Range[Version]]):
    name = "pep440range"

    def to_text(self, value: Any) -> str:
        return _range_text(value)

    def from_driver(self, value: Any) -> Range[Version]:
        found = _ranges(value if isinstance(value, str) else [value])
        return found[0] if found else Range(empty=True)


class Pep440MultiRange(RangeType[MultiRange[Version]]):
    name = "pep440multirange"

    # A list, which the ORM must not put in a set.
    hashable = False

    def to_text(self, value: Any) -> str:
        return "{" + ",".join(map(_range_text, value)) + "}"

    def from_driver(self, value: Any) -> MultiRange[Version]:
        return MultiRange(_ranges(value))
