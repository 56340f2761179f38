"""Aggregates and functions."""

from typing import Any, ClassVar

from django.db import NotSupportedError
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Aggregate, BooleanField, Func, TextField, Value
from django.db.models.functions import Cast
from django.db.models.sql.compiler import SQLCompiler
from django.utils.deconstruct import deconstructible
from packaging.specifiers import SpecifierSet
from packaging.version import Version

from pg_pep440._elsewhere import refusal
from pg_pep440._values import SPECIFIER
from pg_pep440.django.fields import SortKeyField, SpecifierField, VersionField, is_postgresql
from pg_pep440.django.forms import validated_text


def need_postgresql(what: str, connection: BaseDatabaseWrapper) -> None:
    if connection.vendor != "postgresql":
        raise NotSupportedError(refusal(what, connection.vendor))


def prereleases_of(specifier: Any) -> bool | None:
    """The setting of a SpecifierSet, which its text does not hold."""
    while isinstance(specifier, Cast):
        [specifier] = specifier.get_source_expressions()
    value = specifier.value if isinstance(specifier, Value) else specifier
    return value.prereleases if isinstance(value, SpecifierSet) else None


def specifier_operand(value: Any) -> Any:
    """A str is a specifier here, and not the name of a field."""
    if isinstance(value, Value) and isinstance(value.value, SpecifierSet):
        value = value.value
    if hasattr(value, "resolve_expression"):
        return value
    return Value(validated_text(SPECIFIER, value))


class PostgresFunc(Func):
    def as_sql(  # type: ignore[override]
        self, compiler: SQLCompiler, connection: BaseDatabaseWrapper, **extra: Any
    ) -> Any:
        need_postgresql(str(self.function), connection)
        return super().as_sql(compiler, connection, **extra)


class _Typed(Func):
    """Making one of our fields installs its hooks, so a call makes it and the import does not."""

    arity = 1
    result: ClassVar[Any]

    def __init__(self, *expressions: Any, output_field: Any = None, **extra: Any) -> None:
        super().__init__(*expressions, output_field=output_field or self.result(), **extra)

    def _resolve_output_field(self) -> Any:
        """For one that an earlier release pickled."""
        return self.result()


class _Pick(PostgresFunc, Aggregate):
    def _resolve_output_field(self) -> Any:
        source = self.get_source_fields()[0]
        return VersionField(as_text=getattr(source, "as_text", False))


class Latest(_Pick):
    """The greatest version that is not a pre-release, else the greatest."""

    function = "pep440_latest"
    name = "Latest"
    arity = 1


class Best(_Pick):
    """The best match, by versions and specifiers alone.  For a column of those, pass F(name)."""

    function = "pep440_best"
    name = "Best"

    def __init__(
        self,
        expression: Any,
        specifier: SpecifierSet | str | Any,
        prereleases: bool | None = None,
        **extra: Any,
    ) -> None:
        if prereleases is None:
            prereleases = prereleases_of(specifier)
        choice = [] if prereleases is None else [Value(prereleases)]
        wanted = Cast(specifier_operand(specifier), SpecifierField())
        super().__init__(expression, wanted, *choice, **extra)


@deconstructible(path="pg_pep440.django.Try")
class Try(PostgresFunc, _Typed):
    """The version of a text column, or NULL where it is not valid."""

    function = "pep440_try"
    result = VersionField


@deconstructible(path="pg_pep440.django.SpecifierTry")
class SpecifierTry(PostgresFunc, _Typed):
    """The specifier of a text column, or NULL where it is not valid."""

    function = "pep440_specifier_try"
    result = SpecifierField


@deconstructible(path="pg_pep440.django.SpecifierIsValid")
class SpecifierIsValid(PostgresFunc):
    """Whether a text column holds a specifier, in either edition."""

    function = "pep440_specifier_is_valid"
    arity = 1
    output_field = BooleanField()


@deconstructible(path="pg_pep440.django.SortKey")
class SortKey(_Typed):
    """The key that puts a text column in PEP 440 order, in either edition."""

    function = "pep440_sort_key"
    result = SortKeyField

    def as_sql(  # type: ignore[override]
        self, compiler: SQLCompiler, connection: BaseDatabaseWrapper, **extra: Any
    ) -> Any:
        """On another database, a key is the bytes of its text."""
        if is_postgresql(connection):
            return super().as_sql(compiler, connection, **extra)
        return compiler.compile(Cast(self.source_expressions[0], self.output_field))


@deconstructible(path="pg_pep440.django.KeyMatches")
class KeyMatches(PostgresFunc):
    """Whether a specifier admits the version of a key: the lookup "matches" as a function."""

    function = "pep440_key_matches"
    output_field = BooleanField()

    def __init__(self, key: Any, specifier: SpecifierSet | str | Any) -> None:
        if isinstance(key, Value) and isinstance(key.value, str | Version):
            key = SortKey(Value(str(key.value)))
        super().__init__(key, Cast(specifier_operand(specifier), TextField()))
        self.prereleases = prereleases_of(specifier)

    @property
    def identity(self) -> Any:
        """SpecifierSets are equal whatever their settings."""
        return (*super().identity, self.prereleases)

    def as_sql(  # type: ignore[override]
        self, compiler: SQLCompiler, connection: BaseDatabaseWrapper, **extra: Any
    ) -> Any:
        sql, params = super().as_sql(compiler, connection, **extra)
        if self.prereleases is not False:
            return sql, params
        key, key_params = compiler.compile(self.source_expressions[0])
        return f"({sql} AND NOT pep440_key_is_prerelease({key}))", (*params, *key_params)
