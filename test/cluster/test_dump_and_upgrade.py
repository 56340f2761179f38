"""Nothing is lost on the way to another database or another major version."""

import pytest
from support import contents
from support.cluster import SERVERS, Cluster, major_version, shell


@pytest.fixture(scope="module")
def source():
    with Cluster(SERVERS[0]) as cluster, cluster.new_database() as db:
        contents.fill(db)
        yield cluster, db


def assert_whole(db, original):
    assert contents.snapshot(db) == original
    contents.verify_indexes(db)


@pytest.mark.parametrize(
    "options", ["--format=custom", "--format=plain", "--inserts"], ids=lambda text: text[2:]
)
def test_dump_and_restore(source, server, options, tmp_path):
    cluster, db = source
    dump = tmp_path / "dump"
    cluster.tool("pg_dump", options, "--file", dump, cluster.conninfo(db.info.dbname))
    with server.new_database(extension=False) as restored:
        target = server.conninfo(restored.info.dbname)
        if "custom" in options:
            server.tool("pg_restore", "--exit-on-error", "--dbname", target, dump)
        else:
            server.tool("psql", "-X", "--set=ON_ERROR_STOP=1", "--file", dump, target)
        assert_whole(restored, contents.snapshot(db))


def test_binary_copy(source, db):
    _, original = source
    db.execute(contents.SCHEMA)
    for table, query in {"releases": "releases", "parted": "(TABLE parted)"}.items():
        with (
            original.cursor().copy(f"COPY {query} TO STDOUT (FORMAT binary)") as out,
            db.cursor().copy(f"COPY {table} FROM STDIN (FORMAT binary)") as into,
        ):
            for block in out:
                into.write(block)
    assert_whole(db, contents.snapshot(original))


def test_pg_upgrade():
    old, new = Cluster(SERVERS[0]), Cluster(SERVERS[-1])
    if major_version(old.programs) >= major_version(new.programs):
        pytest.skip("the system's PostgreSQL is the newest")
    with old:
        with old.new_database() as db:
            contents.fill(db)
            name, original = db.info.dbname, contents.snapshot(db)
            # 15.20 notes "pg_attver" on columns of every type, and 18.6, being older, refuses it.
            db.execute(
                "UPDATE pg_attribute SET attoptions = NULL WHERE attoptions::text ~ 'attver'"
            )
        old.stop()
        new.init("--no-data-checksums")
        shell(
            "as_server",
            *["env", "--chdir", old.directory, new.programs / "pg_upgrade", "-U", "postgres"],
            *["-b", old.programs, "-d", old.directory, "-D", new.directory, "--no-sync"],
        )
    new.start()
    with new.connect(name) as db:
        assert_whole(db, original)
    new.stop()
