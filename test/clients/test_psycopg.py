"""psycopg 3."""

import asyncio

import psycopg
import pytest
from clients.samples import ONE, TWO
from packaging.specifiers import SpecifierSet
from packaging.version import InvalidVersion, Version
from pg_pep440 import MissingExtensionError
from pg_pep440.psycopg import register, register_async
from psycopg.rows import dict_row
from psycopg.types.multirange import Multirange
from psycopg.types.range import Range
from psycopg_pool import ConnectionPool

from clients import samples

ROWS = samples.rows(Range, Range(empty=True), Multirange)
ROWS[0] = (*ROWS[0][:-1], [ROWS[0][3]])


@pytest.fixture
def conn(server, installed):
    with psycopg.connect(server.conninfo(installed)) as connection:
        register(connection)
        yield connection


def assert_holds_the_rows(conn):
    for binary in (False, True):
        found = conn.execute("TABLE t", binary=binary).fetchall()
        assert found == ROWS
        assert repr(found[0][:2]) == repr(ROWS[0][:2])


@pytest.mark.parametrize("placeholder", ["%s", "%t", "%b"])
def test_parameters_and_results(conn, placeholder):
    for row in ROWS:
        conn.execute(f"INSERT INTO t VALUES ({', '.join([placeholder] * 8)})", row)
    assert_holds_the_rows(conn)


def test_client_side_binding(conn):
    """The name of a type becomes part of the query."""
    psycopg.ClientCursor(conn).executemany(f"INSERT INTO t VALUES ({', '.join(['%s'] * 8)})", ROWS)
    assert_holds_the_rows(conn)


@pytest.mark.parametrize("form", ["text", "binary"])
def test_copy(conn, form):
    with conn.cursor().copy(f"COPY t FROM STDIN (FORMAT {form})") as copy:
        copy.set_types(samples.COLUMNS)
        for row in ROWS:
            copy.write_row(row)
    assert_holds_the_rows(conn)
    with conn.cursor().copy(f"COPY t TO STDOUT (FORMAT {form})") as copy:
        copy.set_types(samples.COLUMNS)
        assert list(copy.rows()) == ROWS


def test_str_is_accepted(conn):
    conn.execute("INSERT INTO t (v, s, vs) VALUES (%s, %s, %s)", ["V1.0", ">= 1", ["1.0"]])
    with conn.cursor().copy("COPY t (v, s, vs) FROM STDIN (FORMAT binary)") as copy:
        copy.set_types(["pep440", "pep440_specifier", "pep440[]"])
        copy.write_row(["V1.0", ">= 1", ["1.0"]])
    assert (
        conn.execute("SELECT v, s, vs FROM t").fetchall() == [(ONE, SpecifierSet(">=1"), [ONE])] * 2
    )


def test_any(server, db):
    with psycopg.connect(server.conninfo(db.info.dbname)) as conn:
        register(conn)
        for wanted, expected in [([TWO, Version("1")], True), ([TWO], False), ([], False)]:
            assert conn.execute("SELECT %s = ANY (%s)", [ONE, wanted]).fetchone() == (expected,)


def test_a_row_in_binary(conn):
    [row] = conn.execute("SELECT split('a[b]>=1')", binary=True).fetchone()
    assert row == ("a", ["b"], SpecifierSet(">=1"), None, None)


def test_an_oversized_version_is_not_sent(conn):
    with pytest.raises(InvalidVersion, match="longer than 1024"):
        conn.execute("SELECT %s", [Version("1" * 1025)])
    assert conn.execute("SELECT %s", [ONE]).fetchone() == (ONE,)


@pytest.mark.parametrize("encoding", ["UTF8", "SQL_ASCII"])
def test_async_with_other_settings(server, installed, encoding):
    async def main():
        options = {"row_factory": dict_row, "client_encoding": encoding}
        async with await psycopg.AsyncConnection.connect(
            server.conninfo(installed), **options
        ) as c:
            await register_async(c)
            assert c.info.transaction_status == psycopg.pq.TransactionStatus.IDLE
            return await (await c.execute("SELECT %s AS v", [[TWO]], binary=True)).fetchone()

    assert asyncio.run(main()) == {"v": [TWO]}


def test_as_a_pools_configure(server, installed):
    pool = ConnectionPool(server.conninfo(installed), min_size=1, configure=register, open=False)
    with pool, pool.connection() as conn:
        assert conn.execute("SELECT %s", [[ONE]]).fetchone() == ([ONE],)


def test_without_the_extension(server):
    with psycopg.connect(server.conninfo()) as conn:
        with pytest.raises(MissingExtensionError, match='run "CREATE EXTENSION pep440"'):
            register(conn)
        assert conn.info.transaction_status == psycopg.pq.TransactionStatus.IDLE
