"""make bench: each part in a database of its own, as ratios within one run."""

import os
from collections.abc import Callable

from support.cluster import SERVERS, Cluster, Database

from bench import (
    advisories,
    data,
    growth,
    metadata,
    orms,
    plans,
    resolving,
    specifiers,
    text_columns,
    versions,
)
from bench.candidates import SETTINGS
from bench.measure import ROUNDS

SIZES = [int(rows) for rows in os.environ.get("ROWS", "1000000 10000000").split()]

# There are 400,000 specifiers for each million versions.
SPECIFIERS = [size * 2 // 5 for size in SIZES]


def run_specifiers(db: Database) -> None:
    for size in SPECIFIERS:
        specifiers.beside_text(db, size)
        if size == SPECIFIERS[0]:
            specifiers.sorted_build(db)


def run_indexes(db: Database) -> None:
    specifiers.finding_requirements(db, SIZES[0])
    specifiers.finding_pins(db, SIZES[0] // 5)


def main() -> None:
    cluster = Cluster(SERVERS[0], **SETTINGS)
    parts: dict[str, Callable[[Database], None]] = {
        "resolving": resolving.run,
        "plans": lambda db: plans.run(cluster, db, SIZES[0]),
        "growth": lambda _: growth.run(cluster),
        "specifiers": run_specifiers,
        "indexes": run_indexes,
        "text_columns": lambda db: text_columns.run(db, SIZES[0] // 5),
        "advisories": lambda db: advisories.run(db, SIZES[0]),
        "metadata": metadata.run,
        "orms": lambda db: orms.run(cluster, db),
        "versions": lambda db: versions.run(cluster, db, SIZES),
    }
    chosen = os.environ.get("PARTS", "").split() or list(parts)
    if not set(chosen) <= set(parts):
        raise SystemExit(f"PARTS takes some of: {' '.join(parts)}")

    with cluster, cluster.connect() as admin:
        print(admin.value("SELECT version()"))
        print("Real" if data.IS_REAL else "Generated", f"data; medians of {ROUNDS} rounds.")
        for name in chosen:
            with cluster.new_database() as db:
                database = db.info.dbname
                parts[name](db)
            admin.execute(f"DROP DATABASE {database} WITH (FORCE)")


if __name__ == "__main__":
    main()
