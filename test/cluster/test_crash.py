"""Killing the server in the middle of concurrent writes."""

import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

from support import contents
from support.cluster import Cluster, wait_until

CLIENTS = 4

# Each client numbers its own transactions, and pgbench logs those that commit.
SCRIPT = r"""
\set n :n + 1
\set id 10000 + :n * 10 + :client_id
BEGIN;
INSERT INTO releases (id, spelling, requires)
VALUES (:id, format('%s.%src%s', :n % 7, :n, :client_id),
        format('>=%s.%s,<%s', :n % 5, :n, :n % 5 + 1)::pep440_specifier);
UPDATE releases SET spelling = spelling || '+changed' WHERE id = :id - 10;
COMMIT;
"""


def kill(cluster):
    """SIGKILL for the postmaster that this test started, and for its children."""
    postmaster = int((cluster.directory / "postmaster.pid").read_text().split()[0])
    os.kill(postmaster, signal.SIGSTOP)
    pids = [postmaster]
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            if int(stat.read_text().rpartition(")")[2].split()[1]) == postmaster:
                pids.append(int(stat.parent.name))
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)

    def is_dead(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
        except OSError:
            return True

    wait_until(lambda: all(map(is_dead, pids)))
    # Where nothing reaps orphans, these would name a zombie and block the next start.
    for name in ("postmaster.pid", ".s.PGSQL.5432.lock"):
        (cluster.directory / name).unlink()


def test_committed_rows_survive(programs, tmp_path):
    (tmp_path / "script").write_text(SCRIPT)
    with Cluster(programs) as cluster:
        with cluster.new_database() as db:
            contents.fill(db)
            name = db.info.dbname
            db.execute("CHECKPOINT")
            command = [
                programs / "pgbench",
                "--no-vacuum",
                "--file=script",
                "--define=n=0",
                "--log",
            ]
            pgbench = subprocess.Popen(
                [*command, f"--client={CLIENTS}", "--time=120", cluster.conninfo(name)],
                cwd=tmp_path,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            wait_until(lambda: db.value("SELECT count(*) FROM releases WHERE id >= 10000") > 4000)
            kill(cluster)
            assert pgbench.wait() != 0

        [log] = tmp_path.glob("pgbench_log.*")
        clients = [int(line.split()[0]) for line in log.read_text().splitlines()]
        assert len(clients) > 3900

        cluster.start()
        assert "redo starts" in (cluster.directory / "log").read_text()
        with cluster.connect(name) as db:
            found = dict(db.rows("SELECT id, pep440_public(version) FROM releases"))
            for client in range(CLIENTS):
                for n in range(1, clients.count(client) + 1):
                    assert found[10000 + n * 10 + client] == f"{n % 7}.{n}rc{client}"
            contents.verify_indexes(db)
