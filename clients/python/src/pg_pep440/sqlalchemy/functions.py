"""The extension's functions with their types.  Each is under sqlalchemy.func too."""

from typing import Any, TypeVar

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from sqlalchemy import (
    BindParameter,
    Boolean,
    Dialect,
    Integer,
    LargeBinary,
    Numeric,
    Text,
    TypeDecorator,
)
from sqlalchemy.dialects.postgresql import ARRAY, JSONB
from sqlalchemy.sql.functions import GenericFunction
from sqlalchemy.types import TypeEngine

from pg_pep440._values import specifier_text
from pg_pep440.sqlalchemy.ranges import Pep440MultiRange
from pg_pep440.sqlalchemy.types import (
    ExtensionType,
    Pep440,
    Pep440Specifier,
    is_expression,
    operand,
)

T = TypeVar("T")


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


def _argument(value: Any, type_: TypeEngine[Any]) -> Any:
    """A column goes to a text parameter uncast, so that an index on the call can serve it."""
    is_column = is_expression(value) and not isinstance(value, BindParameter)
    if is_column and not isinstance(type_, ExtensionType):
        return value
    return operand(value, type_)


def _define(name: str, result: TypeEngine[T], *takes: TypeEngine[Any]) -> type[GenericFunction[T]]:
    def init(self: GenericFunction[T], *args: Any, **kwargs: Any) -> None:
        typed = [*map(_argument, args, takes), *args[len(takes) :]]
        GenericFunction.__init__(self, *typed, **kwargs)

    members = {"type": result, "inherit_cache": True, "__init__": init, "__module__": __name__}
    return type(name, (GenericFunction,), members)


VERSION, SPECIFIER, SPELLING = Pep440(), Pep440Specifier(), Spelling()

# Aggregates
pep440_latest = _define("pep440_latest", VERSION, VERSION)
pep440_best = _define("pep440_best", VERSION, VERSION, SPECIFIER, Boolean())
pep440_intersection = _define("pep440_intersection", SPECIFIER, SPECIFIER)

# Versions and specifiers
pep440_try = _define("pep440_try", VERSION, SPELLING)
pep440_suggest = _define("pep440_suggest", VERSION, SPELLING)
pep440_specifier_try = _define("pep440_specifier_try", SPECIFIER, SPELLING)
pep440_specifier_suggest = _define("pep440_specifier_suggest", SPECIFIER, SPELLING)
pep440_public = _define("pep440_public", VERSION, VERSION)
pep440_base = _define("pep440_base", VERSION, VERSION)
pep440_trim = _define("pep440_trim", VERSION, VERSION)
pep440_series = _define("pep440_series", VERSION, VERSION, Integer())
pep440_is_prerelease = _define("pep440_is_prerelease", Boolean(), VERSION)
pep440_is_postrelease = _define("pep440_is_postrelease", Boolean(), VERSION)
pep440_is_devrelease = _define("pep440_is_devrelease", Boolean(), VERSION)
pep440_epoch = _define("pep440_epoch", Numeric(), VERSION)
pep440_major = _define("pep440_major", Numeric(), VERSION)
pep440_minor = _define("pep440_minor", Numeric(), VERSION)
pep440_micro = _define("pep440_micro", Numeric(), VERSION)
pep440_matches = _define("pep440_matches", Boolean(), VERSION, SPECIFIER)
pep440_is_satisfiable = _define("pep440_is_satisfiable", Boolean(), SPECIFIER)
pep440_allows_prereleases = _define("pep440_allows_prereleases", Boolean(), SPECIFIER)

# Advisories and metadata
pep440_affected = _define("pep440_affected", Pep440MultiRange(), Text())
pep440_affected_try = _define("pep440_affected_try", Pep440MultiRange(), Text())
pep440_osv_affected = _define("pep440_osv_affected", Pep440MultiRange(), JSONB())
pep440_osv_affected_try = _define("pep440_osv_affected_try", Pep440MultiRange(), JSONB())
pep440_marker_matches = _define("pep440_marker_matches", Boolean(), Text(), JSONB(), ARRAY(Text()))

# Text columns, in either edition
pep440_sort_key = _define("pep440_sort_key", LargeBinary(), SPELLING)
pep440_key_matches = _define("pep440_key_matches", Boolean(), LargeBinary(), SpecifierText())
pep440_key_is_prerelease = _define("pep440_key_is_prerelease", Boolean(), LargeBinary())
pep440_normalize = _define("pep440_normalize", Text(), SPELLING)
pep440_normalize_name = _define("pep440_normalize_name", Text(), Text())
pep440_is_valid = _define("pep440_is_valid", Boolean(), SPELLING)
pep440_specifier_is_valid = _define("pep440_specifier_is_valid", Boolean(), SPELLING)
