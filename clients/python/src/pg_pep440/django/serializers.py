"""Versions and specifiers as literals, in a migration and in SQL."""

from collections.abc import Iterable
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.serializer import BaseSerializer, IterableSerializer
from django.db.migrations.writer import MigrationWriter
from django.db.models import Case, Value
from django.db.models.functions import Coalesce, Greatest, Least
from django.db.models.sql.compiler import SQLCompiler
from packaging.specifiers import SpecifierSet
from packaging.version import Version

from pg_pep440._values import SPECIFIER
from pg_pep440.django.fields import SpecifierField, VersionField


class _VersionSerializer(BaseSerializer):
    def serialize(self) -> tuple[str, set[str]]:
        return f"packaging.version.Version({str(self.value)!r})", {"import packaging.version"}


class _SpecifierSerializer(BaseSerializer):
    def serialize(self) -> tuple[str, set[str]]:
        text, setting = str(self.value), self.value.prereleases
        more = f", prereleases={setting}" * (setting != SPECIFIER.from_text(text).prereleases)
        call = f"packaging.specifiers.SpecifierSet({text!r}{more})"
        return call, {"import packaging.specifiers"}


MigrationWriter.register_serializer(Version, _VersionSerializer)
MigrationWriter.register_serializer(SpecifierSet, _SpecifierSerializer)

# The first serializer that fits is used, and a SpecifierSet is iterable.
MigrationWriter.unregister_serializer(Iterable)
MigrationWriter.register_serializer(Iterable, IterableSerializer)


def _typed(expression: Any) -> Any:
    """A choice among literals alone is text to the server, whatever its output_field says."""
    field = vars(expression).get("output_field")
    if not isinstance(field, VersionField | SpecifierField):
        return expression
    copy = expression.copy()
    if isinstance(copy, Case):
        copy.cases = [when.copy() for when in copy.cases]
        results = [copy.default, *(when.result for when in copy.cases)]
    else:
        results = copy.get_source_expressions()
    if not all(isinstance(result, Value) for result in results):
        return expression

    typed = [result.copy() for result in results]
    for result in typed:
        result.output_field = field
    if isinstance(copy, Case):
        copy.default = typed[0]
        for when, result in zip(copy.cases, typed[1:], strict=True):
            when.result = result
    else:
        copy.set_source_expressions(typed)
    return copy


def _type_literals_of(cls: Any) -> None:
    """Setting as_postgresql on a built-in expression is Django's way to change its SQL."""
    earlier = getattr(cls, "as_postgresql", None)

    def as_postgresql(
        self: Any, compiler: SQLCompiler, connection: BaseDatabaseWrapper, **extra: Any
    ) -> Any:
        return (earlier or type(self).as_sql)(_typed(self), compiler, connection, **extra)

    cls.as_postgresql = as_postgresql


for _each in (Case, Coalesce, Greatest, Least):
    _type_literals_of(_each)
