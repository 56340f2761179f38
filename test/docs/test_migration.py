"""The steps of docs/migration.md."""

import random
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from psycopg import errors
from support import generate, pages
from support.cluster import wait_until
from support.editions import EDITIONS
from support.tenants import new_role

PAGE = "docs/migration.md"
STEPS = pages.examples(PAGE)


def step(words):
    return pages.step(PAGE, words)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"], ids=["LF", "CRLF"])
def test_with_the_extension(server, encoding, newline, tmp_path):
    (tmp_path / "releases.csv").write_text(dict(pages.blocks(PAGE))["csv"], encoding, None, newline)
    with server.new_database() as db:
        pages.check_examples(server, db.info.dbname, STEPS, tmp_path)
        assert set(db.column("SELECT project FROM releases")) == {"app", "tz"}


def test_with_the_portable_edition(server, tmp_path):
    codes = [code for code, _ in STEPS]
    with server.new_database(extension=False) as db:
        db.execute(EDITIONS["portable"])
        steps = STEPS[: codes.index(step("pep440_audit"))]
        pages.check_examples(server, db.info.dbname, steps, tmp_path)


def test_the_portable_editions_own_page(server, tmp_path):
    with server.new_database(extension=False) as db:
        db.execute(EDITIONS["portable"])
        pages.check_examples(server, db.info.dbname, pages.examples("docs/portable.md"), tmp_path)


def test_nulls_last_needs_no_sort(server, tmp_path):
    with server.new_database() as db:
        steps = [STEPS[0], *(each for each in STEPS if "newest_first" in each[0])]
        pages.check_examples(server, db.info.dbname, steps, tmp_path)
        db.set(enable_sort="off")
        plan = db.plan("SELECT FROM releases WHERE project = 'tz' ORDER BY parsed DESC NULLS LAST")
        assert "newest_first" in plan
        assert "Sort" not in plan


@pytest.mark.parametrize("edition", EDITIONS)
def test_names_that_are_taken(server, edition):
    with server.new_database(extension=False) as db:
        db.execute(step("CREATE FUNCTION pep440_is_prerelease"))
        db.execute("CREATE FUNCTION pep440_normalize(text) RETURNS text RETURN 'yours'")
        with pytest.raises(errors.DuplicateFunction):
            db.execute(EDITIONS[edition])
        db.execute("ALTER FUNCTION pep440_normalize RENAME TO old_normalize")
        db.execute(EDITIONS[edition])
        assert db.value("SELECT pep440_is_prerelease('not a version')") is True


PARTITIONED = """
ALTER TABLE uploads RENAME TO whole;
CREATE TABLE uploads (LIKE whole INCLUDING ALL) PARTITION BY RANGE (id);
CREATE TABLE "first part" PARTITION OF uploads FOR VALUES FROM (0) TO (15000);
CREATE TABLE rest PARTITION OF uploads DEFAULT PARTITION BY HASH (id);
CREATE TABLE even PARTITION OF rest FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE odd PARTITION OF rest FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO uploads TABLE whole"""


def psql(server, db, script, check=True):
    """As psql sends them, each statement in a transaction of its own."""
    options = ["-X", "--set=ON_ERROR_STOP=1", server.conninfo(db.info.dbname)]
    return server.tool(
        "psql", *options, input=f"SET statement_timeout = '90s';{script}", check=check
    )


def test_the_trigger_comes_after_others(server):
    with server.new_database() as db:
        db.execute("""
            CREATE TABLE uploads (version text);
            CREATE FUNCTION tidy() RETURNS trigger LANGUAGE plpgsql AS
                $$BEGIN NEW.version := replace(NEW.version, '-final', ''); RETURN NEW; END$$;
            CREATE TRIGGER update_it BEFORE INSERT ON uploads
                FOR EACH ROW EXECUTE FUNCTION tidy()""")
        psql(server, db, step("-- The trigger"))
        assert db.value(
            "INSERT INTO uploads VALUES ('1-final') RETURNING key = pep440_sort_key('1')"
        )


def test_the_trigger_does_not_come_without_its_column(server):
    with server.new_database() as db:
        db.execute("CREATE TABLE uploads (version text)")
        with db.transaction():
            db.execute("TABLE uploads")
            script = "\\unset ON_ERROR_STOP\n" + step("-- The trigger").replace("2s", "1ms")
            assert "lock timeout" in psql(server, db, script).stderr
        assert db.value("INSERT INTO uploads VALUES ('1') RETURNING version") == "1"


def test_batches_refuse_to_pass_over_hidden_rows(server):
    with server.new_database() as db:
        role = new_role(db)
        db.execute(f"""
            CREATE TABLE uploads AS SELECT '1.0' AS version, NULL::bytea AS key;
            ALTER TABLE uploads OWNER TO {role},
                ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY""")
        done = psql(server, db, f"SET ROLE {role};" + step("-- The batches"), check=False)
        assert "row-level security" in done.stderr


def test_batches_reach_a_child_table(server):
    with server.new_database() as db:
        db.execute("""
            CREATE TABLE uploads (version text, key bytea); CREATE TABLE old () INHERITS (uploads);
            INSERT INTO old SELECT '1.' || n FROM generate_series(1, 20000) AS n""")
        psql(server, db, step("-- The batches"))
        assert db.value("SELECT count(key) FROM uploads") == 20_000


@pytest.mark.parametrize(
    ("edition", "is_partitioned"), [("extension", False), ("portable", False), ("portable", True)]
)
def test_batches_under_concurrent_writes(server, edition, is_partitioned):
    versions = generate.small_versions(70, 20_000)
    stop, commits = Event(), []

    def write(name, seed):
        """Each writer has its own rows, which it locks in any order."""
        rng = random.Random(seed)
        with server.connect(name) as db:
            while not stop.is_set():
                ids = [rng.randrange(len(versions) // 2) * 2 + seed for _ in range(3)]
                with db.transaction():
                    change = "UPDATE uploads SET {} = %s WHERE id = %s"
                    db.execute(change.format("version"), [rng.choice(versions), ids[0]])
                    db.execute(change.format("project"), ["moved", ids[1]])
                    db.execute("DELETE FROM uploads WHERE id = %s", [ids[2]])
                    db.execute("INSERT INTO uploads VALUES (%s, 'new', 'trunk')", [ids[2]])
                commits.append(seed)

    with server.new_database(extension=False) as db, ThreadPoolExecutor() as pool:
        db.execute(EDITIONS[edition])
        rows = [(n, "app", version) for n, version in enumerate(versions)]
        db.load("uploads", "id int PRIMARY KEY, project text, version text", rows)
        if is_partitioned:
            db.execute(PARTITIONED)
        writers = [pool.submit(write, db.info.dbname, seed) for seed in (0, 1)]
        try:
            wait_until(lambda: commits)
            psql(server, db, step("-- The trigger"))
            before = len(commits)
            psql(server, db, step("-- The batches"))
            assert len(commits) > before
            psql(server, db, step("-- The index"))
        finally:
            stop.set()
        for writer in writers:
            writer.result()
        assert db.rows("""
            SELECT count(*), count(*) FILTER (WHERE key = pep440_sort_key(version))
            FROM uploads""") == [(len(versions), len(versions))]
        if is_partitioned:
            db.execute("CREATE INDEX ON uploads (project, key)")
        built = "SELECT count(*) FROM pg_class WHERE relkind = 'i' AND relname ~ 'project_key_idx'"
        assert db.value(built) == (3 if is_partitioned else 1)


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_latest_of_a_text_column_is_one_probe(server, edition):
    script, query = pages.step("docs/latest.md", "CREATE TABLE uploads").split("\n\n")
    with server.new_database(extension=False) as db:
        db.execute(EDITIONS[edition])
        db.execute(f"""{script}
            INSERT INTO uploads SELECT 'web', '5.0.dev' || n FROM generate_series(1, 5000) AS n;
            ANALYZE uploads""")
        assert db.value(query) == "4.10"
        assert db.buffers(query) <= 10
