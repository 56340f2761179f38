"""Dumps and pg_upgrade create each function before anything that needs it."""

import re

import pytest
from support import editions
from support.cluster import SERVERS, Cluster
from support.editions import PORTABLE
from support.tenants import AFFECTED, HOME, dump_and_restore, fill, state
from support.upgrade import pg_upgrade

# Creating this table runs the functions.  The one in "api" pulls it to the front of a dump.
EARLY_TABLE = r"""
CREATE TABLE releases (
    version text,
    modern boolean GENERATED ALWAYS AS (pep440_key_matches(pep440_sort_key(version), '>=2')) STORED,
    early boolean GENERATED ALWAYS AS (pep440_sort_key(version) < pep440_sort_key('1.0RC1')) STORED,
    normal text GENERATED ALWAYS AS (pep440_normalize(version)) STORED);
INSERT INTO releases VALUES ('1.0'), (E'2.0\r');
CREATE SCHEMA api;
CREATE FUNCTION api.all_releases() RETURNS SETOF releases LANGUAGE sql AS 'TABLE public.releases'"""
ROWS = [("1.0", False, False, "1.0"), ("2.0\r", True, False, "2.0")]

DEPENDENCIES = """
SELECT p.proname, p.prosrc, ARRAY(
    SELECT q.proname::text
    FROM pg_depend JOIN pg_proc q ON (q.tableoid, q.oid) = (refclassid, refobjid)
    WHERE (classid, objid) = (p.tableoid, p.oid))
FROM pg_proc p WHERE p.oid >= 16384"""


def reachable(name, edges):
    found, waiting = set(), [name]
    while waiting:
        new = set(edges.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


def undeclared(db):
    """What a function for users may call, and pg_dump does not know that it needs."""
    rows = db.rows(DEPENDENCIES)
    declared = {name: needs for name, _, needs in rows}
    called = {name: needs + re.findall(r"\w*pep440_\w+", source) for name, source, needs in rows}
    return {
        (name, callee)
        for name in declared
        if not name.startswith("_")
        for callee in reachable(name, called) - reachable(name, declared)
    }


def test_every_call_is_a_dependency(empty):
    empty.execute(PORTABLE)
    assert undeclared(empty) == set()


@pytest.mark.parametrize(
    ("right", "wrong", "missing"),
    [
        (
            "true OR _pep440_needs() THEN _pep440_sort_key(",
            "true THEN _pep440_sort_key(",
            ("pep440_sort_key", "_pep440_any_key"),
        ),
        (
            "RETURN _pep440_normalize($1) IS",
            "RETURN pep440_normalize($1) IS",
            ("pep440_is_valid", "pep440_normalize"),
        ),
    ],
    ids=["no dependency", "a new call"],
)
def test_a_call_without_its_dependency_is_caught(empty, right, wrong, missing):
    empty.execute(PORTABLE.replace(right, wrong))
    assert missing in undeclared(empty)


def restore(server, source, target, tmp_path, form):
    """The errors.  A plain dump passes through a program that reads it as text."""
    file, into = tmp_path / "dump", server.conninfo(target.info.dbname)
    server.tool("pg_dump", "--format", form, "--file", file, server.conninfo(source.info.dbname))
    if form == "plain":
        done = server.tool("psql", "-X", into, input=file.read_text())
    else:
        done = server.tool("pg_restore", "--dbname", into, file, check=False)
    return re.findall("ERROR: +(.*)", done.stderr)


def assert_whole(db):
    db.execute("UPDATE releases SET version = version")
    assert db.rows("SELECT * FROM api.all_releases() ORDER BY 1") == ROWS


@pytest.mark.parametrize("form", ["plain", "custom"])
def test_an_early_table_of_1_1_and_of_today(server, form, tmp_path):
    with server.new_database(extension=False) as db:
        db.execute(editions.of("1.1"))
        db.execute(EARLY_TABLE)
        with server.new_database(extension=False) as new:
            lost = restore(server, db, new, tmp_path, form)
            assert 'relation "public.releases" does not exist' in lost

            # The way that docs/portable.md gives.
            new.execute("DROP SCHEMA api, public CASCADE; CREATE SCHEMA public")
            new.execute(PORTABLE)
            for error in restore(server, db, new, tmp_path, form):
                assert re.match('function "_?pep440_.*" already exists', error)
            assert_whole(new)

            db.execute(PORTABLE)
            new.execute("DROP SCHEMA api, public CASCADE; CREATE SCHEMA public")
            assert restore(server, db, new, tmp_path, form) == []
            assert_whole(new)
    if form == "plain":
        assert not re.search(rb"[\x00-\x08\x0b-\x1f\x7f]", (tmp_path / "dump").read_bytes())


def test_pg_upgrade():
    with Cluster(SERVERS[0]) as old:
        with old.connect() as db:
            db.execute(PORTABLE)
            db.execute(EARLY_TABLE)
        with pg_upgrade(old) as new, new.connect() as db:
            assert_whole(db)
            assert undeclared(db) == set()


@pytest.mark.parametrize("owns_schema", [True, False])
def test_dump_and_restore(server, tenant, owns_schema):
    """Without the schema, the role needs the step that docs/portable.md gives."""
    fill(tenant)
    tenant.execute(AFFECTED)
    before = f"ALTER DEFAULT PRIVILEGES GRANT USAGE ON SCHEMAS TO {tenant.info.user}"
    if owns_schema:
        tenant.admin.execute(f"ALTER SCHEMA {HOME} OWNER TO {tenant.info.user}")
        before = "SELECT"
    with dump_and_restore(server, tenant, before) as restored:
        assert state(restored) == state(tenant)
        assert "trunk" in restored.column("TABLE affected")
        restored.execute(PORTABLE)
        assert state(restored) == state(tenant)
