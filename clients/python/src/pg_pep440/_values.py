"""Between Python's values and the server's text, refusing what the server would."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from packaging.specifiers import InvalidSpecifier, Specifier, SpecifierSet
from packaging.version import InvalidVersion, Version

T = TypeVar("T")

MAX_VERSION = 1024
MAX_SPECIFIER = 16384

# The binary format is this byte, then the text.
BINARY_FORMAT = b"\x01"

# Beyond ASCII and NUL, four control characters that only Python takes for whitespace.
_REFUSED = re.compile(r"[^\x01-\x1b\x20-\x7f]")


def _check_text(text: str, name: str, limit: int, error: type[ValueError]) -> None:
    if len(text) > limit:
        raise error(f"Invalid {name}: it is longer than {limit} characters")
    if found := _REFUSED.search(text):
        raise error(f"Invalid {name}: {text!a} has the character {found[0]!a}")


def version_text(value: object) -> str:
    """The normal form."""
    if isinstance(value, str):
        _check_text(value, "version", MAX_VERSION, InvalidVersion)
        value = Version(value)
    elif not isinstance(value, Version):
        raise InvalidVersion(
            f"Invalid version: expected Version or str, not {type(value).__name__}"
        )
    text = str(value)
    _check_text(text, "version", MAX_VERSION, InvalidVersion)
    return text


def _clause(text: str) -> Specifier:
    try:
        return Specifier(text)
    except InvalidSpecifier:
        if text.strip() != "===":
            raise
    # The server takes this, as packaging did before 26.4, which still reads it from a pickle.
    clause = Specifier.__new__(Specifier)
    clause.__setstate__((("===", ""), None))
    return clause


def _clauses(text: str) -> list[Specifier]:
    return [_clause(part) for part in text.split(",") if part.strip()]


def _specifier_set(text: str) -> SpecifierSet:
    return SpecifierSet(_clauses(text))


def _clause_text(clause: Specifier) -> str:
    if clause.operator == "===":
        return str(clause)
    version = clause.version.removesuffix(".*")
    try:
        return clause.operator + version_text(version) + clause.version[len(version) :]
    except InvalidVersion as error:
        raise InvalidSpecifier(f"Invalid specifier: {error}") from None


def specifier_text(value: object) -> str:
    """The normal form, with the clauses of a str in the order written."""
    if not isinstance(value, str | SpecifierSet):
        raise InvalidSpecifier(
            f"Invalid specifier: expected SpecifierSet or str, not {type(value).__name__}"
        )
    text = str(value)
    _check_text(text, "specifier", MAX_SPECIFIER, InvalidSpecifier)
    text = ",".join(map(_clause_text, _clauses(text)))
    _check_text(text, "specifier", MAX_SPECIFIER, InvalidSpecifier)
    return text


def spelling(value: object) -> str:
    """Any text that has a sort key, whether or not it is a valid version."""
    if not isinstance(value, str):
        return version_text(value)
    if "\0" in value or len(value.encode()) > MAX_VERSION:
        raise InvalidVersion(f"Invalid version: it has a NUL, or over {MAX_VERSION} bytes")
    return value


@dataclass(frozen=True)
class Kind(Generic[T]):
    """One of the extension's two base types."""

    name: str
    cls: type[T]
    to_text: Callable[[object], str]
    from_text: Callable[[str], T]

    def check(self, value: object, as_text: bool = False) -> T | str:
        """A user's value as the server would return it, or a ValueError."""
        text = self.to_text(value)
        return text if as_text else self.from_text(text)

    def lenient(self, value: object, as_text: bool = False) -> object:
        """The same, but what is invalid stays as it is, for whatever sends it to refuse."""
        if value is None or (isinstance(value, self.cls) and not as_text):
            return value
        try:
            return self.check(value, as_text)
        except ValueError:
            return value

    def load(self, value: object, as_text: bool = False) -> T | str:
        """A driver's result, which is text unless the types are registered."""
        if not as_text:
            return value if isinstance(value, self.cls) else self.from_text(str(value))
        # Its str() would sort the clauses.
        return ",".join(map(str, value)) if isinstance(value, SpecifierSet) else str(value)

    def to_binary(self, value: object) -> bytes:
        return BINARY_FORMAT + self.to_text(value).encode("ascii")

    def from_binary(self, data: bytes) -> T:
        if data[:1] != BINARY_FORMAT:
            raise ValueError(f"unknown binary format of {self.name}: update pg-pep440")
        return self.from_text(data[1:].decode("ascii"))


VERSION = Kind("pep440", Version, version_text, Version)
SPECIFIER = Kind("pep440_specifier", SpecifierSet, specifier_text, _specifier_set)
