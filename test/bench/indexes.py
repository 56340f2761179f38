"""Which index to put on a table of projects with specifiers or ranges."""

import time

from support.cluster import Database

from bench.data import Releases
from bench.measure import heading, interleave, milliseconds, ratio, row, sql_timer


def compare_indexes(db: Database, title: str, table: str, column: str, probes: Releases) -> None:
    """Each index is built once, on its own copy, and probed for each project and version."""
    db.execute("CREATE EXTENSION IF NOT EXISTS btree_gist; DROP TABLE IF EXISTS probes")
    db.load("probes", "project text, version pep440", probes)
    indexes = {"btree": "(project)", "gist": f"(project, {column})"}
    seconds, timers, answers = {}, {}, set()
    for method, columns in indexes.items():
        db.execute(f"CREATE TABLE by_{method} AS TABLE {table}")
        db.execute(f"VACUUM (FREEZE, ANALYZE) by_{method}")
        start = time.perf_counter()
        db.execute(f"CREATE INDEX ON by_{method} USING {method} {columns}")
        seconds[method] = time.perf_counter() - start
        query = f"""SELECT sum((SELECT count(*) FROM by_{method} t
                                WHERE t.project = p.project AND t.{column} @> p.version))
                    FROM probes p"""
        assert "Index" in db.plan(query)
        answers.add(db.value(query))
        timers[method] = sql_timer(db, query)
    assert len(answers) == 1
    assert answers.pop() > 0

    times = interleave(timers)
    heading(f"Indexes on {title}", "Index", "Build", "Over btree's", "Probes", "Over btree's")
    for method, columns in indexes.items():
        built = f"{seconds[method]:.1f} s", seconds[method] / seconds["btree"]
        row(
            f"{method} {columns}",
            *built,
            milliseconds(times, method),
            ratio(times, method, "btree"),
        )
    db.execute("DROP TABLE by_btree, by_gist")
