"""The lookups and transforms of the fields."""

from contextlib import suppress
from typing import Any, ClassVar

from django.core.exceptions import EmptyResultSet, ValidationError
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import BooleanField, Lookup, Transform, lookups
from django.db.models.sql.compiler import SQLCompiler

from pg_pep440._values import SPECIFIER, VERSION, Kind
from pg_pep440.django.fields import SortKeyField, SpecifierField, VersionField
from pg_pep440.django.forms import validated_text

# What an exact lookup holds in place of an invalid version.
_INVALID = "not a version"


def _is_valid(value: object) -> bool:
    with suppress(ValidationError):
        if value is not None and not hasattr(value, "resolve_expression"):
            validated_text(VERSION, value)
        return True
    return False


@VersionField.register_lookup
class Exact(lookups.Exact):  # type: ignore[type-arg]
    """No row has an invalid version, so a bad URL is a 404."""

    def get_prep_lookup(self) -> Any:
        return super().get_prep_lookup() if _is_valid(self.rhs) else _INVALID

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Any:
        if isinstance(self.rhs, str) and self.rhs == _INVALID:
            raise EmptyResultSet
        return super().as_sql(compiler, connection)


@VersionField.register_lookup
class In(lookups.In):  # type: ignore[type-arg]
    def get_prep_lookup(self) -> Any:
        if not hasattr(self.rhs, "resolve_expression"):
            self.rhs = list(filter(_is_valid, self.rhs))
        return super().get_prep_lookup()


class _Match(Lookup):  # type: ignore[type-arg]
    kind: ClassVar[Kind[Any]]  # of the right side
    template: ClassVar[str]

    def get_prep_lookup(self) -> Any:
        if self.rhs is None or hasattr(self.rhs, "resolve_expression"):
            return self.rhs
        return validated_text(self.kind, self.rhs)

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Any:
        lhs, lhs_params = self.process_lhs(compiler, connection)
        rhs, rhs_params = self.process_rhs(compiler, connection)
        return self.template.format(lhs, rhs), (*lhs_params, *rhs_params)


@VersionField.register_lookup
class Matches(_Match):
    lookup_name = "matches"
    kind = SPECIFIER
    template = "{} <@ ({})::pep440_specifier"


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


@VersionField.register_lookup
class IsPrerelease(Transform):
    lookup_name = "is_prerelease"
    function = "pep440_is_prerelease"
    output_field = BooleanField()


@SortKeyField.register_lookup
class KeyIsPrerelease(IsPrerelease):
    function = "pep440_key_is_prerelease"
