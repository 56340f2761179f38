"""What the readers hand to the database, and what the database hands to the reports."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple


class Pin(NamedTuple):
    """One package of a file.  The database finds the version of a specifier, and judges it."""

    project: str | None
    version: str | None = None
    specifier: str | None = None
    problem: str | None = None
    file: str | None = None
    line: int | None = None


BATCH = 5000


class Batch(NamedTuple):
    """At most BATCH pins.  The batches of a source follow each other."""

    source: str
    pins: list[Pin]

    def rows(self) -> list[tuple[object, ...]]:
        return [(self.source, *pin) for pin in self.pins]


class Pins(NamedTuple):
    total: int
    batches: Iterable[Batch]


class Advisory(NamedTuple):
    """One entry of an OSV record's "affected"."""

    id: str
    aliases: list[str]
    summary: str | None
    project: str | None
    entry: Any
    problem: str | None = None


class Verdict(NamedTuple):
    """What an advisory says of a version, or why there is none to ask about."""

    state: str
    id: str | None = None
    aliases: tuple[str, ...] = ()
    summary: str | None = None
    range: str | None = None
    fix: str | None = None
    reason: str | None = None


class Place(NamedTuple):
    source: str
    file: str | None
    line: int | None
    project: str | None
    version: str | None


@dataclass
class Report:
    """The findings arrive as they are read, and the last four counts grow with them."""

    advisories: int
    nameless: int
    loaded_at: datetime
    pins: int
    stored: tuple[int, datetime] | None  # how many sources, and the oldest load of one
    findings: Iterable[tuple[Place, list[Verdict]]] = ()
    unchecked_pins: int = 0
    affected_pins: int = 0
    affected: int = 0
    unknown: int = 0


class LoadedAdvisories(NamedTuple):
    advisories: int
    projects: int
    unread: int
    repaired: int


class LoadedPins(NamedTuple):
    source: str
    pins: int
    unknown: int
    replaced: int
    replaced_at: datetime | None
