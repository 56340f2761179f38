"""What the ranges that hold a pin come to: for each advisory, each vulnerability, and the gate."""

from functools import cached_property, lru_cache
from typing import Any

import orjson

from pg_pep440._command.database.exceptions import Exceptions
from pg_pep440._command.database.session import Database
from pg_pep440._command.database.vulnerabilities import Vulnerabilities
from pg_pep440._command.records import SEVERITIES, Gate, Judgement, Verdict

# Each query is given the advisories that stand, as "advisories".
NAMES = "SELECT json_agg(ARRAY[severity, id] || aliases)::text FROM {advisories} AS a"

# The ranges are numbered within their project.  An advisory's range of NULLs, which is to be
# checked by hand, comes after its others.
RANGES = """
SELECT project, id, aliases, summary, problem, low, high, vers, row_number() OVER (
    PARTITION BY project ORDER BY id COLLATE "C", low, n, position)::integer - 1 AS number
FROM {advisories} AS a,
     unnest(lows, highs, ranges) WITH ORDINALITY AS r (low, high, vers, position)
"""

# A range's fix is the lowest at or above its end that no range of the same advisory covers.
VERDICTS = f"""
WITH ranges AS ({RANGES} WHERE project = ANY (%(projects)s)),
points (project, id, key, step, number, fix) AS (
    SELECT project, id, low, 1, NULL::integer, NULL FROM ranges
    UNION ALL SELECT project, id, high, -1, number, NULL FROM ranges
    UNION ALL SELECT project, id, pep440_sort_key(fix), 0, NULL, fix
    FROM {{advisories}} AS a, jsonb_array_elements_text(jsonb_path_query_array(entry,
        '$.ranges[*] ? (@.type != "GIT").events[*].fixed ? (@.type() == "string")')) AS named,
        CAST({{read}}(named) AS text) AS fix
    WHERE project = ANY (%(projects)s)),
depths AS (
    SELECT *, sum(step) OVER (PARTITION BY project, id ORDER BY key) AS depth
    FROM points WHERE key IS NOT NULL),
fixes AS (
    SELECT project, number, min(ARRAY[encode(key, 'hex'), fix] COLLATE "C")
        FILTER (WHERE fix IS NOT NULL AND depth = 0)
        OVER (PARTITION BY project, id ORDER BY key DESC) AS lowest
    FROM depths)
SELECT project, id, array_remove(aliases, NULL), summary, vers, lowest[2], lowest[1],
       CASE WHEN low IS NULL THEN coalesce(problem, 'it has not been read') END
FROM ranges LEFT JOIN fixes USING (project, number) ORDER BY number
"""

# Above the key of any fix, in hex.
NO_FIX = "z"


class Judge:
    """What it remembers grows with the advisories, and not with the pins."""

    def __init__(self, db: Database, advisories: str, gate: Gate, exceptions: Exceptions) -> None:
        self.db, self.advisories, self.gate, self.exceptions = db, advisories, gate, exceptions
        read = "pep440_suggest" if db.is_extension else "pep440_normalize"
        self.query = VERDICTS.format(advisories=advisories, read=read)
        self.tolerated = SEVERITIES[: SEVERITIES.index(gate.fail_on)]
        self.ranges: dict[str, list[list[Any]]] = {}
        self.of_range = lru_cache(maxsize=20_000)(self._of_range)
        self.of_hits = lru_cache(maxsize=5000)(self._of_hits)

    @cached_property
    def vulnerabilities(self) -> Vulnerabilities:
        [(rows,)] = self.db.connection.execute(NAMES.format(advisories=self.advisories))
        return Vulnerabilities(orjson.loads(rows))

    def fetch(self, projects: set[str]) -> None:
        """The ranges of those that are new, before their pins are judged."""
        if new := list(projects - self.ranges.keys()):
            for project, *row in self.db.connection.execute(self.query, {"projects": new}):
                self.ranges.setdefault(project, []).append(row)

    def _of_range(
        self, project: str, number: int, scope: str | None
    ) -> tuple[Verdict, Verdict, str]:
        """The verdict as the advisory's and as the vulnerability's, and a weight.

        Of a vulnerability's ranges the heaviest is shown, which is the one that is fixed last.
        """
        name, aliases, summary, vers, fix, key, problem = self.ranges[project][number]
        state, weight = ("affected", key or NO_FIX) if problem is None else ("unknown", "")
        whole = self.vulnerabilities.of(name)
        if (accepted := self.exceptions.reason(whole, scope)) is not None:
            state, problem = "ignored", accepted
        rest = summary, vers, fix, problem, whole.name, whole.severity
        own = Verdict(state, name, tuple(aliases), *rest)
        return own, Verdict(state, whole.name, whole.others, *rest), weight

    def _of_hits(self, project: str, hits: tuple[int, ...], scope: str | None) -> Judgement:
        advisories: dict[str | None, Verdict] = {}
        wholes: dict[str | None, Verdict] = {}
        weights: dict[str | None, str] = {}
        for number in hits:
            own, whole, weight = self.of_range(project, number, scope)
            # Of the entries that one advisory has for a project, the first speaks.
            is_first = advisories.setdefault(own.id, own) is own
            if is_first and (whole.id not in weights or weight > weights[whole.id]):
                wholes[whole.id], weights[whole.id] = whole, weight
        return self.counted([*advisories.values()], [*wholes.values()])

    def of_problem(self, problem: str) -> Judgement:
        verdicts = [Verdict("unknown", reason=problem)]
        return self.counted(verdicts, verdicts)

    def counted(self, advisories: list[Verdict], vulnerabilities: list[Verdict]) -> Judgement:
        states = [each.state for each in vulnerabilities]
        failing = ("affected", "unknown") if self.gate.strict else ("affected",)
        return Judgement(
            advisories,
            vulnerabilities,
            states.count("affected"),
            states.count("unknown"),
            states.count("ignored"),
            sum(v.state in failing and v.severity not in self.tolerated for v in vulnerabilities),
        )
