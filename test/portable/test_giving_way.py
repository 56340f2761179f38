"""The scripts beside one another, and beside maintenance."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from psycopg import errors
from support.cluster import SERVERS, Cluster, wait_until
from support.editions import CLEAN_UP, MOVE_UP, PORTABLE
from support.tenants import allow_extensions, another_session, fill, functions, state

IS_BLOCKED = "SELECT pg_blocking_pids(%s) <> '{}'"


def behind(pool, db, other, script):
    """Start the script in the other session, and see it wait."""
    done = pool.submit(other.execute, script)
    wait_until(lambda: done.done() or db.admin.value(IS_BLOCKED, other.info.backend_pid))
    assert not done.done()
    return done


@pytest.mark.parametrize("isolation", ["read committed", "repeatable read"])
def test_two_loads_take_turns(server, tenant, isolation):
    allow_extensions(tenant)
    with another_session(server, tenant) as other, ThreadPoolExecutor() as pool:
        other.set(default_transaction_isolation=isolation)
        for _ in ("the first load", "another"):
            with tenant.transaction():
                tenant.execute(PORTABLE)
                second = behind(pool, tenant, other, PORTABLE)
            second.result()
        fill(tenant, "SELECT")
        assert state(other) == state(tenant)

        with tenant.transaction():
            tenant.execute(PORTABLE)
            move = behind(pool, tenant, other, MOVE_UP)
        if isolation == "repeatable read":
            assert isinstance(move.exception(), errors.SerializationFailure)
            other.execute(MOVE_UP)
        else:
            move.result()
        assert state(other) == state(tenant)


def test_a_load_behind_a_move_replaces_nothing(server, tenant):
    allow_extensions(tenant)
    tenant.execute(PORTABLE)
    with another_session(server, tenant) as other, ThreadPoolExecutor() as pool:
        other.execute("SET default_transaction_isolation = 'repeatable read'")
        with tenant.transaction():
            tenant.execute(MOVE_UP)
            load = behind(pool, tenant, other, PORTABLE)
        assert isinstance(load.exception(), errors.DuplicateFunction)


def test_beside_reindex_concurrently(server, tenant):
    """The REINDEX waits for the script's snapshot, so any wait for it is a deadlock."""
    allow_extensions(tenant)
    fill(tenant)
    tenant.set(lock_timeout="7s")
    with another_session(server, tenant) as other, ThreadPoolExecutor() as pool:
        for script in (MOVE_UP, CLEAN_UP):
            before = functions(tenant)
            with tenant.transaction(force_rollback=True):
                tenant.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT")
                reindex = behind(pool, tenant, other, "REINDEX INDEX CONCURRENTLY by_expression")
                with pytest.raises(errors.LockNotAvailable) as refusal:
                    tenant.execute(script)
            reindex.result()
            assert "by_expression" in str(refusal.value)
            assert f"in process {other.info.backend_pid}" in str(refusal.value)
            assert functions(tenant) == before
            with tenant.transaction():
                tenant.execute(script)
                assert tenant.value("SHOW lock_timeout") == "7s"
        assert state(other) == state(tenant)


def test_a_temporary_index_of_another_session(server, tenant):
    allow_extensions(tenant)
    tenant.admin.execute(f"GRANT TEMPORARY ON DATABASE {tenant.info.dbname} TO PUBLIC")
    tenant.execute(PORTABLE)
    table = "CREATE TEMP TABLE t (v text); CREATE UNIQUE INDEX ON t (pep440_sort_key(v))"
    upsert = "INSERT INTO t VALUES ('1a') ON CONFLICT (pep440_sort_key(v)) DO NOTHING"
    with another_session(server, tenant) as other:
        for db in (tenant, other):
            db.execute(f"{table}; {upsert}")
        with pytest.raises(errors.ObjectInUse, match="ON CONFLICT would fail"):
            tenant.execute(MOVE_UP)
        other.execute("DROP TABLE t")
    tenant.execute(MOVE_UP)
    tenant.execute(upsert)


def test_a_lock_of_no_session_and_one_of_autovacuum():
    """A prepared transaction is not waited for.  Autovacuum is, since it gives way."""
    slow = {"autovacuum_vacuum_cost_delay": 100, "autovacuum_vacuum_cost_limit": 1}
    settings = {"autovacuum_naptime": 1, "deadlock_timeout": 200, "max_prepared_transactions": 1}
    with Cluster(SERVERS[0], **slow, **settings) as cluster:
        db = cluster.new_database(extension=False)
        db.execute(PORTABLE)
        db.execute("""
            CREATE TABLE t (v text) PARTITION BY RANGE (pep440_sort_key(v));
            CREATE TABLE part PARTITION OF t DEFAULT""")
        db.execute("BEGIN; LOCK part IN SHARE MODE; PREPARE TRANSACTION 'held'")
        with pytest.raises(errors.LockNotAvailable, match="at work on public.part"):
            db.execute(MOVE_UP)
        db.execute("ROLLBACK PREPARED 'held'")

        db.execute("INSERT INTO t SELECT '1.0' FROM generate_series(1, 30000)")
        db.execute("SELECT pg_stat_force_next_flush()")
        held = "SELECT count(*) FROM pg_locks WHERE relation = 'part'::regclass"
        wait_until(lambda: db.value(held))
        db.execute(MOVE_UP)
        db.close()
