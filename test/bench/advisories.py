"""Reading OSV records, and joining installed versions to them: in SQL, and then with pg-pep440."""

import json
import random

from packaging.version import Version
from support import advisories
from support.cluster import Database

from bench import command, data
from bench.indexes import compare_indexes
from bench.measure import heading, interleave, milliseconds, python_timer, ratio, row, sql_timer

READ = """SELECT pep440_normalize_name(entry #>> '{package,name}') AS project,
                 pep440_osv_affected(entry) AS affected
          FROM osv, jsonb_array_elements(record -> 'affected') AS entry"""
JOIN = """SELECT count(*) FROM installed i
          JOIN advisories a ON a.project = i.project AND a.affected @> i.version"""


def run(db: Database, size: int) -> None:
    records, releases = data.osv_records(), data.releases()
    db.load("osv", "record jsonb", [[json.dumps(record)] for record in records])
    db.execute(f"CREATE TABLE advisories AS {READ}")
    installed = random.Random(440).choices(releases, k=size)
    db.load("installed", "project text, version pep440", installed)
    db.execute("VACUUM (FREEZE, ANALYZE) advisories, installed")

    entries = advisories.by_project(db, records)
    versions = {text: Version(text) for _, text in releases}
    parsed = [(project, versions[text]) for project, text in installed]
    expected, pairs = db.value(JOIN), sum(len(entries.get(project, ())) for project, _ in parsed)

    def loop() -> None:
        assert expected == sum(
            entry.covers(version)
            for project, version in parsed
            for _, entry in entries.get(project, ())
        )

    reading = sql_timer(db, f"SELECT count(affected) FROM ({READ}) AS r")
    times = interleave({"Python": python_timer(loop), "join": sql_timer(db, JOIN), "read": reading})
    heading(f"Advisories, {len(records):,} records", "Work", "Time", "Times faster than Python")
    row("Reading them all", milliseconds(times, "read"), "")
    joining = f"Joining {size:,} installed versions, {pairs:,} pairs"
    row(joining, milliseconds(times, "join"), ratio(times, "Python", "join"))
    compare_indexes(db, "the advisories", "advisories", "affected", installed[:20_000])
    command.run(db, size)
