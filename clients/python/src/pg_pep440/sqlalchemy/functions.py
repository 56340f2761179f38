"""The extension's functions with their types.  Each is under sqlalchemy.func too."""

from collections.abc import Callable
from typing import Any, TypeVar

from sqlalchemy import BindParameter, Boolean, Integer, LargeBinary, Numeric, Text
from sqlalchemy.dialects.postgresql import ARRAY, JSONB
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import Function, GenericFunction
from sqlalchemy.types import TypeEngine

from pg_pep440.sqlalchemy import keys
from pg_pep440.sqlalchemy.operands import (
    SpecifierText,
    Spelling,
    is_expression,
    operand,
    with_setting,
)
from pg_pep440.sqlalchemy.overloads import is_text, text_argument
from pg_pep440.sqlalchemy.ranges import Pep440MultiRange
from pg_pep440.sqlalchemy.types import (
    ExtensionType,
    Pep440,
    Pep440Specifier,
    ValueType,
    version_matches,
)

T = TypeVar("T")

# Calling a type's class is its first use, which an import is not.
VERSION, SPECIFIER = object.__new__(Pep440), object.__new__(Pep440Specifier)
RANGES, KEY = object.__new__(Pep440MultiRange), object.__new__(keys.Pep440SortKey)
KEY.__init__()  # type: ignore[misc]
SPELLING = Spelling()

# The keywords of SQLAlchemy's own.  It would ignore any other.
_OPTIONS = {"type_", "packagenames", "monotonic", "_parsed_args"}


def _argument(value: Any, type_: TypeEngine[Any]) -> Any:
    """A column goes to a text parameter uncast, so that an index on the call can serve it."""
    is_column = is_expression(value) and not isinstance(value, BindParameter)
    if is_column and not isinstance(type_, ExtensionType):
        return value
    return operand(value, type_)


def _arguments(name: str, args: tuple[Any, ...], takes: tuple[TypeEngine[Any], ...]) -> list[Any]:
    may_be_own = bool(args) and isinstance(takes[0], ExtensionType) and is_text(args[0])
    typed = [
        text_argument(name, value, type_)
        if may_be_own and isinstance(type_, ExtensionType) and is_text(value)
        else _argument(value, type_)
        for value, type_ in zip(args, takes, strict=False)
    ]
    return [*typed, *args[len(takes) :]]


def _best_arguments(version: Any, specifier: Any, prereleases: Any = None) -> tuple[Any, ...]:
    if prereleases is None and not isinstance(specifier, str):
        specifier, prereleases = with_setting(specifier, SPECIFIER, refused=(False, True))
    return (version, specifier) if prereleases is None else (version, specifier, prereleases)


def _marker_arguments(marker: Any, environment: Any, extras: Any = ...) -> tuple[Any, ...]:
    return (marker, environment) if extras is ... else (marker, environment, extras)


def _define(
    name: str,
    result: TypeEngine[T],
    *takes: TypeEngine[Any],
    signature: Callable[..., tuple[Any, ...]] | None = None,
    instead: Callable[..., Any] | None = None,
) -> type[GenericFunction[T]]:
    """instead gives the expression that takes the call's place, or None for the call itself."""

    def new(cls: type[GenericFunction[T]], *args: Any, **kwargs: Any) -> Any:
        other = instead(*args) if instead and args and kwargs.keys() <= _OPTIONS else None
        return object.__new__(cls) if other is None else other

    def init(self: GenericFunction[T], *args: Any, **kwargs: Any) -> None:
        options = {key: kwargs.pop(key) for key in _OPTIONS & kwargs.keys()}
        if signature:
            args = signature(*args, **kwargs)
        elif kwargs:
            raise TypeError(f"{name} takes no keyword {min(kwargs)!r}")
        typed = _arguments(name, args, takes)
        if isinstance(result, ValueType) and any(
            isinstance(type_ := getattr(each, "type", None), ValueType) and type_.as_text
            for each in typed[:1]
        ):
            options.setdefault("type_", type(result)(as_text=True))
        elif result is RANGES:
            options.setdefault("type_", Pep440MultiRange())
        GenericFunction.__init__(self, *typed, **options)

    members = {"type": result, "inherit_cache": True, "__module__": __name__}
    return type(name, (GenericFunction,), members | {"__new__": new, "__init__": init})


def _matches(version: Any, specifier: Any) -> Any:
    if isinstance(specifier, str):
        return None
    typed = operand(version, VERSION)
    return version_matches(
        typed, specifier, lambda wanted: Function("pep440_matches", typed, wanted, type_=Boolean())
    )


def _key_matches(key: Any, specifier: Any) -> Any:
    return keys.key_matches(_argument(key, LargeBinary()), specifier)


# Aggregates
pep440_latest = _define("pep440_latest", VERSION, VERSION)
pep440_best = _define(
    "pep440_best", VERSION, VERSION, SPECIFIER, Boolean(), signature=_best_arguments
)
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
pep440_matches = _define("pep440_matches", Boolean(), VERSION, SPECIFIER, instead=_matches)
pep440_is_satisfiable = _define("pep440_is_satisfiable", Boolean(), SPECIFIER)
pep440_allows_prereleases = _define("pep440_allows_prereleases", Boolean(), SPECIFIER)

# Advisories and metadata
pep440_affected = _define("pep440_affected", RANGES, Text())
pep440_affected_try = _define("pep440_affected_try", RANGES, Text())
pep440_osv_affected = _define("pep440_osv_affected", RANGES, JSONB())
pep440_osv_affected_try = _define("pep440_osv_affected_try", RANGES, JSONB())
pep440_marker_matches = _define(
    "pep440_marker_matches", Boolean(), Text(), JSONB(), ARRAY(Text()), signature=_marker_arguments
)
pep440_marker_possible = _define(
    "pep440_marker_possible", Boolean(), Text(), JSONB(), ARRAY(Text())
)
pep440_markers_overlap = _define(
    "pep440_markers_overlap", Boolean(), Text(), Text(), JSONB(), ARRAY(Text())
)
pep440_marker_extras = _define("pep440_marker_extras", ARRAY(Text()), Text())
pep440_tags = _define("pep440_tags", ARRAY(Text()), VERSION, Text(), Text())
pep440_tag_rank = _define("pep440_tag_rank", Integer(), ARRAY(Text()), ARRAY(Text()))
pep440_environment = _define("pep440_environment", JSONB(), VERSION, Text(), Text())

# Text columns, in either edition
pep440_sort_key = _define("pep440_sort_key", KEY, SPELLING)
pep440_key_matches = _define(
    "pep440_key_matches", Boolean(), LargeBinary(), SpecifierText(), instead=_key_matches
)
pep440_key_is_prerelease = _define("pep440_key_is_prerelease", Boolean(), LargeBinary())
pep440_normalize = _define("pep440_normalize", Text(), SPELLING)
pep440_normalize_name = _define("pep440_normalize_name", Text(), Text())
pep440_is_valid = _define("pep440_is_valid", Boolean(), SPELLING)
pep440_specifier_is_valid = _define("pep440_specifier_is_valid", Boolean(), SPELLING)

compiles(pep440_sort_key)(keys.compile_sort_key)
