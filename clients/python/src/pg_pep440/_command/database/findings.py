"""The audit.

Many sources pin the same few versions, so each distinct one is judged once.  A row of the result
is a pin with the numbers of the ranges that hold it, and what those numbers stand for is fetched
once for each project.  So memory grows with the advisories, and never with pins or findings.
"""

import sys
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from pg_pep440._command import Failure
from pg_pep440._command.database import pins, tables
from pg_pep440._command.database.session import Database
from pg_pep440._command.output.terminal import progress, say
from pg_pep440._command.records import BATCH, Pins, Place, Report, Verdict

# An advisory's range of NULLs, which is to be checked by hand, comes after its others.
RANGES = """
SELECT a.*, r.*, row_number() OVER (
    PARTITION BY project ORDER BY id COLLATE "C", low, n, position)::integer - 1 AS number
FROM pep440_advisories a,
     unnest(lows, highs, ranges) WITH ORDINALITY AS r (low, high, vers, position)
"""

FINDINGS = f"""
WITH pins AS {{pins}},
versions AS MATERIALIZED (
    SELECT project, version, pep440_sort_key(version) AS key
    FROM (SELECT DISTINCT project, version FROM pins WHERE problem IS NULL OFFSET 0) AS d
    WHERE project IS NOT NULL AND pep440_is_valid(version)),
ranges AS MATERIALIZED (
    SELECT project, array_agg(low ORDER BY number) AS lows, array_agg(high ORDER BY number) AS highs
    FROM (SELECT project, low, high, number FROM ({RANGES}) AS r) AS r GROUP BY project),
judged AS MATERIALIZED (
    SELECT v.*, ARRAY(
        SELECT number::integer - 1 FROM unnest(lows, highs) WITH ORDINALITY AS r (low, high, number)
        WHERE (key >= low AND key < high) IS NOT FALSE) AS hits
    FROM versions v LEFT JOIN ranges USING (project))
SELECT p.source, p.file, p.line, p.project COLLATE "C" AS name, p.version, j.hits,
       CASE WHEN p.problem IS NOT NULL OR j.key IS NOT NULL THEN p.problem
            WHEN p.project IS NULL THEN 'no project name'
            WHEN p.version IS NULL THEN 'no exact version' ELSE 'not a valid version' END
FROM pins p LEFT JOIN judged j USING (project, version)
WHERE p.problem IS NOT NULL OR j.key IS NULL OR cardinality(j.hits) > 0
ORDER BY p.source COLLATE "C", name, j.key, p.n
"""

# Every pin is wanted, so a hash is the right join.  The planner cannot know how many a file has,
# and has no statistics just after a load.
HASH_JOINS = "SET LOCAL enable_mergejoin = off; SET LOCAL enable_nestloop = off"

OF_STORED = FINDINGS.format(pins="NOT MATERIALIZED (TABLE pep440_pins)")
OF_GIVEN = FINDINGS.format(pins=f"MATERIALIZED ({pins.GIVEN})")

# A range's fix is the lowest at or above its end that no range of the same advisory covers.
VERDICTS = f"""
WITH ranges AS (SELECT * FROM ({RANGES}) AS r WHERE project = %(project)s),
points (id, key, step, number, fix) AS (
    SELECT id, low, 1, NULL::integer, NULL FROM ranges
    UNION ALL SELECT id, high, -1, number, NULL FROM ranges
    UNION ALL SELECT id, pep440_sort_key(fix), 0, NULL, fix
    FROM pep440_advisories, jsonb_array_elements_text(jsonb_path_query_array(entry,
        '$.ranges[*] ? (@.type != "GIT").events[*].fixed ? (@.type() == "string")')) AS named,
        CAST({{read}}(named) AS text) AS fix
    WHERE project = %(project)s),
depths AS (
    SELECT *, sum(step) OVER (PARTITION BY id ORDER BY key) AS depth
    FROM points WHERE key IS NOT NULL),
fixes AS (
    SELECT number, min(ARRAY[encode(key, 'hex'), fix] COLLATE "C")
        FILTER (WHERE fix IS NOT NULL AND depth = 0)
        OVER (PARTITION BY id ORDER BY key DESC) AS lowest
    FROM depths)
SELECT CASE WHEN low IS NULL THEN 'unknown' ELSE 'affected' END, id, array_remove(aliases, NULL),
       summary, vers, lowest[2],
       CASE WHEN low IS NULL THEN coalesce(problem, 'it has not been read') END
FROM ranges LEFT JOIN fixes USING (number) ORDER BY number
"""

SOURCES = """
SELECT sum(pins)::bigint, count(*), min(loaded_at)
FROM (SELECT count(*) AS pins, max(loaded_at) AS loaded_at FROM pep440_pins GROUP BY source) AS s
"""

ADVISORIES = """
SELECT count(DISTINCT id), array_agg(DISTINCT id) FILTER (WHERE project IS NULL), max(loaded_at)
FROM pep440_advisories HAVING count(project) > 0
"""


def verdicts_of(db: Database, project: str) -> list[Verdict]:
    query = VERDICTS.format(read="pep440_suggest" if db.is_extension else "pep440_normalize")
    rows = db.connection.execute(query, {"project": project})
    return [Verdict(state, name, tuple(aliases), *rest) for state, name, aliases, *rest in rows]


def queries(db: Database, given: Pins | None) -> Iterator[tuple[str, list[str]]]:
    if given is None:
        yield OF_STORED, []
        return
    rows: list[object] = []
    for batch in given.batches:
        if len(rows) + len(batch.pins) > BATCH:
            yield OF_GIVEN, [db.to_json(rows)]
            rows.clear()
        rows += batch.rows()
    yield OF_GIVEN, [db.to_json(rows)]


def results(db: Database, given: Pins | None) -> Iterator[Any]:
    db.connection.execute(HASH_JOINS)
    for query, parameters in queries(db, given):
        with db.connection.cursor("findings", binary=True) as cursor:
            cursor.itersize = 1000
            yield from cursor.execute(query, parameters)


def findings(
    db: Database, given: Pins | None, report: Report
) -> Iterator[tuple[Place, list[Verdict]]]:
    known, rows = cache(partial(verdicts_of, db)), results(db, given)
    # On a terminal, the rows themselves are the progress.
    for *fields, hits, problem in rows if sys.stdout.isatty() else progress(rows, "pins"):
        place = Place(*fields)
        if problem is not None:
            verdicts = [Verdict("unknown", reason=problem)]
            report.unchecked_pins += 1
        else:  # Of the entries that one advisory has for a project, the first speaks.
            of_project, firsts = known(place.project), dict[str | None, Verdict]()
            for number in hits:
                firsts.setdefault(of_project[number].id, of_project[number])
            verdicts = list(firsts.values())
        affected = sum(verdict.state == "affected" for verdict in verdicts)
        report.affected += affected
        report.affected_pins += affected > 0
        report.unknown += len(verdicts) - affected
        yield place, verdicts


def audit(db: Database, given: Pins | None) -> Report:
    """Of these pins, or with None of the stored ones."""
    query = db.connection.execute
    loaded = query(ADVISORIES).fetchone() if tables.is_on_path(db, "pep440_advisories") else None
    if loaded is None:
        raise Failure("the database has no advisories", "Run pg-pep440 load-advisories first.")

    total, stored = given.total if given else 0, None
    if not given and tables.is_on_path(db, "pep440_pins"):
        [(total, sources, oldest)] = query(SOURCES)
        stored = sources, oldest
    if not total:
        raise Failure("the database has no pins", "Name a file, or run pg-pep440 load-pins first.")

    advisories, nameless, loaded_at = loaded
    if nameless:
        some = ", ".join(nameless[:10]) + ", and more" * (len(nameless) > 10)
        say(f"check by hand the advisories that name no valid project: {some}")
    report = Report(advisories, len(nameless or ()), loaded_at, total, stored)
    report.findings = findings(db, given, report)
    return report
