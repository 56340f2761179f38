"""Aggregates and functions."""

from typing import Any

from django.db.models import Aggregate, BooleanField, Func, TextField, Value
from django.db.models.functions import Cast
from django.utils.deconstruct import deconstructible
from packaging.specifiers import SpecifierSet

from pg_pep440._values import SPECIFIER
from pg_pep440.django.fields import SortKeyField, SpecifierField, VersionField
from pg_pep440.django.forms import validated_text


def _specifier(value: Any) -> Any:
    """A str is a specifier here, and not the name of a field."""
    if hasattr(value, "resolve_expression"):
        return value
    return Value(validated_text(SPECIFIER, value))


class Latest(Aggregate):
    """The greatest version that is not a pre-release, else the greatest."""

    function = "pep440_latest"
    name = "Latest"
    arity = 1
    output_field = VersionField()


class Best(Aggregate):
    """The version that an installer would pick.  For a column of specifiers, pass F(name)."""

    function = "pep440_best"
    name = "Best"
    output_field = VersionField()

    def __init__(
        self,
        expression: Any,
        specifier: SpecifierSet | str | Any,
        prereleases: bool | None = None,
        **extra: Any,
    ) -> None:
        choice = [] if prereleases is None else [Value(prereleases)]
        wanted = Cast(_specifier(specifier), SpecifierField())
        super().__init__(expression, wanted, *choice, **extra)


@deconstructible(path="pg_pep440.django.SortKey")
class SortKey(Func):
    """The key that puts a text column in PEP 440 order, in either edition."""

    function = "pep440_sort_key"
    arity = 1
    output_field = SortKeyField()


@deconstructible(path="pg_pep440.django.KeyMatches")
class KeyMatches(Func):
    """Whether a specifier admits the version of a key: the lookup "matches" as a function."""

    function = "pep440_key_matches"
    output_field = BooleanField()

    def __init__(self, key: Any, specifier: SpecifierSet | str | Any) -> None:
        super().__init__(key, Cast(_specifier(specifier), TextField()))
