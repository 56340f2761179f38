"""The steps of docs/migration.md."""

import random
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from psycopg import errors
from support import generate, pages
from support.cluster import wait_until
from support.editions import EDITIONS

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


@pytest.mark.parametrize("edition", EDITIONS)
def test_batches_under_concurrent_writes(server, edition):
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
        writers = [pool.submit(write, db.info.dbname, seed) for seed in (0, 1)]
        try:
            wait_until(lambda: commits)
            # As psql sends them, each in a transaction of its own.
            server.tool(
                "psql",
                "-X",
                "--set=ON_ERROR_STOP=1",
                server.conninfo(db.info.dbname),
                input=step("-- The trigger"),
            )
            before = len(commits)
            db.execute(step("-- The batches"))
            assert len(commits) > before
            db.execute(step("-- The index"))
        finally:
            stop.set()
        for writer in writers:
            writer.result()
        assert db.rows("""
            SELECT count(*), count(*) FILTER (WHERE key = pep440_sort_key(version))
            FROM uploads""") == [(len(versions), len(versions))]
