"""What docs/tools.md says of the tools that it marks as run by CI.  JDBC is in docs/."""

import sys
from contextlib import closing
from urllib.parse import quote

import polars
import psycopg2
import pyarrow
import pytest
import sqlglot
from adbc_driver_postgresql import dbapi
from support import pages
from support.cluster import run

PAGE = "docs/tools.md"
AS_TEXT = "SELECT version::text FROM versions ORDER BY versions.version"


@pytest.fixture
def db(server):
    """With the page's table.  Other connections must see it, so nothing is rolled back."""
    with server.new_database() as db:
        db.execute(pages.step(PAGE, "CREATE TABLE"))
        yield db


@pytest.fixture
def url(server, db):
    host = quote(str(server.directory), safe="")
    return f"postgresql://postgres@{host}:{server.port}/{db.info.dbname}"


@pytest.fixture
def adbc(url):
    with dbapi.connect(url, autocommit=True) as conn, conn.cursor() as cursor:
        yield cursor


def test_the_page_loads_with_adbc(server, db):
    [(code, _)] = pages.examples(PAGE, "python")
    run(sys.executable, "-c", code, env=server.environment(db.info.dbname))
    assert db.column(AS_TEXT) == ["1.9", "1.10", "2.0rc1"]


def test_adbc_loads_both_types(db, adbc):
    db.execute("CREATE TABLE t (v pep440, s pep440_specifier)")
    rows = {"v": ["V1.0", None, " 1!2"], "s": [">= 1, <2", "", None]}
    assert adbc.adbc_ingest("t", pyarrow.table(rows), mode="append") == 3
    assert db.rows("TABLE t") == [("1.0", ">=1,<2"), (None, ""), ("1!2", None)]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (["3", "trunk"], 'invalid input syntax for type pep440: "trunk"'),
        (["3", ""], 'invalid input syntax for type pep440: ""'),
        ([2024], "unsupported pep440 binary format 0"),
        ([2.0], "invalid byte sequence"),
    ],
)
def test_adbc_loads_nothing_beside_a_bad_value(db, adbc, values, message):
    with pytest.raises(dbapi.DataError, match=message):
        adbc.adbc_ingest("versions", pyarrow.table({"version": values}), mode="append")
    assert db.column(AS_TEXT) == ["1.9", "1.10"]


def test_adbc_reads_bytes_unless_cast(adbc):
    adbc.execute("SELECT version FROM versions ORDER BY version")
    assert adbc.fetchall() == [(b"\x011.9",), (b"\x011.10",)]
    adbc.execute(AS_TEXT)
    assert adbc.fetchall() == [("1.9",), ("1.10",)]


def test_adbc_parameters_need_a_cast(adbc):
    query = "SELECT version::text FROM versions WHERE version <@ $1"
    with pytest.raises(dbapi.ProgrammingError, match="operator does not exist"):
        adbc.execute(query, [">1.9"])
    adbc.execute(f"{query}::pep440_specifier", [">1.9"])
    assert adbc.fetchall() == [("1.10",)]


def test_connectorx_needs_a_cast(url):
    # A panic in Rust is a BaseException of a class that cannot be imported.
    with pytest.raises(BaseException, match="not implemented: pep440"):
        polars.read_database_uri("SELECT version FROM versions", url)
    assert polars.read_database_uri(AS_TEXT, url)["version"].to_list() == ["1.9", "1.10"]


def test_another_program_sorts_by_the_key(url):
    query = "SELECT version::text, pep440_sort_key(version::text) AS key FROM versions"
    frame = polars.read_database_uri(query, url)
    assert frame.sort("version")["version"].to_list() == ["1.10", "1.9"]
    assert frame.sort("key")["version"].to_list() == ["1.9", "1.10"]


def test_order_by_prefers_the_output_column(db):
    assert db.column("SELECT version::text FROM versions ORDER BY version") == ["1.10", "1.9"]


def test_psycopg2_reads_an_array_as_a_string_unless_cast(url):
    array = "array_agg(version ORDER BY version)"
    with closing(psycopg2.connect(url)) as conn, conn.cursor() as cursor:
        cursor.execute(f"SELECT {array}, {array}::text[] FROM versions")
        assert cursor.fetchall() == [("{1.9,1.10}", ["1.9", "1.10"])]


def through_sqlglot(query, dialect="postgres"):
    return sqlglot.transpile(query, read=dialect, write=dialect)[0]


@pytest.mark.parametrize(
    ("left", "operator", "right"),
    [
        ("'1.10'::pep440", "~=", "'1.9'"),
        ("'>2'::pep440_specifier", "<<=", "'>1'"),
        ("'>1'::pep440_specifier", ">>=", "'>2'"),
    ],
)
def test_sqlglot_needs_some_operators_spelled_out(db, left, operator, right):
    with pytest.raises(sqlglot.ParseError):
        through_sqlglot(f"SELECT {left} {operator} {right}")
    assert db.value(through_sqlglot(f"SELECT {left} OPERATOR(public.{operator}) {right}")) is True


def test_sqlglot_needs_the_dialect(db):
    query = "SELECT version FROM versions WHERE version <@ '>1.9'"
    assert "< @" in through_sqlglot(query, dialect=None)
    assert db.column(through_sqlglot(query)) == ["1.10"]
