"""What the readers hand to the database, and what the database hands to the reports."""

from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

SEVERITIES = ("low", "medium", "high", "critical")


def highest(severities: Container[str | None]) -> str | None:
    for each in reversed(SEVERITIES):
        if each in severities:
            return each
    return None


class Pin(NamedTuple):
    """One package of a file.  The database judges its version."""

    project: str | None
    version: str | None = None
    problem: str | None = None
    file: str | None = None
    line: int | None = None


class LeftOut(NamedTuple):
    """Something that a file names, and that is only counted."""

    kind: str


Named = Pin | LeftOut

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
    left_out: dict[str, Counter[str]]  # for every source that was read
    unread: int  # files, each of which has been reported


class Advisory(NamedTuple):
    """One entry of an OSV record's "affected"."""

    id: str
    aliases: list[str]
    summary: str | None
    project: str | None
    problem: str | None
    severity: str | None
    published: datetime | None
    modified: datetime | None
    withdrawn: datetime | None
    entry: Any


class Gate(NamedTuple):
    """What fails an audit."""

    ignore: list[str]
    fail_on: str
    strict: bool
    max_age: float | None


class Verdict(NamedTuple):
    """What an advisory says of a version, or why there is none to ask about."""

    state: str
    id: str | None = None
    aliases: tuple[str, ...] = ()
    summary: str | None = None
    range: str | None = None
    fix: str | None = None
    reason: str | None = None
    vulnerability: str | None = None
    severity: str | None = None


@dataclass(eq=False, slots=True)
class Judgement:
    """All that is said of a pin.  Many pins share one."""

    advisories: list[Verdict]
    vulnerabilities: list[Verdict]  # each with all its names, as "id" and "aliases"
    affected: int = 0
    unknown: int = 0
    ignored: int = 0
    failing: int = 0


class Place(NamedTuple):
    source: str
    file: str | None
    line: int | None
    project: str | None
    version: str | None


@dataclass
class Report:
    """The findings arrive as they are read, and the counts after them grow with them."""

    gate: Gate
    advisories: int
    nameless: int
    loaded_at: datetime
    pins: int
    stored: tuple[int, datetime] | None  # how many sources, and the oldest load of one
    left_out: Counter[str]
    unread: int
    findings: Iterable[tuple[Place, Judgement]] = ()
    unchecked_pins: int = 0
    affected_pins: int = 0
    affected: int = 0
    unknown: int = 0
    ignored: int = 0
    failing: int = 0


class LoadedAdvisories(NamedTuple):
    replaced: int
    advisories: int
    projects: int
    unread: int
    repaired: int


class LoadedPins(NamedTuple):
    source: str
    pins: int
    unknown: int
    left_out: Counter[str]
    replaced: int
    replaced_at: datetime | None
