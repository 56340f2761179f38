"""pep440 beside the other column types, and beside packaging."""

from collections import Counter
from collections.abc import Callable

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from support.cluster import Cluster, Database

from bench import answers, data, scale
from bench.candidates import COMPATIBLE, THREE_CLAUSES, Candidate, candidates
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


def python_work(rows: data.Releases) -> dict[str, Callable[[], object]]:
    """All but parsing starts from Version objects that are already in memory."""
    parsed = [(project, Version(text)) for project, text in rows]
    versions = [version for _, version in parsed]

    def count(specifier: str) -> int:
        return len(list(SpecifierSet(specifier).filter(versions, prereleases=True)))

    return {
        "COPY in": lambda: [Version(text) for _, text in rows],
        "ORDER BY version": lambda: sorted(parsed, key=lambda release: release[1]),
        "Hash GROUP BY version": lambda: Counter(versions),
        "Scan with ~=": lambda: count(f"~={COMPATIBLE}"),
        "Scan with three clauses": lambda: count(THREE_CLAUSES),
    }


def compare(db: Database, types: list[Candidate], rows: data.Releases, with_python: bool) -> None:
    for candidate in types:
        candidate.load(db, rows)
        answers.check(db, candidate, rows)
    in_python = python_work(rows) if with_python else {}
    others = [candidate.name for candidate in types[1:]] + ["packaging"] * with_python

    heading(f"Time over bigint's, {len(rows):,} rows", "Work", "bigint", *others)
    for work in types[0].work():
        timers = {
            c.name: sql_timer(db, c.work()[work], f"TRUNCATE {c.table}_in; CHECKPOINT")
            for c in types
        }
        if work in in_python:
            timers["packaging"] = python_timer(in_python[work])
        times = interleave(timers, ROUNDS * (3 if work.startswith("Scan") else 1))
        ratios = [ratio(times, name, "bigint") if name in times else "" for name in others]
        row(work, milliseconds(times, "bigint"), *ratios)


def sizes(db: Database, types: list[Candidate]) -> None:
    def index(candidate: Candidate, columns: str) -> float:
        with db.transaction(force_rollback=True):
            db.execute(f"CREATE INDEX i ON {candidate.table} ({columns})")
            return float(
                db.value(f"SELECT pg_relation_size('i') / count(*)::float8 FROM {candidate.table}")
            )

    heading("Bytes per row", "In", *(candidate.name for candidate in types))
    average = "SELECT avg(pg_column_size(version))::float8 FROM "
    row("The value", *(db.value(average + candidate.table) for candidate in types))
    for columns in ("version", "project, version"):
        row(f"An index on ({columns})", *(index(candidate, columns) for candidate in types))


def accessors(db: Database, table: str) -> None:
    """The result is a numeric, which has a cost of its own."""
    calls = {
        "A bigint cast to numeric": "SELECT count(version::numeric) FROM with_bigint",
        "pep440_major": f"SELECT count(pep440_major(version)) FROM {table}",
        "pep440_micro": f"SELECT count(pep440_micro(version)) FROM {table}",
        "pep440_release": f"SELECT count(pep440_release(version)) FROM {table}",
    }
    times = interleave({name: sql_timer(db, query) for name, query in calls.items()})
    heading("Accessors", "A scan with", "Time", "Ratio")
    for name in calls:
        row(name, milliseconds(times, name), ratio(times, name, "A bigint cast to numeric"))


def run(cluster: Cluster, db: Database, counts: list[int]) -> None:
    base = data.releases()
    types = candidates(base)
    db.execute("CREATE EXTENSION semver")
    scale.alike_keys(db, counts[0])
    for count in counts:
        is_first = count == counts[0]
        compare(db, types if is_first else types[:2], data.scaled(base, count), is_first)
        if is_first:
            sizes(db, types)
            accessors(db, types[1].table)
        scale.memory(cluster, db.info.dbname, types[1].table)
        scale.lookups(db, types[1].table)
