"""Specifiers beside the same values as text, and the indexes that find requirements."""

import random

from packaging.specifiers import SpecifierSet
from support.cluster import WORK, Database

from bench import data
from bench.indexes import compare_indexes
from bench.measure import heading, interleave, milliseconds, ratio, row, sql_timer

# The two tables, with the type of their specifiers.
TABLES = {"as_text": 'text COLLATE "C"', "as_specifier": "pep440_specifier"}
FILE = WORK / "specifiers.tsv"

PER_PROJECT = "SELECT requires, {}(specifier) FROM {} GROUP BY 1 OFFSET 1000000000"
WORKS = {
    "COPY in": [f"COPY {table}_in FROM '{FILE}'" for table in TABLES],
    "GiST, beside a btree": [
        "CREATE INDEX ON as_text (specifier)",
        "CREATE INDEX ON as_specifier USING gist (specifier)",
    ],
    "pep440_intersection, beside max": [
        PER_PROJECT.format("max", "as_text"),
        PER_PROJECT.format("pep440_intersection", "as_specifier"),
    ],
}


def load(db: Database, size: int) -> int:
    """Whole copies of the requirements, shuffled.  Returns how many rows that makes."""
    requirements = data.graph()[1]
    rows = requirements * max(1, round(size / len(requirements)))
    random.Random(440).shuffle(rows)
    FILE.write_text("".join(f"{project}\t{text}\n" for project, text in rows))
    for table, column in TABLES.items():
        for name in (table, f"{table}_in"):
            db.execute(f"DROP TABLE IF EXISTS {name}")
            db.execute(f"CREATE TABLE {name} (requires text, specifier {column})")
        db.execute(f"COPY {table} FROM '{FILE}'")
        db.execute(f"VACUUM (FREEZE, ANALYZE) {table}")

    expected: dict[str, SpecifierSet] = {}
    for project, text in set(requirements):
        expected[project] = expected.get(project, SpecifierSet()) & text
    ours = db.rows("SELECT requires, pep440_intersection(specifier) FROM as_specifier GROUP BY 1")
    assert {project: SpecifierSet(text) for project, text in ours} == expected
    return len(rows)


def beside_text(db: Database, size: int) -> None:
    heading(f"Time over text's, {load(db, size):,} specifiers", "Work", "text", "Ratio")
    before = "TRUNCATE as_text_in, as_specifier_in; CHECKPOINT"
    for work, statements in WORKS.items():
        timers = [sql_timer(db, statement, before) for statement in statements]
        times = interleave(dict(zip(("text", "ours"), timers, strict=True)))
        row(work, milliseconds(times, "text"), ratio(times, "ours", "text"))


def sorted_build(db: Database) -> None:
    """With buffering on, the server inserts one row at a time, as it did for 1.0."""
    versions = [version for _, version in random.Random(440).sample(data.graph()[0], 20)]
    found = "SELECT count(*) FROM as_specifier WHERE specifier {}"
    probes = {
        "@> a version": [f"@> '{version}'" for version in versions],
        "&& a series": [f"&& '=={version.split('.')[0]}.*'" for version in versions],
    }

    def buffers(options: str) -> list[int]:
        with db.transaction(force_rollback=True):
            db.execute(f"CREATE INDEX ON as_specifier USING gist (specifier) {options}")
            db.execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off")
            return [sum(db.index_buffers(found.format(p)) for p in ps) for ps in probes.values()]

    heading("Index buffers for 20 probes of GiST", "Probe", "Inserted", "Sorted", "Ratio")
    for name, old, new in zip(probes, buffers("WITH (buffering = on)"), buffers(""), strict=True):
        row(name, old, new, new / old)


def finding_requirements(db: Database, size: int) -> None:
    """Copies under new project names, so that each name keeps its count of dependents."""
    releases, requirements = data.graph()
    rows = data.scaled(requirements, size)
    db.load("wanted", "project text, specifier pep440_specifier", rows)
    probes = data.scaled(releases, len(releases) * len(rows) // len(requirements))[:2000]
    compare_indexes(db, f"{len(rows):,} requirements", "wanted", "specifier", probes)


def finding_pins(db: Database, size: int) -> None:
    """As in a table of lock files: each project has many rows, and a version matches few."""
    rng, releases = random.Random(440), data.graph()[0]
    pins = [(project, f"=={version}") for project, version in rng.choices(releases, k=size)]
    db.load("pinned", "project text, specifier pep440_specifier", pins)
    compare_indexes(db, f"{size:,} pins", "pinned", "specifier", rng.sample(releases, 2000))
