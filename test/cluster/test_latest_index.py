"""The index for the latest release: its cost in a new session, updates and upgrades."""

import pytest
from support.cluster import SERVERS, Cluster
from support.upgrade import pg_upgrade

TABLE = """
CREATE TABLE releases (project text, version pep440, yanked bool, PRIMARY KEY (project, version));
INSERT INTO releases
SELECT 'web', ('5.0.dev' || n)::pep440, false FROM generate_series(1, 20000) AS n
UNION ALL SELECT 'new', ('0.1a' || n)::pep440, false FROM generate_series(1, 20000) AS n
UNION ALL VALUES ('web', '4.1'::pep440, false), ('web', '4.2', true);
CREATE VIEW latest AS
SELECT name, (SELECT pep440_latest(version) FROM releases WHERE project = name)
FROM unnest('{web}'::text[]) AS name"""

INDEX = "CREATE INDEX by_latest ON releases (project, version pep440_latest_ops DESC)"
LATEST = "SELECT pep440_latest(version) FROM releases WHERE project ="


@pytest.fixture(scope="module")
def updated(server):
    """The name of a database whose table and view are from 1.2."""
    with server.new_database(extension=False) as db:
        db.execute(f"CREATE EXTENSION pep440 VERSION '1.2'; {TABLE}")
        db.execute("VACUUM ANALYZE releases")
        assert db.buffers("TABLE latest") > 50
        db.execute("ALTER EXTENSION pep440 UPDATE")
        return db.info.dbname


@pytest.mark.parametrize(
    ("predicate", "answers"),
    [
        (
            "",
            {
                f"{LATEST} 'web'": "4.2",
                f"{LATEST} 'new'": "0.1a20000",
                f"{LATEST} 'none'": None,
                f"{LATEST} 'web' AND NOT yanked": "4.1",
                "SELECT pep440_latest FROM latest": "4.2",
            },
        ),
        ("WHERE NOT yanked", {f"{LATEST} 'web' AND NOT yanked": "4.1"}),
    ],
    ids=["whole", "partial"],
)
def test_ten_buffers_in_a_new_session(server, updated, predicate, answers):
    with server.connect(updated) as db:
        db.execute(f"DROP INDEX IF EXISTS by_latest; {INDEX} {predicate}")
    for query, answer in answers.items():
        with server.connect(updated) as db:
            assert db.buffers(query) <= 10, query
            assert db.value(query) == answer


def test_pg_upgrade():
    """It creates the two btree classes in the order of their names, and = is in both."""
    with Cluster(SERVERS[0]) as old:
        with old.connect() as db:
            db.execute(f"CREATE EXTENSION pep440; CREATE EXTENSION amcheck; {TABLE}; {INDEX}")
        with pg_upgrade(old) as new, new.connect() as db:
            db.execute("ANALYZE; SELECT bt_index_parent_check('by_latest', true, true)")
            assert "by_latest" in db.plan("TABLE latest")
            assert db.rows("TABLE latest") == [("web", "4.2")]

            db.set(enable_hashjoin="off", enable_nestloop="off")
            joined = """SELECT version FROM releases a JOIN releases b USING (version)
                        WHERE (version <@ '>=4,<=5.dev1') IS TRUE ORDER BY version"""
            assert "Merge Join" in db.plan(joined)
            assert db.column(joined) == ["4.1", "4.2", "5.0.dev1"]
