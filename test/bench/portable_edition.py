"""What the planner and advisories cost in the portable edition, on the tables of text_columns."""

import json
import statistics
from functools import partial

from support.cluster import Database

from bench import data
from bench.measure import (
    ROUNDS,
    heading,
    interleave,
    milliseconds,
    python_timer,
    ratio,
    row,
    sql_timer,
)

SPECIFIERS = (">=1.4,<5,!=1.5.*", "!=1.5", ">=0", ">=1.0a1", "~=1.4", "==1.5")

# The server weighs a generic plan from a statement's sixth run on.
CUSTOM_RUNS = 5


def later_runs(db: Database, query: str, arguments: str) -> float:
    """The time of runs 6 to 10 of a prepared statement, over that of its first five."""
    ratios = []
    for _ in range(ROUNDS):
        db.execute(f"PREPARE repeated (text, text) AS {query}")
        timer = python_timer(partial(db.execute, f"EXECUTE repeated({arguments})"))
        times = [timer() for _ in range(2 * CUSTOM_RUNS)]
        db.execute("DEALLOCATE repeated")
        first, later = times[:CUSTOM_RUNS], times[CUSTOM_RUNS:]
        ratios.append(statistics.median(later) / statistics.median(first))
    return statistics.median(ratios)


def prepared(db: Database) -> None:
    db.execute("""
        CREATE TABLE only_keys AS SELECT key FROM portable.keyed LIMIT 30000;
        CREATE INDEX ON only_keys (key)""")
    db.execute("VACUUM ANALYZE only_keys")
    project = db.value("SELECT mode() WITHIN GROUP (ORDER BY project) FROM copies")
    match = "portable.pep440_key_matches(key, $1)"
    queries = {
        "A whole table": f"SELECT count(*) FROM only_keys WHERE {match}",
        "The largest project": f"SELECT version FROM portable.keyed WHERE project = $2 AND {match}",
    }
    title = "A prepared match: runs 6 to 10 over runs 1 to 5 (the target is 3)"
    heading(title, "Specifier", *queries)
    for specifier in SPECIFIERS:
        arguments = f"'{specifier}', '{project}'"
        row(specifier, *(later_runs(db, query, arguments) for query in queries.values()))


def from_json(db: Database) -> None:
    db.execute("""
        CREATE TABLE documents AS
        SELECT version, jsonb_build_object('info', jsonb_build_object('version', version)) AS doc
        FROM spellings""")
    sources = {"column": "version", "JSON": "doc -> 'info' ->> 'version'"}
    for source in sources.values():
        db.execute(f"CREATE INDEX ON documents (portable.pep440_sort_key({source}))")
    db.execute("VACUUM ANALYZE documents")
    query = """SELECT count(*) FROM documents
               WHERE portable.pep440_key_matches(portable.pep440_sort_key({}), '~=7.9')"""
    times = interleave({name: sql_timer(db, query.format(s)) for name, s in sources.items()})
    heading("A match on an indexed expression", "The version is in", "Time over a column's")
    row("JSON", ratio(times, "JSON", "column"))


def advisories(db: Database) -> None:
    records = data.osv_records()
    db.load("osv", "record jsonb", [[json.dumps(record)] for record in records])
    query = """SELECT count(*) FROM osv, jsonb_array_elements(record -> 'affected') AS entry,
                                    {}.pep440_osv_key_ranges(entry)"""
    times = interleave({s: sql_timer(db, query.format(s)) for s in ("public", "portable")})
    heading(f"Key ranges of {len(records):,} records", "Extension", "Portable over that", "Target")
    row(milliseconds(times, "public"), ratio(times, "portable", "public"), 150)


def run(db: Database) -> None:
    prepared(db)
    from_json(db)
    advisories(db)
