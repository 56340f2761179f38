"""Advisories evaluated one version at a time, as the OSV schema and the reference page say."""

import itertools
from typing import NamedTuple

from packaging.utils import canonicalize_name
from packaging.version import Version

from support import reference

EVENTS = ("introduced", "fixed", "last_affected", "limit")
ZERO = Version("0")

# The two real bounds whose suggestion leaves a number in its label.
SECOND_READINGS = {r"0.2.0-alpha\.33": Version("0.2.0a33"), "2018-04-22b": Version("2018.4.22b0")}


def public(version):
    return Version(version.public) if version.local else version


def releases_with_builds(versions):
    return {public(version) for version in versions if version and version.local}


def is_exactly(version, named, with_builds):
    return version == named or (named not in with_builds and public(version) == named)


def is_through(version, bound, with_fixes):
    return version <= bound or (
        public(bound) not in with_fixes and public(version) == public(bound)
    )


def events_of(entry):
    """For each range of versions, its events as (kind, text)."""
    return [
        [pair for event in each["events"] for pair in event.items()]
        for each in entry.get("ranges", [])
        if each["type"] != "GIT"
    ]


def by_the_schema(entry, version):
    """The schema's own pseudocode, for an entry whose bounds are valid."""
    if version in map(reference.version, entry.get("versions", [])):
        return True
    for events in events_of(entry):
        limits = [text for kind, text in events if kind == "limit"]
        if limits and not any(text == "*" or version < Version(text) for text in limits):
            continue
        events = [(k, None if (k, t) == ("introduced", "0") else t) for k, t in events]
        events = [(kind, text and Version(text)) for kind, text in events if kind != "limit"]
        affected = False
        for kind, bound in sorted(events, key=lambda e: (1, e[1]) if e[1] else (0,)):
            if kind == "last_affected":
                affected = affected and version <= bound
            elif bound is None or version >= bound:
                affected = kind == "introduced"
        if affected:
            return True
    return False


class Event(NamedTuple):
    kind: str
    version: Version | None  # for "0" and "*"
    start: Version | None  # the version, less a label that a repair made
    pair: int  # how many introduced events have been written


class OsvEntry:
    """With "repairs" for the versions that are not valid.  SEMVER bounds must be numbers."""

    def __init__(self, entry, repairs):
        def read(text):
            return reference.version(repairs.get(text) or text)

        def event(kind, text, pair):
            if kind == "last_affected" and text in SECOND_READINGS:
                return Event(kind, SECOND_READINGS[text], public(read(text)), pair)
            if (kind, text) == ("introduced", "0") or "*" in text:
                return Event(kind, None, None, pair)
            return Event(kind, read(text), read(text) if "+" in text else public(read(text)), pair)

        ranges = []
        for events in events_of(entry):
            pairs = itertools.accumulate(kind == "introduced" for kind, _ in events)
            ranges.append([event(*each, pair) for each, pair in zip(events, pairs, strict=True)])
        events = [each for events in ranges for each in events]
        self.listed = {read(text) for text in entry.get("versions", [])} - {None}
        self.is_blank = not ranges and not self.listed
        self.with_builds = releases_with_builds([*self.listed, *(e.version for e in events)])
        self.with_fixes = releases_with_builds(
            e.version for e in events if e.kind in ("fixed", "limit")
        )
        self.spans = [span for events in ranges for span in self.spans_of(events)]

    def place(self, event):
        if event.version is None:
            return (0,) if event.kind == "introduced" else (2,)
        release = public(event.version)
        return (1, event.version if release in self.with_fixes else release)

    def spans_of(self, events):
        """Each is (low, an end event, limit), with None for no bound."""
        limits = [e.version for e in events if e.kind == "limit"]
        limit = max(limits) if limits and None not in limits else None
        events = sorted((e for e in events if e.kind != "limit"), key=self.place)
        yield from ((e.start, e, None) for e in events if e.kind == "last_affected" and e.version)
        if any(e.kind == "introduced" and e.start == ZERO for e in events):
            end = min([ZERO, *(e.version for e in events if e.kind == "fixed" and e.version)])
            yield None, Event("fixed", end, end, 0), limit

        lows, is_open = [], False
        for _, group in itertools.groupby(events, self.place):
            here = list(group)
            starts = [e for e in here if e.kind == "introduced"]
            ends = [e for e in here if e.kind != "introduced"]
            own = [
                (s, e) for s in starts for e in ends if s.pair == e.pair and e.version >= s.start
            ]
            strays = [e for e in ends if all(e is not end for _, end in own)]
            is_open = is_open or bool(lows) and any(e.kind == "last_affected" for e in strays)
            lows = (lows if is_open else []) + [s.start for s in starts]
            fixes = [e for e in ends if e.kind == "fixed"]
            yield from ((low, fix, limit) for low in lows for fix in fixes)
            if fixes:
                lows = [s.start for s in starts]
            is_open = len({s.pair for s, _ in own}) < len(starts) or (
                is_open and len(starts) >= len(ends)
            )
            if not is_open:
                yield from ((low, end, limit) for low in lows for end in ends)
                lows = [] if fixes else lows
            lows = [None] if None in lows else sorted(lows)[:1]
        if is_open:
            yield lows[0], Event("fixed", None, None, 0), limit

    def covers(self, version):
        if version in self.listed or (
            version.local and public(version) in self.listed - self.with_builds
        ):
            return True
        for low, end, limit in self.spans:
            if (low and version < low) or (limit and version >= limit):
                continue
            if end.version is None or version < end.version:
                return True
            if end.kind == "last_affected" and is_through(version, end.version, self.with_fixes):
                return True
        return False


def repairs_for(db, entries):
    """The database's suggestion for each text that the entries name."""
    texts = {text for entry in entries for text in entry.get("versions", [])}
    texts |= {text for entry in entries for events in events_of(entry) for _, text in events}
    texts = sorted(texts)
    return dict(zip(texts, db.each("pep440_suggest(t)::text", texts), strict=True))


def by_project(db, records):
    """Each project's entries, as (id, OsvEntry)."""
    entries = [(record["id"], entry) for record in records for entry in record["affected"]]
    repairs = repairs_for(db, [entry for _, entry in entries])
    projects = {}
    for name, entry in entries:
        project = canonicalize_name(entry["package"]["name"])
        projects.setdefault(project, []).append((name, OsvEntry(entry, repairs)))
    return projects


def judge(terms):
    """Whether a version meets one of the (operator, Version) that an advisory consists of."""
    with_builds = releases_with_builds(bound for _, bound in terms)
    with_fixes = releases_with_builds(bound for op, bound in terms if op == "<")

    def meets(version, operator, bound):
        return {
            "<": version < bound,
            "<=": is_through(version, bound, with_fixes),
            ">": version > bound,
            ">=": version >= bound or bound == ZERO,
            "=": is_exactly(version, bound, with_builds),
            "!=": version != bound,
        }[operator]

    return meets


def in_alternatives(version, alternatives):
    """Each alternative is a list of (operator, Version)."""
    meets = judge([term for each in alternatives for term in each])
    return any(all(meets(version, *term) for term in each) for each in alternatives)


def in_vers(version, constraints):
    """For constraints whose versions differ.  None if their bounds do not alternate."""
    bounds = sorted((c for c in constraints if c[0][0] in "<>"), key=lambda c: c[1])
    if any(a[0][0] == b[0][0] for a, b in zip(bounds, bounds[1:], strict=False)):
        return None
    exact = [[c] for c in constraints if c[0] == "="]
    first = 1 if bounds and bounds[0][0][0] == "<" else 0
    intervals = [bounds[:first]] * first + [bounds[n : n + 2] for n in range(first, len(bounds), 2)]
    holes = [c for c in constraints if c[0] == "!="]
    meets = judge(constraints)
    if (">=", ZERO) in bounds[1:] and version < ZERO:
        intervals = [each for each in intervals if (">=", ZERO) not in each]
    return any(
        all(meets(version, *term) for term in each + holes) for each in exact + intervals or [[]]
    )
