"""What must not grow with the table, and the worst case for abbreviated keys."""

import re
import threading
import time
from pathlib import Path

from support.cluster import Cluster, Database

from bench.candidates import COMPATIBLE, THREE_CLAUSES
from bench.measure import heading, interleave, milliseconds, ratio, row, sql_timer


def memory(cluster: Cluster, database: str, table: str) -> None:
    """The greatest private memory of a new backend, sampled while a query runs."""
    queries = {
        "A scan with matches": f"""
            SELECT count(version::text::pep440) FROM {table}
            WHERE version ~= '{COMPATIBLE}' OR version <@ '{THREE_CLAUSES}'""",
        "Aggregates": f"""
            SELECT max(version), pep440_latest(version), pep440_best(version, '{THREE_CLAUSES}')
            FROM {table}""",
    }
    heading("A backend's private memory", "During", "Peak")
    for name, query in queries.items():
        with cluster.connect(database) as db:
            status = Path(f"/proc/{db.info.backend_pid}/status")
            running = threading.Thread(target=db.execute, args=[query])
            running.start()
            peak = 0
            while running.is_alive():
                peak = max(peak, int(re.findall(r"RssAnon:\s*(\d+)", status.read_text())[0]))
                time.sleep(0.005)
        row(name, f"{peak:,} kB")


def lookups(db: Database, table: str) -> None:
    with db.transaction(force_rollback=True):
        db.execute(f"CREATE INDEX ON {table} (project, version)")
        match = f"version ~= '{COMPATIBLE}'"
        project = db.value(
            f"SELECT mode() WITHIN GROUP (ORDER BY project) FROM {table} WHERE {match}"
        )
        releases = f"SELECT version FROM {table} WHERE project = '{project}'"
        heading("Lookups in an index on (project, version)", "Lookup", "Rows", "Buffers")
        for name, query in {
            "The greatest version": f"{releases} ORDER BY version DESC LIMIT 1",
            "Compatible releases": f"{releases} AND {match}",
        }.items():
            row(name, db.analyze(query)["Actual Rows"], db.buffers(query))


def alike_keys(db: Database, rows: int) -> None:
    """Nightly builds whose first eight key bytes are the same."""
    db.execute(f"""
        CREATE FUNCTION unabbreviated_sortsupport(internal) RETURNS void
            AS 'unabbreviated' LANGUAGE C;
        CREATE OPERATOR <<< (LEFTARG = pep440, RIGHTARG = pep440, FUNCTION = pep440_lt);
        CREATE OPERATOR === (LEFTARG = pep440, RIGHTARG = pep440, FUNCTION = pep440_eq);
        CREATE OPERATOR CLASS unabbreviated FOR TYPE pep440 USING btree AS
            OPERATOR 1 <<<, OPERATOR 3 ===,
            FUNCTION 1 pep440_cmp(pep440, pep440), FUNCTION 2 unabbreviated_sortsupport(internal);
        SELECT setseed(0.44);
        CREATE TABLE nightly AS
        SELECT n, ('2.1.0.1.dev' || to_char(timestamp '2024-01-01' + random() * interval '365 days',
                                            'YYYYMMDDHH24MISS'))::pep440 AS version
        FROM generate_series(1, {rows}) AS n""")
    db.execute("VACUUM (FREEZE, ANALYZE) nightly")
    ordered = "SELECT md5(string_agg(version::text, ' ' ORDER BY version USING {})) FROM nightly"
    assert db.value(ordered.format("<")) == db.value(ordered.format("<<<"))

    heading("Nightly builds: time over that without abbreviation", "Work", "Without", "Ratio")
    for name, memory in {"ORDER BY version": "1500MB", "ORDER BY, spilling": "4MB"}.items():
        query = f"SET LOCAL work_mem = '{memory}';"
        query += f"TABLE nightly ORDER BY version USING {{}} OFFSET {rows}"
        times = interleave({op: sql_timer(db, query.format(op)) for op in ("<", "<<<")})
        row(name, milliseconds(times, "<<<"), ratio(times, "<", "<<<"))
