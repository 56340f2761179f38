"""Memory stays flat and within its stated limit, and long work can be cancelled."""

import contextlib
import os
import signal
import threading

import pytest
from psycopg import errors
from support import limits
from support.cluster import SERVERS, Cluster

ROWS = 1_000_000

# A column of each type.  It alternates, so that no function can reuse its last answer.
COLUMNS = {
    "pep440": "(ARRAY['1.4.2', '2.0rc1'])[n % 2 + 1]",
    "pep440_specifier": "(ARRAY['>=1,<3', '!=2.*'])[n % 2 + 1]",
    "text": "(ARRAY['1.4.2', '2.0rc1'])[n % 2 + 1]",
    "integer": "n % 2 + 1",
    "bigint": "n",
    "boolean": "n % 2 = 0",
    "bytea": "pep440_sort_key((n % 2)::text)",
    "pep440range": "pep440range('1', '2')",
    "pep440multirange": "pep440multirange(pep440range('1', (2 + n % 2)::text::pep440))",
    "jsonb": "jsonb_build_object('versions', ARRAY[(n % 2)::text], 'os_name', (n % 2)::text)",
}

# The arguments of those that take more than any value of their types.
ARGUMENTS = {
    "pep440_environment": "c_pep440, 'win32'",
    "pep440_filename": "'a-' || c_text || '-py2.py3-none-any.whl'",
    "pep440_filename_try": "'a-' || c_text || '.zip', 'a'",
    "pep440_from_parts": "ARRAY[c_integer], 1, 'a', 1, 1, 1, c_text",
    "pep440_in": "c_text::cstring",
    "pep440_key_matches": "c_bytea, '>=' || c_text",
    "pep440_legacy_key": "c_text, 'setuptools'",
    "pep440_marker_matches": "format('(extra == %L)', c_text), c_jsonb, ARRAY[c_text]",
    "pep440_marker_extras": "format('extra == %L', c_text)",
    "pep440_marker_possible": "format('sys_platform == %L', c_text), c_jsonb, ARRAY[c_text]",
    "pep440_markers_overlap": "format('os_name != %L', c_text), 'os_name in sys_platform'",
    "pep440_requirement_suggest": "'a=>' || c_text",
    "pep440_requirement": "'a[b]>=' || c_text",
    "pep440_requirement_try": "'a[b]>=' || c_text",
    "pep440_specifier_from_text": "'>=' || c_text",
    "pep440_specifier_in": "('>=' || c_text)::cstring",
    "pep440_specifier_suggest": "'=>' || c_text",
    "pep440_specifier_translate": "'^' || c_text, 'poetry'",
    "pep440_suggest": "c_text || '-final'",
    "pep440_tag_rank": "ARRAY[c_text], ARRAY[n::text]",
    "pep440_tags": "c_pep440, 'win32'",
    "pep440_translate": "c_text, 'git'",
}

# These run queries or DDL of their own, which a million times would take hours.
SLOW = {
    "pep440_audit": "'few', 'c_integer', CASE WHEN n > 0 THEN 'c_text'::name END",
    "pep440_set_schema": "CASE WHEN n > 0 THEN 'public'::name END",
}

# The server makes the range constructors.  Functions of "internal" run within the aggregates,
# or once for a plan or an index page.
FUNCTIONS = """
SELECT proname, prokind = 'a', proretset, string_to_array(oidvectortypes(proargtypes), ', ')
FROM pg_proc p JOIN pg_depend ON (classid, objid, deptype) = (p.tableoid, p.oid, 'e')
WHERE 'internal'::regtype <> ALL (proargtypes) AND proname !~ '^pep440(multi)?range$'
  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'pep440')"""


@pytest.fixture(scope="module")
def cluster():
    with Cluster(SERVERS[0]) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def db(cluster):
    with cluster.new_database() as db:
        columns = ", ".join(f"({value})::{kind} AS c_{kind}" for kind, value in COLUMNS.items())
        db.execute(f"""
            CREATE UNLOGGED TABLE t AS SELECT n, {columns} FROM generate_series(1, {ROWS}) AS n;
            CREATE TABLE few AS TABLE t LIMIT 2;
            CREATE FUNCTION used() RETURNS numeric VOLATILE LANGUAGE sql
                AS 'SELECT sum(total_bytes) FROM pg_backend_memory_contexts';
            SET synchronize_seqscans = off;
            SELECT used()""")
        yield db


def growth(db, call, is_set=False, rows=ROWS):
    """Of the backend's memory, from early in one query to its last row."""
    samples = f"array_agg(used()) FILTER (WHERE n IN (100, {rows}))"
    source = f"(TABLE t LIMIT {rows}) AS t" + f", {call}" * is_set
    result = "count(*)" if is_set else call
    [(_, used)] = db.rows(f"SELECT ({result})::text, {samples} FROM {source}")
    return used[-1] - used[0]


def test_memory_stays_flat(db):
    grown = {}
    for name, is_aggregate, is_set, types in db.rows(FUNCTIONS):
        arguments = (ARGUMENTS | SLOW).get(name) or ", ".join(f"c_{kind}" for kind in types)
        call = f"{name}({arguments})"
        call = call if is_aggregate or is_set else f"count({call})"
        grown[call] = growth(db, call, is_set, 2000 if name in SLOW else ROWS)
    assert len(grown) > 75
    assert {call: size for call, size in grown.items() if size > 200_000} == {}


def test_the_measure_sees_growth(db):
    assert growth(db, "cardinality(array_agg(c_pep440))") > ROWS


HOLES = ",".join(f"!={n}" for n in range(1, 2481))

# Each would run for minutes at the least.
LONG_WORK = {
    "our estimator": "EXPLAIN SELECT FROM wide WHERE v <@ ANY (array_fill({holes}, '{{2000}}'))",
    "the stock one": "EXPLAIN SELECT FROM wide WHERE s && ANY (array_fill({holes}, '{{2000}}'))",
    "a marker for many extras": """SELECT pep440_marker_matches(
        repeat('extra == "" or ', 15000) || 'extra == ""', '{{}}',
        array_fill('a'::text, '{{999999}}'))""",
    "a search in a long value": """SELECT pep440_marker_matches(
        format('"%sb" in os_name', repeat('a', 200000)),
        jsonb_build_object('os_name', repeat('a', 20000000)))""",
}


@contextlib.contextmanager
def ended_after(db, seconds):
    timer = threading.Timer(seconds, os.kill, [db.info.backend_pid, signal.SIGKILL])
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


@pytest.mark.parametrize("work", LONG_WORK)
def test_cancel(db, work):
    """A backend that ignored the cancel would outlast the test's patience, and be ended."""
    with db.transaction(force_rollback=True):
        db.execute("""
            CREATE TABLE wide AS
            SELECT n::text::pep440 AS v, ('==' || n)::pep440_specifier AS s
            FROM generate_series(2000, 22000) AS n;
            SET LOCAL default_statistics_target = 10000;
            ANALYZE wide;
            SET LOCAL statement_timeout = '500ms'""")
        query = LONG_WORK[work].format(holes=f"'{HOLES}'::pep440_specifier")
        with ended_after(db, seconds=20), pytest.raises(errors.QueryCanceled):
            db.execute(query)


# Between them, these reach each sort and each long loop.
CANCELLED = {"long versions", "long events", "exceptions", "a multirange", "a key"}


@pytest.mark.parametrize("name", limits.INPUTS)
def test_at_the_size_limit(cluster, db, name):
    """The bounds are those of "Limits" in docs/reference.md."""
    value, versions, calls = limits.INPUTS[name]
    size = limits.store(db, value)
    for call in calls:
        with cluster.connect(db.info.dbname) as new:
            seconds, memory = limits.spent(new, call)
            assert memory <= 10 * size + 400 * versions + 2**20, call

            # The server reads the input in the first part, with checks of its own.  Noise
            # only ever adds to a delay, so one short one shows that there is a check.
            for share in (0.35, 0.6, 0.85) if name in CANCELLED else ():
                delays = (limits.cancel_delay(new, call, share * seconds) for _ in range(5))
                assert any(delay <= max(seconds / 10, 0.02) for delay in delays), (call, share)
