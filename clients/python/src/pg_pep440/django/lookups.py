"""Matching, and the other lookups and transforms of a version."""

from typing import Any, ClassVar

from django.core.exceptions import EmptyResultSet, FieldError, ValidationError
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import BooleanField, Lookup, Transform, lookups
from django.db.models.sql.compiler import SQLCompiler

from pg_pep440._values import SPECIFIER, VERSION, Kind
from pg_pep440.django.expressions import (
    PostgresFunc,
    need_postgresql,
    prereleases_of,
    specifier_operand,
)
from pg_pep440.django.fields import SortKeyField, SpecifierField, VersionField
from pg_pep440.django.forms import validated_text

# What an exact lookup holds in place of an invalid version.
_INVALID = "not a version"


def _can_match(value: object) -> bool:
    """False for invalid text.  What is not text, such as a number, is an error further on."""
    try:
        if isinstance(value, str | VERSION.cls):
            validated_text(VERSION, value)
    except ValidationError:
        return False
    return True


def need_several(value: object) -> None:
    """Django would take a str for a list of its characters."""
    if isinstance(value, str):
        raise ValidationError("expected a list of versions, not a str", code="invalid")


@VersionField.register_lookup
class Exact(lookups.Exact):
    """No row has an invalid version, so a bad URL is a 404."""

    def get_prep_lookup(self) -> Any:
        return super().get_prep_lookup() if _can_match(self.rhs) else _INVALID

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Any:
        if isinstance(self.rhs, str) and self.rhs == _INVALID:
            raise EmptyResultSet
        return super().as_sql(compiler, connection)


@VersionField.register_lookup
class In(lookups.In):
    def get_prep_lookup(self) -> Any:
        need_several(self.rhs)
        if not hasattr(self.rhs, "resolve_expression"):
            self.rhs = list(filter(_can_match, self.rhs))
        return super().get_prep_lookup()


@VersionField.register_lookup
class IsPrerelease(PostgresFunc, Transform):
    lookup_name = "is_prerelease"
    function = "pep440_is_prerelease"
    output_field = BooleanField()


@SortKeyField.register_lookup
class KeyIsPrerelease(IsPrerelease):
    function = "pep440_key_is_prerelease"


class _Match(Lookup):
    kind: ClassVar[Kind[Any]]  # of the right side
    template: ClassVar[str]
    is_prerelease: ClassVar[type[IsPrerelease]]  # of the left side

    # Lookups that were pickled by 1.1 have none of their own.
    prereleases: bool | None = None

    def get_prep_lookup(self) -> Any:
        if self.kind is SPECIFIER and self.rhs is not None:
            self.prereleases = prereleases_of(self.rhs)
            return specifier_operand(self.rhs)
        if self.rhs is None or hasattr(self.rhs, "resolve_expression"):
            return self.rhs
        return validated_text(self.kind, self.rhs)

    @property
    def identity(self) -> Any:
        return (*super().identity, self.prereleases)

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Any:
        need_postgresql(f'the lookup "{self.lookup_name}"', connection)
        lhs, lhs_params = self.process_lhs(compiler, connection)
        rhs, rhs_params = self.process_rhs(compiler, connection)
        sql, params = self.template.format(lhs, rhs), (*lhs_params, *rhs_params)
        if self.prereleases is not False:
            return sql, params
        return f"({sql} AND NOT {self.is_prerelease.function}({lhs}))", (*params, *lhs_params)


@VersionField.register_lookup
class Matches(_Match):
    lookup_name = "matches"
    kind = SPECIFIER
    template = "{} <@ ({})::pep440_specifier"
    is_prerelease = IsPrerelease


@SpecifierField.register_lookup
class Admits(_Match):
    lookup_name = "admits"
    kind = VERSION
    template = "{} @> ({})::pep440"


@SortKeyField.register_lookup
class KeyMatches(_Match):
    lookup_name = "matches"
    kind = SPECIFIER
    template = "pep440_key_matches({}, ({})::text)"
    is_prerelease = KeyIsPrerelease


@VersionField.register_lookup
@SpecifierField.register_lookup
class Contains(lookups.Contains):
    """It searches the text, unlike SpecifierSet.contains."""

    def get_prep_lookup(self) -> Any:
        of_specifier = isinstance(self.lhs.output_field, SpecifierField)
        if isinstance(self.rhs, VERSION.cls if of_specifier else SPECIFIER.cls):
            wanted = "admits" if of_specifier else "matches"
            raise FieldError(f'"contains" searches text: use "{wanted}" for {self.rhs!r}')
        return super().get_prep_lookup()
