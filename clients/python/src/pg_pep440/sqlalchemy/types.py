"""The column types for versions and specifiers.  Their values travel as text on every driver."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, TypeVar

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from sqlalchemy import (
    BindParameter,
    Boolean,
    Cast,
    CollectionAggregate,
    ColumnElement,
    Dialect,
    String,
    Text,
    cast,
)
from sqlalchemy.dialects.postgresql.base import ischema_names
from sqlalchemy.exc import ArgumentError, InvalidRequestError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql import operators
from sqlalchemy.sql.compiler import SQLCompiler, TypeCompiler
from sqlalchemy.sql.expression import Grouping
from sqlalchemy.sql.functions import Function
from sqlalchemy.types import NullType, UserDefinedType

from pg_pep440._elsewhere import VARCHAR_LENGTH, warn_once
from pg_pep440._values import SPECIFIER, VERSION, Kind
from pg_pep440.sqlalchemy.operands import (
    SpecifierLike,
    VersionLike,
    Watched,
    honouring,
    is_postgresql,
    match,
    operand,
    plain,
    variants,
    with_setting,
)

T = TypeVar("T")

COMPARISONS = {operators.eq, operators.ne, operators.lt, operators.le, operators.gt, operators.ge}
MEMBERSHIPS = {operators.in_op, operators.not_in_op}
PATTERNS = {operators.regexp_match_op, operators.regexp_replace_op} | {
    getattr(operators, f"{negation}{case}{name}_op")
    for negation in ("", "not_")
    for case in ("", "i")
    for name in ("like", "startswith", "endswith", "contains")
}


def warn_unless_postgresql(dialect: Dialect) -> None:
    if not is_postgresql(dialect):
        warn_once(dialect.name)


def spelled_alike(x: object, y: object) -> bool:
    """So that a change from 1.0 to 1.0.0 is saved."""
    return repr(x) == repr(y)


class _Parameter(Cast[T]):
    inherit_cache = True


@compiles(_Parameter)
def _compile_parameter(element: _Parameter[Any], compiler: SQLCompiler, **kw: Any) -> str:
    if compiler.isinsert and compiler.for_executemany:
        vars(compiler).setdefault("construct_params", partial(_construct_parsed, compiler))
    return compiler.visit_cast(element, **kw)  # type: ignore[no-any-return, no-untyped-call]


def _construct_parsed(compiler: SQLCompiler, *args: Any, **kwargs: Any) -> Any:
    """For sort_by_parameter_order, the keys that come back are looked up among those sent."""
    row: Any = type(compiler).construct_params(compiler, *args, **kwargs)
    for bind, name in compiler.bind_names.items() if compiler.effective_returning else ():
        if isinstance(bind.type, ValueType) and name in row:
            row[name] = bind.type.as_loaded(row[name])
    return row


class ExtensionType(Watched, UserDefinedType[T]):
    """What the four types share.  Defining one makes it known to reflection."""

    cache_ok = True
    name: ClassVar[str]

    # A flush sorts rows by their keys, and only versions have an order in Python.
    sort_key_function: Callable[[Any], Any] | None = str

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "name" in vars(cls):
            cls.cache_ok = True
            ischema_names[cls.name] = cls

    def to_text(self, value: Any) -> str:
        raise NotImplementedError

    def from_driver(self, value: Any) -> T:
        raise NotImplementedError

    def compare_values(self, x: Any, y: Any) -> bool:
        return spelled_alike(x, y)

    def get_col_spec(self, **kw: Any) -> str:
        return self.name

    def bind_expression(self, bindvalue: BindParameter[T]) -> ColumnElement[T]:
        """IN needs no cast, and SQLAlchemy garbles one around an empty list."""
        return bindvalue if bindvalue.expanding else _Parameter(bindvalue, self)

    def bind_processor(self, dialect: Dialect) -> Callable[[Any], Any] | None:
        warn_unless_postgresql(dialect)
        return lambda value: None if value is None else self.to_text(value)

    def literal_processor(self, dialect: Dialect) -> Callable[[Any], str]:
        def process(value: Any) -> str:
            quoted = self.to_text(value).replace("'", "''")
            if dialect.paramstyle in ("format", "pyformat"):
                quoted = quoted.replace("%", "%%")
            if "\\" not in quoted or dialect.name == "sqlite":
                return f"'{quoted}'"
            return "E" * is_postgresql(dialect) + "'" + quoted.replace("\\", "\\\\") + "'"

        return process

    def result_processor(self, dialect: Dialect, coltype: object) -> Callable[[Any], T | None]:
        warn_unless_postgresql(dialect)

        def process(value: Any) -> T | None:
            # The first character of an array that the driver left as one string.
            if isinstance(value, str) and value == "{":
                raise InvalidRequestError(
                    f"to read an array of {self.name}, call pg_pep440.sqlalchemy.register(engine)"
                )
            return None if value is None else self.from_driver(value)

        return process


@compiles(ExtensionType)
def _compile_type(type_: ExtensionType[Any], compiler: TypeCompiler, **kw: Any) -> str:
    """SQLite would take a type that it does not know for a number, and 1.10 for 1.1."""
    if is_postgresql(compiler.dialect):
        return type_.get_col_spec(**kw)
    warn_once(compiler.dialect.name)
    is_short = isinstance(type_, Pep440) and compiler.dialect.name != "sqlite"
    return compiler.process(String(VARCHAR_LENGTH) if is_short else Text(), **kw)


class ValueType(ExtensionType[T]):
    kind: ClassVar[Kind[Any]]
    as_text = False

    # Tools that make forms, such as SQLAdmin, read these to choose a text box.
    impl = String
    length = None

    def __init__(self, as_text: bool = False) -> None:
        self.as_text = as_text

    class Comparator(UserDefinedType.Comparator[Any]):
        def operate(self, op: Any, *other: Any, **kwargs: Any) -> ColumnElement[Any]:
            if op in PATTERNS:
                if isinstance(plain(other[0]), SpecifierSet):
                    raise ArgumentError("a SpecifierSet is no pattern of text: use matches")
                patterns = (str(each) if isinstance(each, Version) else each for each in other)
                return cast(self.expr, Text).operate(op, *patterns, **kwargs)
            return super().operate(op, *other, **kwargs)

    @property
    def python_type(self) -> type[Any]:
        return str if self.as_text else self.kind.cls

    def to_text(self, value: Any) -> str:
        return self.kind.to_text(value)

    def from_driver(self, value: Any) -> Any:
        return self.kind.load(value, self.as_text)

    def as_loaded(self, value: object) -> object:
        return self.kind.lenient(value, self.as_text)


def _is_untyped_list(value: Any) -> bool:
    """As in any_(["1.10"]), which psycopg2 would send as an array of text."""
    if not isinstance(value, CollectionAggregate):
        return False
    inner = value.element.element if isinstance(value.element, Grouping) else value.element
    return isinstance(inner, BindParameter) and isinstance(inner.type, NullType)


def version_matches(
    version: ColumnElement[Any],
    specifier: SpecifierLike,
    test: Callable[[ColumnElement[Any]], ColumnElement[bool]],
) -> ColumnElement[bool]:
    wanted, setting = with_setting(specifier, Pep440Specifier())
    is_prerelease = Function("pep440_is_prerelease", version, type_=Boolean())
    return honouring(setting, test(wanted), is_prerelease)


class Pep440(ValueType[Version]):
    """A pep440 column, whose values are Version, or with as_text a str in normal form."""

    name = VERSION.name
    kind = VERSION
    sort_key_function = None

    class Comparator(ValueType.Comparator):
        def operate(self, op: Any, *other: Any, **kwargs: Any) -> ColumnElement[Any]:
            """A session compares these operands with its objects' values, in Python."""
            # A decorator or a variant gets its operands as they were written.
            if not isinstance(self.type, Pep440) or variants(self.type):
                return super().operate(op, *other, **kwargs)
            if op in COMPARISONS and _is_untyped_list(other[0]):
                other = (operand(other[0], self.type),)
            elif op in COMPARISONS:
                other = (VERSION.lenient(other[0]),)
            elif op in MEMBERSHIPS and isinstance(other[0], list | tuple | set | frozenset):
                other = (list(map(VERSION.lenient, other[0])),)
            return super().operate(op, *other, **kwargs)

        def matches(self, specifier: SpecifierLike) -> ColumnElement[bool]:
            """Whether the specifier admits this version, pre-releases included unless it says."""
            return version_matches(self.expr, specifier, partial(match, self.expr, "<@"))

    comparator_factory = Comparator


class Pep440Specifier(ValueType[SpecifierSet]):
    """A pep440_specifier column, whose values are SpecifierSet, or with as_text a str."""

    name = SPECIFIER.name
    kind = SPECIFIER

    class Comparator(ValueType.Comparator):
        def operate(self, op: Any, *other: Any, **kwargs: Any) -> ColumnElement[Any]:
            if op is operators.contains_op:
                raise ArgumentError(
                    "contains would search the text of a specifier, unlike SpecifierSet.contains:"
                    " use admits for a version, or like for text"
                )
            return super().operate(op, *other, **kwargs)

        def admits(self, version: VersionLike) -> ColumnElement[bool]:
            """Whether this specifier admits the version, pre-releases included."""
            return match(self.expr, "@>", operand(version, Pep440()))

        def overlaps(self, specifier: SpecifierLike) -> ColumnElement[bool]:
            """Whether some version satisfies both."""
            return match(self.expr, "&&", operand(specifier, Pep440Specifier()))

    comparator_factory = Comparator
