"""The column types for versions and specifiers.  Their values travel as text on every driver."""

from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from sqlalchemy import (
    BindParameter,
    ClauseElement,
    ColumnElement,
    Dialect,
    cast,
    literal,
    type_coerce,
)
from sqlalchemy.dialects.postgresql.base import ischema_names
from sqlalchemy.exc import InvalidRequestError
from sqlalchemy.sql.expression import SQLColumnExpression
from sqlalchemy.types import NullType, TypeEngine, UserDefinedType

from pg_pep440._values import SPECIFIER, VERSION, Kind

T = TypeVar("T")

VersionLike = Version | str | SQLColumnExpression[Any]
SpecifierLike = SpecifierSet | str | SQLColumnExpression[Any]


def is_expression(value: object) -> bool:
    return isinstance(value, ClauseElement) or hasattr(value, "__clause_element__")


def operand(value: Any, type_: TypeEngine[T]) -> ColumnElement[T]:
    """A value as a parameter of that type, or an expression cast to it."""
    if not is_expression(value):
        return literal(value, type_)
    if isinstance(value, BindParameter) and isinstance(value.type, NullType):
        return type_coerce(value, type_)
    converted = cast(value, type_)
    return converted.clause if isinstance(converted.clause.type, type(type_)) else converted


class ExtensionType(UserDefinedType[T]):
    """What the four types share.  Defining one makes it known to reflection."""

    cache_ok = True
    name: ClassVar[str]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "name" in vars(cls):
            cls.cache_ok = True
            ischema_names[cls.name] = cls

    def to_text(self, value: Any) -> str:
        raise NotImplementedError

    def from_driver(self, value: Any) -> T:
        raise NotImplementedError

    def get_col_spec(self, **kw: Any) -> str:
        return self.name

    def bind_expression(self, bindvalue: BindParameter[T]) -> ColumnElement[T]:
        """IN needs no cast, and SQLAlchemy garbles one around an empty list."""
        return bindvalue if bindvalue.expanding else cast(bindvalue, self)

    def bind_processor(self, dialect: Dialect) -> Callable[[Any], str | None]:
        return lambda value: None if value is None else self.to_text(value)

    def literal_processor(self, dialect: Dialect) -> Callable[[Any], str]:
        def process(value: Any) -> str:
            quoted = self.to_text(value).replace("'", "''")
            if dialect.paramstyle in ("format", "pyformat"):
                quoted = quoted.replace("%", "%%")
            return "E'" + quoted.replace("\\", "\\\\") + "'" if "\\" in quoted else f"'{quoted}'"

        return process

    def result_processor(self, dialect: Dialect, coltype: object) -> Callable[[Any], T | None]:
        def process(value: Any) -> T | None:
            # The first character of an array that the driver left as one string.
            if isinstance(value, str) and value == "{":
                raise InvalidRequestError(
                    f"to read an array of {self.name}, call pg_pep440.sqlalchemy.register(engine)"
                )
            return None if value is None else self.from_driver(value)

        return process


class ValueType(ExtensionType[T]):
    kind: ClassVar[Kind[Any]]

    @property
    def python_type(self) -> type[Any]:
        return self.kind.cls

    def to_text(self, value: Any) -> str:
        return self.kind.to_text(value)

    def from_driver(self, value: Any) -> T:
        loaded: T = self.kind.load(value)
        return loaded

    def compare_values(self, x: Any, y: Any) -> bool:
        """By spelling, so that a change from 1.0 to 1.0.0 is saved."""
        return type(x) is type(y) and str(x) == str(y)


class Pep440(ValueType[Version]):
    name = VERSION.name
    kind = VERSION

    class Comparator(UserDefinedType.Comparator[Version]):
        def matches(self, specifier: SpecifierLike) -> ColumnElement[bool]:
            """Whether the specifier admits this version, pre-releases included."""
            return self.expr.bool_op("<@")(operand(specifier, Pep440Specifier()))

    comparator_factory = Comparator


class Pep440Specifier(ValueType[SpecifierSet]):
    name = SPECIFIER.name
    kind = SPECIFIER

    class Comparator(UserDefinedType.Comparator[SpecifierSet]):
        def admits(self, version: VersionLike) -> ColumnElement[bool]:
            """Whether this specifier admits the version, pre-releases included."""
            return self.expr.bool_op("@>")(operand(version, Pep440()))

        def overlaps(self, specifier: SpecifierLike) -> ColumnElement[bool]:
            """Whether some version satisfies both."""
            return self.expr.bool_op("&&")(operand(specifier, Pep440Specifier()))

    comparator_factory = Comparator
