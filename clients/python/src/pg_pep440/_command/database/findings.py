"""The audit.

Many sources pin the same few versions, so each distinct one is judged once.  A row of the result
is a pin with the numbers of the ranges that hold it, and what those numbers stand for is fetched
once for each project.  So memory grows with the advisories, and never with pins or findings.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from pg_pep440._command import Failure
from pg_pep440._command.database import pins, tables
from pg_pep440._command.database.exceptions import Exceptions
from pg_pep440._command.database.session import Database
from pg_pep440._command.database.verdicts import RANGES, Judge
from pg_pep440._command.output.terminal import progress, say, when
from pg_pep440._command.records import BATCH, Gate, Judgement, Pins, Place, Report

FINDINGS = f"""
WITH pins AS {{pins}},
versions AS MATERIALIZED (
    SELECT project, version, pep440_sort_key(version) AS key
    FROM (SELECT DISTINCT project, version FROM pins WHERE problem IS NULL OFFSET 0) AS d
    WHERE project IS NOT NULL AND pep440_is_valid(version)),
ranges AS MATERIALIZED (
    SELECT project, array_agg(low ORDER BY number) AS lows, array_agg(high ORDER BY number) AS highs
    FROM (SELECT project, low, high, number
          FROM ({RANGES} WHERE project IN (SELECT project FROM versions)) AS r) AS r
    GROUP BY project),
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

STORED = "NOT MATERIALIZED (TABLE pep440_pins)"
GIVEN = f"MATERIALIZED ({pins.GIVEN})"

SOURCES = """
SELECT sum(pins)::bigint, count(*), min(loaded_at)
FROM (SELECT count(*) AS pins, max(loaded_at) AS loaded_at FROM pep440_pins GROUP BY source) AS s
"""

# A date of change after the load is a mistake, and must not make the others look fresh.
ADVISORIES = """
SELECT count(DISTINCT id), array_agg(DISTINCT id) FILTER (WHERE project IS NULL), max(loaded_at),
       coalesce(max(modified) FILTER (WHERE isfinite(modified) AND modified < loaded_at + '1 day'),
                max(loaded_at) FILTER (WHERE modified > loaded_at)),
       count(severity) > 0
FROM {advisories} AS a HAVING count(project) > 0
"""


def standing(db: Database) -> str:
    """A subquery for the advisories that have not been withdrawn, in a table of any release."""
    missing = tables.missing_columns(db)
    added = (f"NULL::{kind} AS {n}" if n in missing else n for n, kind in tables.ADDED.items())
    return f"""(
        SELECT * FROM (SELECT n, id, aliases, summary, project, entry, lows, highs, ranges, problem,
                              loaded_at, {", ".join(added)} FROM pep440_advisories) AS a
        WHERE (withdrawn <= now()) IS NOT TRUE)"""


def queries(db: Database, given: Pins | None) -> Iterator[tuple[str, list[str]]]:
    if given is None:
        yield STORED, []
        return
    rows: list[object] = []
    for batch in given.batches:
        if len(rows) + len(batch.pins) > BATCH:
            yield GIVEN, [db.to_json(rows)]
            rows.clear()
        rows += batch.rows()
    yield GIVEN, [db.to_json(rows)]


def results(db: Database, given: Pins | None, judge: Judge) -> Iterator[Any]:
    db.connection.execute(HASH_JOINS)
    for some, parameters in queries(db, given):
        with db.connection.cursor("findings", binary=True) as cursor:
            cursor.execute(FINDINGS.format(pins=some, advisories=judge.advisories), parameters)
            while rows := cursor.fetchmany(1000):
                judge.fetch({project for *_, project, _, hits, _ in rows if hits})
                yield from rows


def findings(
    rows: Iterator[Any], judge: Judge, report: Report
) -> Iterator[tuple[Place, Judgement]]:
    # On a terminal, the rows themselves are the progress.
    for *fields, hits, problem in rows if sys.stdout.isatty() else progress(rows, "pins"):
        place = Place(*fields)
        if problem is not None:
            judged = judge.of_problem(problem)
            report.unchecked_pins += 1
        else:
            judged = judge.of_hits(place.project, tuple(hits), judge.exceptions.scope(place.source))
        report.affected_pins += judged.affected > 0
        report.affected += judged.affected
        report.unknown += judged.unknown
        report.ignored += judged.ignored
        report.failing += judged.failing
        yield place, judged
    judge.exceptions.note_unmatched()


def check_age(now: datetime, modified: datetime | None, days: float) -> None:
    if modified is None:
        raise Failure(
            "the age of the advisories is not known: none has a date of change",
            'Have the table\'s owner run pg-pep440 load-advisories, on records with "modified".',
        )
    if (now - modified) / timedelta(days=1) > days:
        raise Failure(
            f"the advisories are older than --max-age {days:g}:"
            f" the newest was modified {when(modified)}",
            "Download them again, and run pg-pep440 load-advisories.",
        )


def audit(db: Database, given: Pins | None, gate: Gate) -> Report:
    """Of these pins, or with None of the stored ones."""
    query, advisories, loaded = db.connection.execute, standing(db), None
    if tables.is_on_path(db, "pep440_advisories"):
        loaded = query(ADVISORIES.format(advisories=advisories)).fetchone()
    if loaded is None:
        raise Failure("the database has no advisories", "Run pg-pep440 load-advisories first.")
    count, nameless, loaded_at, modified, has_severity = loaded
    if gate.max_age is not None:
        check_age(db.now, modified, gate.max_age)

    total, stored = given.total if given else 0, None
    if not given and tables.is_on_path(db, "pep440_pins"):
        [(total, sources, oldest)] = query(SOURCES)
        stored = sources, oldest
    if not given and not total:
        raise Failure("the database has no pins", "Name a file, or run pg-pep440 load-pins first.")

    if nameless:
        some = ", ".join(nameless[:10]) + ", and more" * (len(nameless) > 10)
        say(f"check by hand the advisories that name no valid project: {some}")
    judge = Judge(db, advisories, gate, Exceptions(db, gate.ignore, given and given.left_out))
    if judge.tolerated and not has_severity:
        say("no advisory was loaded with a severity, so --fail-on lets nothing pass")

    left_out = sum(given.left_out.values() if given else (), Counter[str]())
    unread = given.unread if given else 0
    report = Report(gate, count, len(nameless or ()), loaded_at, total, stored, left_out, unread)
    report.findings = findings(results(db, given, judge), judge, report)
    return report
