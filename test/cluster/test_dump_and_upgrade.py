"""Nothing is lost on the way to another database or another major version."""

import pytest
from support import contents, domains
from support.cluster import SERVERS, Cluster
from support.upgrade import pg_upgrade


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


def test_operator_classes_on_domains(db):
    domains.create(db)
    domains.fill_and_verify(db)


def schemas(db):
    return db.column("""
        SELECT pronamespace::regnamespace::text FROM pg_proc WHERE proname ~ 'pep440' UNION
        SELECT typnamespace::regnamespace::text FROM pg_type WHERE typname ~ 'pep440'""")


def test_pg_upgrade():
    with Cluster(SERVERS[0]) as old:
        with old.new_database() as db:
            contents.fill(db)
            domains.create(db)
            name, original = db.info.dbname, contents.snapshot(db)
        with old.connect() as db:
            # The steps of docs/formats.md, which are what lets this table through.
            db.execute("""
                CREATE EXTENSION pep440;
                CREATE TABLE t (a pep440, b pep440, c pep440multirange);
                ALTER TABLE t ADD CHECK (a IS DISTINCT FROM b);
                SELECT pep440_set_schema('pg_catalog');
                ALTER TYPE pep440multirange SET SCHEMA public""")
        with pg_upgrade(old) as new:
            with new.connect(name) as db:
                assert_whole(db, original)
                domains.fill_and_verify(db)
                db.execute("CREATE SCHEMA other; SELECT pep440_set_schema('other')")
                assert schemas(db) == ["other"]
            with new.connect() as db:
                db.execute("SELECT pep440_set_schema('pg_catalog')")
                assert schemas(db) == ["pg_catalog"]
                assert db.value("INSERT INTO t VALUES ('1', '2', '{[1,2)}') RETURNING c @> a")


def test_advisories_dump_as_the_same_values(db, server):
    """Also the long bounds that only the size limit gives."""
    ranges = ["<= 6.4.0", "vers:pypi/!=1|!=2+a", ">1 <2||=3+x", "<=" + "9" * 1024]
    specifiers = [">1.0", "!=1+a,>2a1", ">2,<1", "<=" + "9" * 1024]
    db.execute("CREATE TABLE t (affected pep440multirange, admitted pep440multirange)")
    for row in zip(ranges, specifiers, strict=True):
        db.execute(
            "INSERT INTO t VALUES (pep440_affected(%s), %s::pep440_specifier::pep440multirange)",
            row,
        )
    dump = server.tool("pg_dump", server.conninfo(db.info.dbname)).stdout
    with server.new_database(extension=False) as restored:
        target = server.conninfo(restored.info.dbname)
        server.tool("psql", "-X", "--set=ON_ERROR_STOP=1", target, input=dump)
        assert restored.rows("TABLE t") == db.rows("TABLE t")
