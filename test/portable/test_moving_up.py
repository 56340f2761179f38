"""Moving up to the extension, from either edition, while other sessions work."""

import contextlib
from concurrent.futures import ThreadPoolExecutor

import pytest
from psycopg import errors
from support import editions
from support.cluster import wait_until
from support.editions import CLEAN_UP, MOVE_UP, PORTABLE
from support.tenants import (
    AFFECTED,
    HOME,
    allow_extensions,
    another_session,
    check_indexes,
    dump_and_restore,
    files,
    fill,
    functions,
    new_role,
    notices,
    state,
)

IN_USE = [
    f"portable_pep440_{name}"
    for name in ("is_valid", "key_is_prerelease", "key_matches", "normalize", "sort_key")
]


def edition(release):
    return PORTABLE if release == "today" else editions.of(release)


@pytest.mark.parametrize("elsewhere", [False, True], ids=["same schema", "another schema"])
@pytest.mark.parametrize("release", ["today", *editions.RELEASED])
def test_moving_up(server, tenant, release, elsewhere):
    fill(tenant, edition(release))
    tenant.execute("CREATE FUNCTION _pep440_mine() RETURNS int RETURN 1")
    before = state(tenant), files(tenant)
    offered = [name for name in functions(tenant) if name.startswith("pep440")]
    with pytest.raises(errors.InsufficientPrivilege):
        tenant.execute(MOVE_UP)
    with pytest.raises(errors.ObjectNotInPrerequisiteState, match="still uses"):
        tenant.execute(CLEAN_UP)
    assert state(tenant) == before[0]

    allow_extensions(tenant)
    if elsewhere:
        tenant.admin.execute("CREATE EXTENSION pep440")
    with another_session(server, tenant) as other:
        state(other)
        with tenant.transaction(), notices(tenant) as messages:
            tenant.execute(MOVE_UP)
            assert messages == []
            tenant.admin.execute("SET lock_timeout = '5s'")
            tenant.admin.execute(f"INSERT INTO {HOME}.releases VALUES ('nightly')")
        assert (state(other), files(other)) == before
        assert "_pep440" not in other.plan(
            "SELECT pep440_key_matches(pep440_sort_key(version), normal) FROM releases", "VERBOSE"
        )
        with pytest.raises(errors.DuplicateFunction):
            tenant.execute(PORTABLE)

        tenant.execute(CLEAN_UP)
        assert functions(tenant) == ["_pep440_mine", *(offered if elsewhere else IN_USE)]
        other.execute("INSERT INTO releases VALUES ('V1.1.7')")
        assert other.value("SELECT normal FROM releases WHERE version = 'V1.1.7'") == "1.1.7"
        check_indexes(tenant.admin)


KEYED = """
CREATE TABLE plain (v text); CREATE UNIQUE INDEX once ON plain (pep440_sort_key(v));
CREATE TABLE hashed (n int DEFAULT 0, v text) PARTITION BY HASH (n);
CREATE TABLE bucket PARTITION OF hashed FOR VALUES WITH (MODULUS 1, REMAINDER 0);
CREATE UNIQUE INDEX ON hashed (n, pep440_sort_key(v));
CREATE TABLE ranged (v text) PARTITION BY RANGE (pep440_sort_key(v));
CREATE TABLE early PARTITION OF ranged FOR VALUES FROM (MINVALUE) TO (pep440_sort_key('2'))"""
UPSERTS = """
INSERT INTO plain VALUES ('1a') ON CONFLICT (pep440_sort_key(v)) DO NOTHING;
INSERT INTO hashed VALUES (0, '1a') ON CONFLICT (n, pep440_sort_key(v)) DO NOTHING;
INSERT INTO ranged VALUES ('1a'); INSERT INTO early VALUES ('1a')"""


@pytest.mark.parametrize("release", ["today", *editions.RELEASED])
def test_an_idle_session_goes_on_with_keys_and_partitions(server, tenant, release):
    allow_extensions(tenant)
    tenant.execute(edition(release))
    tenant.execute(KEYED)
    before = files(tenant)
    with another_session(server, tenant) as other:
        for script in ("SELECT", PORTABLE, MOVE_UP, CLEAN_UP):
            tenant.execute(script)
            other.execute(UPSERTS)
    assert tenant.column("TABLE plain UNION ALL SELECT v FROM hashed") == ["1a", "1a"]
    assert files(tenant) == before


def test_indexes_of_another_role(server, tenant):
    allow_extensions(tenant)
    app = new_role(tenant.admin)
    tenant.execute(PORTABLE)
    tenant.admin.execute(f"GRANT USAGE, CREATE ON SCHEMA {HOME} TO {app}")
    with server.connect(tenant.info.dbname, app) as other:
        other.execute(f"SET search_path = {HOME}; {KEYED}; {UPSERTS}")
        with pytest.raises(errors.ObjectInUse, match="ON CONFLICT would fail"):
            tenant.execute(MOVE_UP)

        other.execute("""
            DROP TABLE hashed; DROP INDEX once;
            CREATE INDEX by_key ON plain (pep440_sort_key(v)); INSERT INTO plain VALUES ('2')""")
        with notices(tenant) as messages:
            tenant.execute(MOVE_UP)
            tenant.execute(CLEAN_UP)
        assert messages[0].startswith("until they reconnect")
        assert messages[1].startswith("nothing is dropped yet")
        assert all(name in messages[0] for name in ("by_key", "ranged", "early"))
        writes = "INSERT INTO plain VALUES ('3'); INSERT INTO ranged VALUES ('1')"
        other.execute(writes)

        tenant.admin.execute(f"GRANT {app} TO {tenant.info.user}")
        tenant.execute(CLEAN_UP)
        assert functions(tenant) == ["portable_pep440_sort_key"]
        other.execute(writes)


def test_key_ranges_move_up(server, tenant):
    fill(tenant)
    tenant.execute(AFFECTED)
    before = sorted(tenant.column("TABLE affected"))
    assert {"1.1.3", "trunk"} <= set(before)
    tenant.admin.execute("CREATE EXTENSION pep440 VERSION '1.2'")
    with pytest.raises(errors.ObjectNotInPrerequisiteState, match="needs 1.3 or later"):
        tenant.execute(MOVE_UP)
    tenant.admin.execute("ALTER EXTENSION pep440 UPDATE")
    tenant.execute(MOVE_UP)
    tenant.execute(CLEAN_UP)
    assert "Function Scan on pep440_osv_key_ranges" in tenant.plan("TABLE affected")
    with dump_and_restore(server, tenant) as restored:
        assert sorted(restored.column("TABLE affected")) == before
        assert state(restored) == state(tenant)


@pytest.mark.parametrize("release", editions.RELEASED)
def test_a_database_that_a_release_moved(tenant, release):
    fill(tenant, editions.of(release))
    before = state(tenant), files(tenant)
    allow_extensions(tenant)
    creation = "CREATE EXTENSION pep440"
    script = editions.of(release, "pep440_move_up.sql")
    tenant.execute(script.replace(creation, f"{creation} VERSION ''{release}''"))
    assert tenant.value("SELECT extversion FROM pg_extension WHERE extname = 'pep440'") == release
    tenant.execute("ALTER EXTENSION pep440 UPDATE")
    assert (state(tenant), files(tenant)) == before
    check_indexes(tenant.admin)

    tenant.execute("DROP TABLE releases CASCADE")
    tenant.execute(CLEAN_UP)
    tenant.execute("DROP EXTENSION pep440")
    assert functions(tenant) == []


# It stops after the first row, while the lock is held.  The others take new paths.
SLOW_ROWS = """
SELECT v FROM (VALUES ('1.0', 1), ('1.0rc1', 2), ('trunk', 3), ('V2+x', 4)) AS t (v, n),
              pg_advisory_xact_lock(n)"""
SLOW = {
    "writing": f"INSERT INTO releases {SLOW_ROWS} RETURNING version",
    "reading": f"""
        SELECT v FROM ({SLOW_ROWS}) AS s
        WHERE pep440_key_matches(pep440_sort_key(v), '!=' || length(v)) = pep440_is_valid(v)
          AND pep440_specifier_is_valid('===' || v)""",
}
IS_WAITING = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'"


@contextlib.contextmanager
def under_way(tenant, other, statement):
    """The other session's statement is stopped halfway, until the end of the block."""
    with ThreadPoolExecutor() as pool:
        tenant.admin.execute("SELECT pg_advisory_lock(2)")
        result = pool.submit(other.column, statement)
        try:
            wait_until(lambda: tenant.value("SELECT count(*) FROM pg_locks WHERE NOT granted"))
            yield
        finally:
            tenant.admin.execute("SELECT pg_advisory_unlock_all()")
        assert result.result() == ["1.0", "1.0rc1", "trunk", "V2+x"]


@pytest.mark.parametrize("work", SLOW)
def test_a_statement_under_way_goes_on(server, tenant, work):
    fill(tenant)
    allow_extensions(tenant)
    with another_session(server, tenant) as other:
        with under_way(tenant, other, SLOW[work]):
            tenant.execute(MOVE_UP)
            with pytest.raises(errors.ObjectInUse, match="still open"):
                tenant.execute(CLEAN_UP)
        tenant.execute(CLEAN_UP)
        other.execute(SLOW["writing"])
        assert state(other) == state(tenant)


@pytest.mark.parametrize(
    ("script", "work"), [(MOVE_UP, "reading"), (PORTABLE, "writing")], ids=["move up", "load"]
)
def test_a_statement_under_1_1_is_waited_for(server, tenant, script, work):
    fill(tenant, editions.of("1.1"))
    allow_extensions(tenant)
    with another_session(server, tenant) as other, ThreadPoolExecutor() as pool:
        with under_way(tenant, other, SLOW[work]):
            if work == "writing":
                with pytest.raises(errors.ObjectInUse, match="is writing"):
                    tenant.execute(script.replace("10 seconds", "0 seconds"))
            done = pool.submit(tenant.execute, script)
            wait_until(lambda: tenant.admin.value(IS_WAITING))
            tenant.admin.execute(f"INSERT INTO {HOME}.releases VALUES ('nightly')")
        done.result()


def test_a_cursor_under_1_1_is_waited_for(server, tenant):
    tenant.execute(editions.of("1.1"))
    allow_extensions(tenant)
    with another_session(server, tenant) as other, ThreadPoolExecutor() as pool:
        with other.transaction():
            other.execute("""
                DECLARE keys CURSOR FOR
                SELECT pep440_sort_key(n || 'a1') FROM generate_series(1, 3) n;
                FETCH keys""")
            done = pool.submit(tenant.execute, MOVE_UP)
            wait_until(lambda: tenant.admin.value(IS_WAITING))
            other.execute("SELECT FROM pg_class")
            assert len(other.rows("FETCH ALL keys")) == 2
        done.result()


@pytest.mark.parametrize("release", ["today", *editions.RELEASED])
def test_an_open_transaction_goes_on(server, tenant, release):
    fill(tenant, edition(release))
    allow_extensions(tenant)
    insert = """INSERT INTO releases SELECT v FROM unnest(%s::text[]) AS v
                WHERE pep440_key_matches(pep440_sort_key(v), %s) RETURNING normal"""
    with another_session(server, tenant) as other, other.transaction():
        other.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        other.execute(insert, [["1.0"], ">0"], prepare=True)
        with notices(tenant) as messages:
            tenant.execute(MOVE_UP.replace("10 seconds", "0 seconds"))
        assert any("still open" in text for text in messages) == (release == "1.1")
        with pytest.raises(errors.ObjectInUse, match="still open"):
            tenant.execute(CLEAN_UP)
        for prepare in (True, False):
            rows = other.execute(insert, [["1.0", "V1RC1", "x", "3+A"], "!=2"], prepare=prepare)
            assert rows.fetchall() == [("1.0",), ("1rc1",), ("3+a",)]
    check_indexes(tenant.admin)
