"""make bench CALLGRIND=1: instruction counts under callgrind, which do not vary with load."""

import os
import re
import shutil

from support.cluster import ROOT, SERVERS, Cluster, shell

from bench import data, resolving, specifiers
from bench.candidates import SETTINGS, candidates
from bench.measure import heading, row

ROWS = int(os.environ.get("ROWS", "100000"))
RESULTS = ROOT / "results"


def count(cluster: Cluster, database: str, statement: str, name: str) -> int:
    """Run the statement in a backend of its own, and keep its profile."""
    profile = cluster.directory / "callgrind.out"
    done = shell(
        "as_server",
        *["valgrind", "--tool=callgrind", "--toggle-collect=PortalRun"],
        f"--callgrind-out-file={profile}",
        *[cluster.programs / "postgres", "--single", "-D", cluster.directory, database],
        # A single-user backend runs each line by itself.
        input=f"BEGIN; {statement}; ROLLBACK".replace("\n", " ") + "\n",
    )
    assert "ERROR" not in done.stderr, done.stderr
    shutil.copy(profile, RESULTS / ("callgrind." + re.sub(r"\W+", "_", name).strip("_")))
    return int(re.findall(r"Collected : (\d+)", done.stderr)[0])


def main() -> None:
    base = data.releases()
    rows = data.scaled(base, ROWS)
    types = candidates(base)[:2]
    RESULTS.mkdir(exist_ok=True)
    with Cluster(SERVERS[0], **SETTINGS | {"shared_buffers": "256MB"}) as cluster:
        with cluster.new_database() as db:
            database = db.info.dbname
            for candidate in types:
                candidate.load(db, rows)
            count_of_specifiers = specifiers.load(db, ROWS * 4)
            requirements = len(resolving.load(db)[1])
        cluster.stop()
        heading(f"Instructions per requirement, {requirements:,} of them", "With", "Count")
        for work, query in resolving.WORKS.items():
            unprinted = f"{query} OFFSET 1000000000"
            row(work, count(cluster, database, unprinted, f"resolving {work}") // requirements)
        heading(
            f"Instructions per row, {count_of_specifiers:,} specifiers",
            "Work",
            "text",
            "pep440",
            "Ratio",
        )
        for work, (as_text, as_specifier) in specifiers.WORKS.items():
            text = count(cluster, database, as_text, f"text {work}")
            ours = count(cluster, database, as_specifier, f"specifier {work}")
            row(work, text // count_of_specifiers, ours // count_of_specifiers, ours / text)
        heading(f"Instructions per row, {len(rows):,} rows", "Work", "bigint", "pep440", "Ratio")
        for work in types[0].work():
            bigint, ours = (
                count(cluster, database, c.work()[work], f"{c.name} {work}") for c in types
            )
            row(work, bigint // len(rows), ours // len(rows), ours / bigint)
    print("\nThe profiles are in results/, for callgrind_annotate.")


if __name__ == "__main__":
    main()
