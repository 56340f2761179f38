"""Turning what a user passes to an operator or a function into SQL of the right type."""

from collections.abc import Mapping
from operator import attrgetter
from typing import Any, Self, TypeVar

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from sqlalchemy import (
    BindParameter,
    Cast,
    ClauseElement,
    CollectionAggregate,
    ColumnElement,
    Dialect,
    ScalarSelect,
    Text,
    TypeCoerce,
    TypeDecorator,
    UnaryExpression,
    and_,
    cast,
    func,
    literal,
    or_,
    type_coerce,
)
from sqlalchemy.exc import CompileError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.expression import Grouping, SQLColumnExpression
from sqlalchemy.sql.functions import FunctionElement
from sqlalchemy.sql.lambdas import PyWrapper
from sqlalchemy.types import ARRAY, Boolean, NullType, TupleType, TypeEngine

from pg_pep440._elsewhere import refusal
from pg_pep440._values import SPECIFIER, specifier_text

T = TypeVar("T")

VersionLike = Version | str | SQLColumnExpression[Any]
SpecifierLike = SpecifierSet | str | SQLColumnExpression[Any]


class Watched:
    """For a column's type.  The first that is made has us look at each mapper."""

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        from pg_pep440.sqlalchemy import hooks

        hooks.watch_mappers()
        return super().__new__(cls)


class Spelling(TypeDecorator[Any]):
    """Text that need not be valid."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> Any:
        return str(value) if isinstance(value, Version | SpecifierSet) else value


class SpecifierText(TypeDecorator[Any]):
    """Text that must be a specifier."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> str | None:
        return None if value is None else specifier_text(value)


class _TooLate(TypeDecorator[Any]):
    """A specifier that comes once the SQL is written, when its setting can only be refused."""

    impl = Text
    cache_ok = True

    def __init__(self, inner: TypeEngine[Any], refused: tuple[bool, ...]) -> None:
        self.impl = self.inner = inner  # type: ignore[assignment]
        self.refused = refused

    def process_bind_param(self, value: Any, dialect: Dialect) -> Any:
        if isinstance(value, SpecifierSet) and value.prereleases in self.refused:
            implied = SPECIFIER.from_text(str(value)).prereleases
            if value.prereleases != implied:
                raise ValueError(
                    "a bound parameter cannot carry the prereleases setting of a SpecifierSet:"
                    " pass the SpecifierSet itself to the match"
                )
        return value


def is_postgresql(dialect: Dialect) -> bool:
    """str() of a statement uses the default dialect."""
    return dialect.name in ("postgresql", "default")


def is_expression(value: object) -> bool:
    return isinstance(value, ClauseElement) or hasattr(value, "__clause_element__")


def variants(type_: Any) -> Mapping[str, TypeEngine[Any]]:
    """What with_variant was given, by the name of each dialect."""
    return type_._variant_mapping  # type: ignore[no-any-return]


def undecorated(type_: TypeEngine[Any]) -> TypeEngine[Any]:
    while isinstance(type_, TypeDecorator):
        type_ = type_.impl_instance
    return type_


def holds(type_: TypeEngine[Any], wanted: type | tuple[type, ...]) -> bool:
    """Whether a type is one of those classes, or is made of one."""
    if isinstance(type_, wanted):
        return True
    if isinstance(type_, TypeDecorator):
        return holds(type_.impl_instance, wanted)
    if isinstance(type_, ARRAY):
        return holds(type_.item_type, wanted)
    if isinstance(type_, TupleType):
        return any(holds(member, wanted) for member in type_.types)
    variant = variants(type_).get("postgresql")
    return variant is not None and holds(variant, wanted)


def type_of(expression: Any) -> TypeEngine[Any]:
    return undecorated(cast(expression, Text).clause.type)


def plain(value: Any) -> Any:
    """In a cached lambda a variable is wrapped.  This is its first value, good for its class."""
    if isinstance(value, PyWrapper):
        return value.operate(attrgetter("value"))  # type: ignore[no-untyped-call]
    return value


def operand(value: Any, type_: TypeEngine[T]) -> ColumnElement[T]:
    """A value as a parameter of that type, or an expression cast to it."""
    if isinstance(value, PyWrapper):
        return type_coerce(value, type_)
    if not is_expression(value):
        return literal(value, type_)
    if isinstance(value, CollectionAggregate):
        return _quantified(value, type_)

    converted = cast(value, type_)
    given, wanted = converted.clause.type, getattr(type_, "inner", type_)
    is_right = isinstance(given, type(wanted))
    if isinstance(value, BindParameter) and (is_right or isinstance(given, NullType)):
        return type_coerce(value, type_)
    return converted.clause if is_right else converted


def _quantified(value: CollectionAggregate[Any], type_: TypeEngine[T]) -> ColumnElement[T]:
    """For any_ and all_, the cast goes on the array."""
    array: Any = value.element
    if isinstance(array, ScalarSelect):
        array = array if isinstance(array.type, ARRAY) else func.array(array)
    elif isinstance(array, Grouping):
        array = array.element
    if isinstance(array, BindParameter):
        array = type_coerce(array, ARRAY(type_))
    return UnaryExpression(Grouping(cast(array, ARRAY(type_))), operator=value.operator)


def with_setting(
    specifier: Any, type_: TypeEngine[Any], refused: tuple[bool, ...] = (False,)
) -> tuple[ColumnElement[Any], Any]:
    """The operand, and its prereleases: None, a bool, or in a lambda a variable that holds one."""
    if isinstance(plain(specifier), SpecifierSet):
        return operand(specifier, type_), specifier.prereleases
    inner = specifier
    while isinstance(inner, Cast | TypeCoerce):
        inner = inner.clause
    if isinstance(inner, BindParameter) and isinstance(inner.value, SpecifierSet):
        return type_coerce(inner, _TooLate(type_, refused)), None
    return operand(specifier, _TooLate(type_, refused)), None


def honouring(
    setting: Any, match: ColumnElement[bool], is_prerelease: ColumnElement[bool]
) -> ColumnElement[bool]:
    """The match, less the pre-releases if the setting is False."""
    if isinstance(setting, PyWrapper):
        allowed = cast(operand(setting, Boolean()), Boolean).is_not(False)
        return and_(match, or_(allowed, ~is_prerelease))
    return and_(match, ~is_prerelease) if setting is False else match


class MatchOperand(FunctionElement[Any]):
    """Its one argument, on PostgreSQL.  No other database can match."""

    inherit_cache = True


@compiles(MatchOperand)
def _compile_match_operand(element: MatchOperand, compiler: SQLCompiler, **kw: Any) -> str:
    if not is_postgresql(compiler.dialect):
        raise CompileError(refusal("a match", compiler.dialect.name))
    return compiler.process(element.clauses, **kw)


def match(left: Any, operator: str, right: ColumnElement[Any]) -> ColumnElement[bool]:
    matched: ColumnElement[bool] = left.bool_op(operator)(MatchOperand(right))
    return matched
