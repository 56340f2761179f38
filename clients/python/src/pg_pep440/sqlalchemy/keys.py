"""The sort key of a text column, in either edition."""

from typing import Any

from packaging.version import Version
from sqlalchemy import (
    BindParameter,
    Boolean,
    CollectionAggregate,
    ColumnElement,
    Dialect,
    LargeBinary,
    ScalarSelect,
    String,
    Text,
    TypeDecorator,
    and_,
    cast,
    column,
    type_coerce,
)
from sqlalchemy.exc import ArgumentError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql import operators
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import Function, FunctionElement
from sqlalchemy.sql.lambdas import PyWrapper
from sqlalchemy.sql.visitors import iterate
from sqlalchemy.types import TypeEngine

from pg_pep440._elsewhere import warn_once
from pg_pep440._values import spelling, version_text
from pg_pep440.sqlalchemy.operands import (
    MatchOperand,
    SpecifierLike,
    SpecifierText,
    Watched,
    honouring,
    is_expression,
    is_postgresql,
    operand,
    plain,
    type_of,
    with_setting,
)
from pg_pep440.sqlalchemy.types import COMPARISONS, MEMBERSHIPS, PATTERNS, Pep440

_BYTES = bytes | bytearray | memoryview
_EQUALITIES = {
    operators.eq,
    operators.ne,
    operators.is_distinct_from,
    operators.is_not_distinct_from,
}
_RANGES = {operators.between_op, operators.not_between_op}


class _KeyOf(FunctionElement[bytes]):
    inherit_cache = True
    type = LargeBinary()


@compiles(_KeyOf)
def compile_sort_key(element: FunctionElement[Any], compiler: SQLCompiler, **kw: Any) -> str:
    """On another database, a key is the bytes of its text."""
    if not is_postgresql(compiler.dialect):
        warn_once(compiler.dialect.name)
        return compiler.process(cast(element.clauses.clauses[0], LargeBinary), **kw)
    if isinstance(element, Function):
        return compiler.visit_function(element, **kw)
    return f"pep440_sort_key({compiler.process(element.clauses, **kw)})"


class _Floor(FunctionElement[bytes]):
    """Above the key of each invalid version, and below that of each valid one."""

    inherit_cache = True
    type = LargeBinary()


@compiles(_Floor)
def _compile_floor(element: _Floor, compiler: SQLCompiler, **kw: Any) -> str:
    return "decode('01', 'hex')" if is_postgresql(compiler.dialect) else "X'01'"


class _Named(TypeDecorator[Any]):
    """A parameter that stands for the key of its text, which only a bound needs to be valid."""

    impl = Text
    cache_ok = True

    def __init__(self, is_bound: bool) -> None:
        super().__init__()
        self.is_bound = is_bound

    def process_bind_param(self, value: Any, dialect: Dialect) -> str | None:
        if value is None:
            return None
        return version_text(value) if self.is_bound else spelling(value)

    def bind_expression(self, bindparam: BindParameter[Any]) -> ColumnElement[Any]:
        return _KeyOf(bindparam)


def _names_versions(element: Any) -> bool:
    """For a parameter of an array, whose text the server would read as the bytes of a key."""
    values = element.value if isinstance(element, BindParameter) else None
    return isinstance(values, list) and any(isinstance(each, str | Version) for each in values)


def _as_key(value: Any, is_bound: bool) -> Any:
    """The key of a version, or the very same object if it is a key already."""
    if not is_expression(value):
        is_key = plain(value) is None or isinstance(plain(value), _BYTES)
        return value if is_key else operand(value, _Named(is_bound))

    if isinstance(value, CollectionAggregate) and any(map(_names_versions, iterate(value))):
        raise ArgumentError("any_ and all_ take keys here: for versions, use in_")
    given = type_of(value)
    is_parameter = isinstance(value, BindParameter)
    if not (
        isinstance(given, String | Pep440) or is_parameter and isinstance(value.value, Version)
    ):
        return value
    if is_parameter:
        return type_coerce(value, _Named(is_bound))
    text: ColumnElement[Any] = cast(value, Text)
    return _KeyOf(Function("pep440_normalize", text) if is_bound else text)


class _KeysOf(ScalarSelect[bytes]):
    """A subquery of versions, as one of their keys."""

    inherit_cache = True


@compiles(_KeysOf)
def _compile_keys_of(element: _KeysOf, compiler: SQLCompiler, **kw: Any) -> str:
    given = compiler.process(element.element, **kw)
    key = compiler.process(_KeyOf(cast(column("spelling"), Text)))
    return f"(WITH given (spelling) AS ({given}) SELECT {key} FROM given)"


def _as_keys(values: Any) -> Any:
    """For IN."""
    if not is_expression(values) and not isinstance(values, PyWrapper):
        return [_as_key(each, False) for each in values]
    given = values.scalar_subquery() if hasattr(type(values), "scalar_subquery") else values
    if isinstance(given, ScalarSelect | BindParameter) and isinstance(
        type_of(given), String | Pep440
    ):
        if isinstance(given, BindParameter):
            raise ArgumentError("give in_ the versions themselves, or a parameter of keys")
        return _KeysOf(given.element)
    return values


def key_matches(key: ColumnElement[Any], specifier: SpecifierLike) -> ColumnElement[bool]:
    if isinstance(specifier, CollectionAggregate):
        raise ArgumentError("a key matches one specifier: join several matches with or_ or and_")
    wanted, setting = with_setting(specifier, SpecifierText())
    is_column = is_expression(specifier) and not isinstance(specifier, BindParameter)
    if is_column and isinstance(type_of(specifier), String):
        wanted = cast(specifier, Text).clause
    return honouring(
        setting,
        Function("pep440_key_matches", key, MatchOperand(wanted), type_=Boolean()),
        Function("pep440_key_is_prerelease", key, type_=Boolean()),
    )


class Pep440SortKey(Watched, TypeDecorator[bytes]):
    """A column of pep440_sort_key.  It compares with versions, and with other keys."""

    impl = LargeBinary
    cache_ok = True

    class Comparator(TypeDecorator.Comparator[bytes]):
        def operate(self, op: Any, *other: Any, **kwargs: Any) -> ColumnElement[Any]:
            if op in PATTERNS and not isinstance(plain(other[0]), _BYTES):
                raise ArgumentError("a key has no text to search: use the column of its version")
            if op in MEMBERSHIPS:
                return super().operate(op, _as_keys(other[0]), **kwargs)
            if op not in COMPARISONS | _EQUALITIES | _RANGES:
                return super().operate(op, *other, **kwargs)

            keys = [_as_key(each, op not in _EQUALITIES) for each in other]
            compared = super().operate(op, *keys, **kwargs)
            if op in (operators.lt, operators.le) and keys[0] is not other[0]:
                return and_(compared, super().operate(operators.ge, _Floor()))
            return compared

        def matches(self, specifier: SpecifierLike) -> ColumnElement[bool]:
            """Whether the specifier admits this key's version.  False for an invalid one."""
            return key_matches(self.expr, specifier)

    comparator_factory = Comparator

    def coerce_compared_value(self, op: Any, value: Any) -> TypeEngine[Any]:
        """For a member of a tuple.  In a list of tuples, SQLAlchemy would not make its key."""
        is_named = isinstance(value, str | Version) and op not in MEMBERSHIPS
        return _Named(False) if is_named else self

    def process_bind_param(self, value: Any, dialect: Dialect) -> Any:
        if value is not None and not isinstance(value, _BYTES):
            raise TypeError(
                f"expected the bytes of a key, not {value!r}: put it in func.pep440_sort_key,"
                " or give its bindparam the type Text"
            )
        return value
