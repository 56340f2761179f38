"""Carrying a cluster to the newest PostgreSQL."""

import contextlib

import pytest

from support.cluster import SERVERS, Cluster, major_version, shell


@contextlib.contextmanager
def pg_upgrade(old):
    """Stops the old cluster, and yields the new one."""
    new = Cluster(SERVERS[-1])
    if major_version(old.programs) >= major_version(new.programs):
        pytest.skip("there is no newer PostgreSQL to upgrade to")
    with old.connect() as admin:
        names = admin.column("SELECT datname FROM pg_database WHERE datallowconn")
    for name in names:
        # 15.20 notes "pg_attver" on columns of every type, and 18.6, being older, refuses it.
        with old.connect(name) as db:
            db.execute(
                "UPDATE pg_attribute SET attoptions = NULL WHERE attoptions::text ~ 'attver'"
            )
    old.stop()
    new.init(*["--no-data-checksums"] * (major_version(new.programs) >= 18))
    shell(
        "as_server",
        *["env", "--chdir", old.directory, new.programs / "pg_upgrade", "-U", "postgres"],
        *["-b", old.programs, "-d", old.directory, "-D", new.directory, "--no-sync"],
    )
    new.start()
    try:
        yield new
    finally:
        new.stop("immediate")
