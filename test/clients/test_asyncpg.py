"""asyncpg."""

import asyncio

import asyncpg
import pytest
from clients.samples import ONE
from packaging.specifiers import SpecifierSet
from pg_pep440 import MissingExtensionError
from pg_pep440.asyncpg import register

from clients import samples

ROWS = samples.rows(asyncpg.Range, asyncpg.Range(empty=True), list)


@pytest.fixture
def in_pool(server, installed):
    """Runs a coroutine function on a pool whose init is register."""

    async def main(work, database):
        options = {"host": str(server.directory), "user": "postgres", "database": database}
        async with asyncpg.create_pool(min_size=1, init=register, **options) as pool:
            return await work(pool)

    return lambda work, database=installed: asyncio.run(main(work, database))


async def insert(pool):
    await pool.executemany("INSERT INTO t VALUES ($1, $2, $3, $4, $5, $6, $7, $8)", ROWS)


@pytest.mark.parametrize(
    "write",
    [insert, lambda pool: pool.copy_records_to_table("t", records=ROWS)],
    ids=["parameters", "copy"],
)
def test_both_ways(in_pool, write):
    in_pool(write)
    assert [tuple(row) for row in in_pool(lambda pool: pool.fetch("TABLE t"))] == ROWS
    assert in_pool(lambda pool: pool.fetchval("SELECT array_agg(array_dims(ss)) FROM t")) == [
        "[1:4]",
        None,
        "[1:2][1:1]",
        "[1:1]",
    ]


def test_str_is_accepted(in_pool):
    query = "INSERT INTO t (v, r, ss) VALUES ($1, $2, $3) RETURNING v, r, ss"
    row = in_pool(lambda pool: pool.fetchrow(query, "V1", asyncpg.Range("1", None), (">1",)))
    assert tuple(row) == (ONE, asyncpg.Range(ONE, None), [SpecifierSet(">1")])


def test_the_row_of_a_requirement(in_pool):
    row = in_pool(lambda pool: pool.fetchval("SELECT split($1)", "a[b]>=1"))
    assert tuple(row) == ("a", ["b"], SpecifierSet(">=1"), None, None)


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("v", "1.0\xa0", "Invalid version"),
        ("s", "===é", "Invalid specifier"),
        ("ss", ">1", "expected a list"),
        ("ss", [[">1"], ">1"], "same length"),
    ],
)
def test_bad_values(in_pool, column, value, message):
    with pytest.raises(asyncpg.DataError, match=message):
        in_pool(lambda pool: pool.execute(f"INSERT INTO t ({column}) VALUES ($1)", value))


def test_without_the_extension(in_pool):
    with pytest.raises(MissingExtensionError, match='run "CREATE EXTENSION pep440"'):
        in_pool(insert, "postgres")
