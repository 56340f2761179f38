"""The text of a version, for the places where Django would take it for any other str."""

import operator
from collections.abc import Callable
from functools import cached_property
from typing import Any

from packaging.version import Version


class Parameter(str):
    """A normal form that the driver sends as a pep440.  A foreign key has no cast of its own."""

    def __conform__(self, protocol: object) -> Any:
        from psycopg2.extensions import AsIs

        return AsIs(f"'{self}'::pep440")


def _comparison(test: Callable[[Any, Any], bool]) -> Callable[["Comparable", object], bool]:
    def compare(self: "Comparable", other: object) -> bool:
        other = other.version if isinstance(other, Comparable) else other
        return test(self.version if isinstance(other, Version) else str(self), other)

    return compare


class Comparable(str):
    """Valid text that equals its Version, for Django to find it among the keys that it loaded."""

    @cached_property
    def version(self) -> Version:
        return Version(str(self))

    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __hash__(self) -> int:
        return hash(self.version)
