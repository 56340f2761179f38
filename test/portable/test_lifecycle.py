"""Loading the portable edition, dumping it, and moving up to the extension."""

import uuid

import pytest
from psycopg import errors
from support import generate
from support.cluster import ROOT
from support.editions import MOVE_UP, PORTABLE

HOME = '"it\'s $$ ""odd"""'

TABLES = """
CREATE TABLE releases (
    version text, key bytea GENERATED ALWAYS AS (pep440_sort_key(version)) STORED,
    normal text GENERATED ALWAYS AS (pep440_normalize(version)) STORED,
    CHECK (NOT pep440_key_matches(key, '==77.*')));
CREATE INDEX by_expression ON releases (pep440_sort_key(version));
CREATE INDEX by_standing ON releases (pep440_key_is_prerelease(key), key DESC);
CREATE INDEX by_predicate ON releases (version) WHERE pep440_key_matches(key, '>1,!=2');
CREATE VIEW valid AS SELECT * FROM releases WHERE pep440_is_valid(version)"""

QUERIES = {
    "by_expression": "WHERE pep440_key_matches(pep440_sort_key(version), '~=1.1')",
    "by_standing": "ORDER BY pep440_key_is_prerelease(key), key DESC LIMIT 1",
    "by_predicate": "WHERE pep440_key_matches(key, '>1,!=2') AND version > '' ORDER BY version",
}


@pytest.fixture
def tenant(server):
    """A role that may only create objects in one schema."""
    role = f"r{uuid.uuid4().hex[:8]}"
    with server.new_database(extension=False) as admin:
        admin.execute(f"""
            CREATE ROLE {role} LOGIN; CREATE SCHEMA {HOME}; CREATE EXTENSION amcheck;
            GRANT USAGE, CREATE ON SCHEMA {HOME} TO {role};
            REVOKE TEMPORARY ON DATABASE {admin.info.dbname} FROM PUBLIC;
            ALTER ROLE {role} SET search_path = {HOME}""")
        with server.connect(admin.info.dbname, role) as db:
            db.admin = admin
            yield db


def fill(db):
    db.execute(PORTABLE)
    db.execute(TABLES)
    versions = [*generate.small_versions(62, 500), "trunk", "2004d"]
    db.execute("INSERT INTO releases SELECT unnest(%s::text[])", [versions])


def state(db):
    """The answers, each from its index."""
    db.set(enable_seqscan="off", enable_sort="off")
    answers = [sorted(db.rows("TABLE valid"))]
    for index, rest in QUERIES.items():
        assert index in db.plan(f"SELECT key FROM releases {rest}")
        answers.append(sorted(db.column(f"SELECT key FROM releases {rest}")))
    assert all(answers)
    return answers


def files(db):
    return db.rows("SELECT relname, relfilenode FROM pg_class WHERE oid >= 16384 ORDER BY 1")


def check_indexes(admin):
    for index in QUERIES:
        admin.execute("SELECT bt_index_parent_check(%s::regclass, true)", [f"{HOME}.{index}"])


def dump_and_restore(server, db, file, before="SELECT"):
    server.tool("pg_dump", "--file", file, server.conninfo(db.info.dbname))
    with server.new_database(extension=False) as restored:
        name = restored.info.dbname
        restored.execute(before)
        server.tool("psql", "-X", "--set=ON_ERROR_STOP=1", "--file", file, server.conninfo(name))
        check_indexes(restored)
    return server.connect(name, db.info.user)


def test_loading_again_keeps_everything(server, tenant):
    fill(tenant)
    before = state(tenant), files(tenant)
    target = server.conninfo(tenant.info.dbname, tenant.info.user)
    script = ROOT / "sql/portable/pep440_portable.sql"
    server.tool("psql", "-X", "--set=ON_ERROR_STOP=1", "--file", script, target)
    with tenant.transaction():
        tenant.execute(PORTABLE, prepare=True)
        assert tenant.value("SHOW search_path") == HOME
    tenant.execute(PORTABLE.replace("ARRAY[1, 1]", "ARRAY[1, 2]"))
    with pytest.raises(errors.ObjectNotInPrerequisiteState, match="later edition"):
        tenant.execute(PORTABLE)
    assert (state(tenant), files(tenant)) == before
    check_indexes(tenant.admin)


def test_a_renamed_schema_needs_a_new_load(tenant):
    fill(tenant)
    before = state(tenant)
    tenant.admin.execute(f"ALTER SCHEMA {HOME} RENAME TO renamed")
    tenant.execute("SET search_path = renamed")
    tenant.execute(PORTABLE)
    assert state(tenant) == before


def test_every_function_is_described_and_parallel_safe(tenant):
    fill(tenant)
    functions = tenant.rows("""
        SELECT proname, obj_description(oid, 'pg_proc'), proparallel, prosrc FROM pg_proc
        WHERE proowner = current_user::regrole""")
    assert sum(not name.startswith("_") for name, *_ in functions) == 7
    for name, comment, parallel, source in functions:
        assert name.startswith("_") == comment.startswith("internal")
        assert parallel == "s"
        assert "EXCEPTION" not in source

    query = """SELECT count(*) FROM releases
               WHERE pep440_key_matches(pep440_sort_key(version || '-'), '!=' || length(version))
                  OR pep440_is_valid(version)"""
    alone = tenant.value(query)
    tenant.set(parallel_setup_cost=0, parallel_tuple_cost=0, min_parallel_table_scan_size=0)
    tenant.set(parallel_leader_participation="off")
    assert "Gather" in tenant.plan(query)
    assert tenant.value(query) == alone


def test_it_replaces_nothing_of_anothers(server, tenant):
    tenant.execute("CREATE FUNCTION pep440_normalize(text) RETURNS text RETURN 'mine'")
    with pytest.raises(errors.DuplicateFunction, match="pep440_normalize"):
        tenant.execute(PORTABLE)
    assert tenant.value("SELECT pep440_normalize('1')") == "mine"
    with server.new_database() as db, pytest.raises(errors.DuplicateFunction):
        db.execute(PORTABLE)


@pytest.mark.parametrize("owns_schema", [True, False])
def test_dump_and_restore(server, tenant, owns_schema, tmp_path):
    """Without the schema, the role needs the step that docs/portable.md gives."""
    fill(tenant)
    before = f"ALTER DEFAULT PRIVILEGES GRANT USAGE ON SCHEMAS TO {tenant.info.user}"
    if owns_schema:
        tenant.admin.execute(f"ALTER SCHEMA {HOME} OWNER TO {tenant.info.user}")
        before = "SELECT"
    with dump_and_restore(server, tenant, tmp_path / "dump", before) as restored:
        assert state(restored) == state(tenant)
        restored.execute(PORTABLE)
        assert state(restored) == state(tenant)


@pytest.mark.parametrize("elsewhere", [False, True], ids=["same schema", "another schema"])
def test_moving_up(server, tenant, elsewhere, tmp_path):
    fill(tenant)
    tenant.execute("CREATE FUNCTION _pep440_mine() RETURNS int RETURN 1")
    before = state(tenant), files(tenant)
    with pytest.raises(errors.InsufficientPrivilege):
        tenant.execute(MOVE_UP)
    assert state(tenant) == before[0]

    tenant.admin.execute(f"GRANT CREATE ON DATABASE {tenant.info.dbname} TO {tenant.info.user}")
    if elsewhere:
        tenant.admin.execute("CREATE EXTENSION pep440")
    tenant.admin.execute(f"ALTER ROLE {tenant.info.user} SET search_path = {HOME}, public")
    with server.connect(tenant.info.dbname, tenant.info.user) as other:
        state(other)
        with tenant.transaction():
            tenant.execute(MOVE_UP)
            tenant.admin.execute("SET lock_timeout = '5s'")
            tenant.admin.execute(f"INSERT INTO {HOME}.releases VALUES ('nightly')")
        assert (state(other), files(other)) == before
        assert "pep440_key_within" in other.plan(
            "SELECT pep440_key_matches(key, '>1') FROM releases", "VERBOSE"
        )
        other.execute("INSERT INTO releases VALUES ('V1.1.7')")
        assert other.value("SELECT normal FROM releases WHERE version = 'V1.1.7'") == "1.1.7"
        check_indexes(tenant.admin)
        assert other.column(
            "SELECT proname FROM pg_proc WHERE proowner = current_user::regrole ORDER BY 1"
        ) == ["_pep440_mine"] + [
            f"portable_pep440_{name}"
            for name in ("is_valid", "key_is_prerelease", "key_matches", "normalize", "sort_key")
        ]
        with dump_and_restore(server, other, tmp_path / "dump") as restored:
            assert state(restored) == state(other)
