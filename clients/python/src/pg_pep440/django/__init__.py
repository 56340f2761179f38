"""Django: fields, lookups, aggregates and migration operations.  It is not an installed app."""

# These register themselves, under our own classes and those of packaging.
from pg_pep440.django import key_lookups, lookups, serializers  # noqa: F401
from pg_pep440.django.expressions import (
    Best,
    KeyMatches,
    Latest,
    SortKey,
    SpecifierIsValid,
    SpecifierTry,
    Try,
)
from pg_pep440.django.fields import SortKeyField, SpecifierField, VersionField
from pg_pep440.django.operations import Pep440Extension, Pep440Portable

__all__ = [
    "Best",
    "KeyMatches",
    "Latest",
    "Pep440Extension",
    "Pep440Portable",
    "SortKey",
    "SortKeyField",
    "SpecifierField",
    "SpecifierIsValid",
    "SpecifierTry",
    "Try",
    "VersionField",
]
