"""Advisories evaluated one version at a time, as the OSV schema and vers describe it."""

from packaging.utils import canonicalize_name
from packaging.version import Version

from support import reference

# The two bounds of the real records that are not versions, as pep440_suggest reads them.
REPAIRED_BOUNDS = {"2019-09-12": "2019.9.12", "0.2.0-n653": "0.2.0+n653"}

EVENTS = ("introduced", "fixed", "last_affected", "limit")


def releases_with_builds(versions):
    return {Version(version.public) for version in versions if version and version.local}


def as_release(version, with_builds):
    """What an exact version or an inclusive upper bound is compared with."""
    if version.local is None:
        return version
    public = Version(version.public)
    return version if public in with_builds else public


class OsvEntry:
    """With "repairs" for the listed versions that are not valid."""

    def __init__(self, entry, repairs):
        def read(text):
            return reference.version(repairs.get(text) or REPAIRED_BOUNDS.get(text, text))

        self.listed = {read(text) for text in entry.get("versions", [])} - {None}
        self.ranges = []
        named = list(self.listed)
        for each in entry.get("ranges", []):
            if each["type"] == "GIT":
                continue
            events = [
                (
                    kind,
                    None if (kind, text) in [("introduced", "0"), ("limit", "*")] else read(text),
                )
                for event in each["events"]
                for kind, text in event.items()
            ]
            named += [version for _, version in events]
            limits = [version for kind, version in events if kind == "limit"]
            events = [event for event in events if event[0] != "limit"]
            events.sort(key=lambda event: (0,) if event[1] is None else (1, event[1]))
            self.ranges.append((events, limits))
        self.with_builds = releases_with_builds(named)
        self.is_blank = not self.ranges and not self.listed

    def covers(self, version):
        release = as_release(version, self.with_builds)
        if release in self.listed:
            return True
        for events, limits in self.ranges:
            if limits and not any(limit is None or version < limit for limit in limits):
                continue
            affected = False
            for kind, bound in events:
                if kind == "last_affected":
                    affected = affected and release <= bound
                elif bound is None or version >= bound:
                    affected = kind == "introduced"
            if affected:
                return True
        return False


def by_project(db, records):
    """Each project's entries, as (id, OsvEntry).  The database repairs the listed versions."""
    entries = [(record["id"], entry) for record in records for entry in record["affected"]]
    listed = sorted({text for _, entry in entries for text in entry.get("versions", [])})
    repairs = dict(zip(listed, db.each("pep440_suggest(t)::text", listed), strict=True))
    projects = {}
    for name, entry in entries:
        project = canonicalize_name(entry["package"]["name"])
        projects.setdefault(project, []).append((name, OsvEntry(entry, repairs)))
    return projects


def meets(version, operator, bound, with_builds):
    release = as_release(version, with_builds)
    return {
        "<": version < bound,
        "<=": release <= bound,
        ">": version > bound,
        ">=": version >= bound,
        "=": release == bound,
        "!=": version != bound,
    }[operator]


def in_alternatives(version, alternatives):
    """Each alternative is a list of (operator, Version)."""
    with_builds = releases_with_builds(bound for each in alternatives for _, bound in each)
    return any(all(meets(version, *term, with_builds) for term in each) for each in alternatives)


def in_vers(version, constraints):
    """For constraints whose versions differ.  None if their bounds do not alternate."""
    bounds = sorted((c for c in constraints if c[0][0] in "<>"), key=lambda c: c[1])
    if any(a[0][0] == b[0][0] for a, b in zip(bounds, bounds[1:], strict=False)):
        return None
    exact = [[c] for c in constraints if c[0] == "="]
    first = 1 if bounds and bounds[0][0][0] == "<" else 0
    intervals = [bounds[:first]] * first + [bounds[n : n + 2] for n in range(first, len(bounds), 2)]
    holes = [c for c in constraints if c[0] == "!="]
    with_builds = releases_with_builds(bound for _, bound in constraints)
    return any(
        all(meets(version, *term, with_builds) for term in each + holes)
        for each in exact + intervals or [[]]
    )
