"""Replicas, partitions and shards, set up with the commands of docs/distribution.md."""

import re

import pytest
from support import contents, generate, pages
from support.cluster import SERVERS, Cluster, shell, wait_until

ROWS = [(f"p{n % 9}", v) for n, v in enumerate(generate.mixes())]


def documented(comment, **addresses):
    """The block that starts with a comment, with real addresses in it."""
    [code] = [c for _, c in pages.blocks("docs/distribution.md") if c.startswith(f"-- {comment}")]
    for example, actual in addresses.items():
        code = code.replace(example, str(actual))
    return code


def insert(db, rows):
    db.execute(
        "INSERT INTO releases SELECT * FROM unnest(%s::text[], %s::pep440[])"
        " ON CONFLICT DO NOTHING",
        list(map(list, zip(*rows, strict=True))),
    )


def everything(db):
    return db.rows("SELECT r::text FROM releases r ORDER BY 1")


def test_streaming_replica(server, db):
    replica = Cluster(server.programs)
    shell(
        "as_server",
        *[server.programs / "pg_basebackup", "--dbname", server.conninfo(), "--checkpoint=fast"],
        *["--pgdata", replica.directory, "--write-recovery-conf", "--no-sync"],
    )
    (replica.directory / ".s.PGSQL.5432.lock").unlink()  # The primary's socket lives there.
    replica.configure(unix_socket_directories=replica.directory)
    replica.start()
    contents.fill(db)
    written = db.value("SELECT pg_current_wal_lsn()")
    with replica.connect(db.info.dbname) as copy:
        wait_until(lambda: copy.value("SELECT pg_last_wal_replay_lsn() >= %s::pg_lsn", written))
        assert contents.snapshot(copy) == contents.snapshot(db)
        assert copy.value("SELECT pg_promote()")
        contents.verify_indexes(copy)
    replica.stop("immediate")


@pytest.mark.parametrize("binary", ["true", "false"], ids=["binary", "text"])
def test_logical_replication_from_the_oldest(server, db, binary):
    with Cluster(SERVERS[0], wal_level="logical") as cluster, cluster.new_database() as origin:
        for side in (origin, db):
            side.execute(documented("On both servers"))
            side.execute("ALTER TABLE releases ADD requires_python pep440_specifier")
        origin.execute(documented("On the publisher"))
        insert(origin, ROWS[:2000])
        subscribe = documented("On the subscriber").replace("binary = true", f"binary = {binary}")
        db.execute(
            subscribe.replace("host=publisher dbname=index", cluster.conninfo(origin.info.dbname))
        )
        assert db.value("SELECT bool_and(subbinary) FROM pg_subscription") == (binary == "true")
        wait_until(lambda: db.value("SELECT srsubstate FROM pg_subscription_rel") == "r")

        insert(origin, ROWS[2000:])
        for version, specifier in contents.at_the_limits():
            origin.execute("INSERT INTO releases VALUES ('big', %s, %s)", [version, specifier])
        for change in [
            "UPDATE releases SET requires_python = '>=3.9' WHERE version ~= '1.0'",
            "UPDATE releases SET version = pep440_trim(version) WHERE project IN ('p1', 'big')",
            "UPDATE releases SET version = '5!' || version WHERE version <@ '==2.*'",
            "DELETE FROM releases WHERE version <@ '<1'",
        ]:
            assert origin.execute(change).rowcount > 0
        wait_until(lambda: everything(db) == everything(origin))
        db.execute("DROP SUBSCRIPTION index_copy")


def test_hash_partitions_keep_equal_versions_together(db):
    db.execute(documented("Partitions"))
    db.execute("INSERT INTO downloads (version) SELECT unnest(%s::pep440[])", [generate.mixes()])
    homes = "SELECT count(DISTINCT tableoid) FROM downloads"
    assert db.value(homes) == 2
    assert set(db.column(f"{homes} GROUP BY version")) == {1}
    query = "SELECT count(*) FROM downloads WHERE version = '1.0.0.0'"
    assert db.plan(query).count(" on downloads_") == 1
    assert db.value(query) == 4


@pytest.mark.parametrize("plan", ["force_custom_plan", "force_generic_plan"])
def test_bounds_prune_range_partitions(db, plan):
    db.execute(documented("Range partitions"))
    db.execute("INSERT INTO builds SELECT unnest(%s::pep440[])", [generate.mixes()])
    db.set(plan_cache_mode=plan)
    for specifier, read in {"~=1.0.0": "old", ">=2a0,!=2+a": "new", "<2": "old new"}.items():
        query, alone = f"EXECUTE matching('{specifier}')", f"version <@ '{specifier}'"
        assert re.findall(r" on builds_(\w+)", db.plan(query)) == read.split()
        assert db.plan(f"SELECT FROM builds WHERE {alone}").count(" on builds_") == 2
        assert db.column(query) == db.column(f"SELECT version FROM builds WHERE {alone}") != []


def test_shards(server, db):
    with (
        Cluster(SERVERS[0]) as first,
        Cluster(SERVERS[-1]) as second,
        first.connect() as shard0,
        second.connect() as shard1,
    ):
        for shard in (shard0, shard1):
            shard.execute("CREATE EXTENSION pep440;" + documented("On both servers"))
        db.execute(documented("On the coordinator", host0=first.directory, host1=second.directory))
        insert(db, ROWS)
        db.execute("ANALYZE releases; CREATE TABLE here AS TABLE releases")
        assert everything(shard0)
        assert sorted(everything(shard0) + everything(shard1)) == sorted(everything(db))

        for query, pushed in {
            "SELECT * FROM releases WHERE version ~= '1.0'": "OPERATOR(public.<@)",
            "SELECT * FROM releases WHERE version <@ '>1,!=1.1'": "OPERATOR(public.<@)",
            "SELECT * FROM releases WHERE pep440_matches(version, '<1')": "OPERATOR(public.<@)",
            "SELECT * FROM releases ORDER BY version, project LIMIT 50": "ORDER BY version ASC",
            "SELECT project, max(version) FROM releases GROUP BY 1": "public.max(version)",
            "SELECT project, pep440_latest(version) FROM releases GROUP BY 1": "pep440_latest(",
        }.items():
            plan = db.plan(query, "VERBOSE, COSTS OFF").splitlines()
            remote = [line for line in plan if "Remote SQL" in line]
            assert [pushed in line for line in remote] == [True, True], plan
            order = list if "ORDER BY" in query else sorted
            assert order(db.rows(query)) == order(db.rows(query.replace("releases", "here")))
