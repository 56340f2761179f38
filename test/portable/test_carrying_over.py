"""What a user set on a function is on the extension's after the move, or the move refuses."""

import pytest
from psycopg import errors
from support.editions import MOVE_UP, PORTABLE
from support.tenants import HOME, allow_extensions, fill, functions, new_role, notices

RIGHTS = """
SELECT proname, array_agg(has_function_privilege(role, p.oid, privilege) ORDER BY role, privilege)
FROM pg_proc p, unnest(%s::name[]) AS role,
     unnest('{EXECUTE, EXECUTE WITH GRANT OPTION}'::text[]) AS privilege
WHERE proname = ANY (%s) GROUP BY 1 ORDER BY 1"""

APP, OTHER, OWNER = "pg_monitor", "pg_signal_backend", "pg_checkpoint"
HARDENED = "ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC"

# Before the load, and after it.
SETTINGS = {
    "revoked by default": (HARDENED, f"GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA public TO {APP}"),
    "revoked by default later": ("SELECT", HARDENED),
    "granted by default later": (
        HARDENED,
        f"ALTER DEFAULT PRIVILEGES GRANT EXECUTE ON FUNCTIONS TO {OTHER}",
    ),
    "one by one": (
        "SELECT",
        f"""REVOKE EXECUTE ON FUNCTION pep440_normalize, pep440_key_matches FROM PUBLIC;
            GRANT EXECUTE ON FUNCTION pep440_normalize, pep440_is_valid TO {APP} WITH GRANT OPTION;
            ALTER FUNCTION pep440_key_matches OWNER TO {OWNER};
            SET ROLE {APP}; GRANT EXECUTE ON FUNCTION pep440_normalize TO {OTHER}; RESET ROLE""",
    ),
}


@pytest.mark.parametrize("setting", SETTINGS)
def test_each_role_keeps_its_rights(empty, setting):
    before, after = SETTINGS[setting]
    for script in (before, PORTABLE, after):
        empty.execute(script)
    offered = [name for name in functions(empty) if name.startswith("pep440")]
    rights = empty.rows(RIGHTS, ["public", APP, OTHER, OWNER], offered)
    with notices(empty) as messages:
        empty.execute(MOVE_UP)
    assert (empty.rows(RIGHTS, ["public", APP, OTHER, OWNER], offered), messages) == (rights, [])


def test_the_owner_goes_on_granting_and_revoking(server, tenant):
    """By the usual names, which must hold for the objects that were made before the move."""
    early, late = new_role(tenant.admin), new_role(tenant.admin)
    tenant.execute(f"""
        {PORTABLE}; CREATE VIEW normal AS SELECT pep440_normalize('V1') AS one;
        GRANT SELECT ON normal TO PUBLIC;
        REVOKE EXECUTE ON FUNCTION pep440_normalize FROM PUBLIC;
        GRANT EXECUTE ON FUNCTION pep440_normalize, pep440_is_valid TO {early}""")
    tenant.admin.execute(f"GRANT USAGE ON SCHEMA {HOME} TO PUBLIC; SET search_path = {HOME}")
    tenant.admin.execute(MOVE_UP)
    assert tenant.admin.value("SELECT current_user") == "postgres"
    tenant.execute(f"""
        GRANT EXECUTE ON FUNCTION pep440_normalize TO {late};
        REVOKE EXECUTE ON FUNCTION pep440_normalize FROM {early};
        REVOKE EXECUTE ON FUNCTION pep440_is_valid FROM PUBLIC""")
    dump = server.tool("pg_dump", server.conninfo(tenant.info.dbname)).stdout
    with server.new_database(extension=False) as restored:
        target = server.conninfo(restored.info.dbname)
        server.tool("psql", "-X", "--set=ON_ERROR_STOP=1", target, input=dump)
        for db in (tenant.admin, restored):
            db.execute(f"SET search_path = {HOME}; SET ROLE {late}")
            assert db.value("TABLE normal") == "1"
            for role, query in ((late, "SELECT pep440_is_valid('1')"), (early, "TABLE normal")):
                db.set(role=role)
                with pytest.raises(errors.InsufficientPrivilege):
                    db.execute(query)


def test_a_later_grant_costs_nobody_an_index(empty):
    table = "CREATE TABLE t (key bytea); CREATE INDEX ON t (key); SET LOCAL enable_seqscan = off"
    for script in (HARDENED, PORTABLE, table, MOVE_UP):
        empty.execute(script)
    empty.execute(f"GRANT EXECUTE ON FUNCTION pep440_key_matches TO {APP}")
    assert "Index Cond" in empty.plan("SELECT FROM t WHERE pep440_key_matches(key, (SELECT '>1'))")


def test_an_extension_that_is_there_loses_nothing(empty):
    empty.execute(f"CREATE SCHEMA theirs; CREATE EXTENSION pep440 SCHEMA theirs; {HARDENED}")
    empty.execute(f"{PORTABLE}; {MOVE_UP}")
    may_call = "SELECT has_function_privilege('public', %s || '.pep440_is_valid(text)', 'EXECUTE')"
    assert (empty.value(may_call, "theirs"), empty.value(may_call, "public")) == (True, False)


def test_a_comment_and_leakproof(tenant):
    db = tenant.admin
    db.execute(PORTABLE)
    db.execute("""
        COMMENT ON FUNCTION pep440_is_valid IS 'it''s mine';
        ALTER FUNCTION _pep440_sort_key LEAKPROOF;
        CREATE TABLE t (version text); CREATE INDEX ON t (pep440_sort_key(version));
        ALTER TABLE t ENABLE ROW LEVEL SECURITY; CREATE POLICY few ON t USING (version > '');
        SET enable_seqscan = off""")
    for script in ("SELECT", MOVE_UP):
        db.execute(f"RESET ROLE; {script}; SET ROLE pg_read_all_data")
        assert "Index Cond" in db.plan("SELECT FROM t WHERE pep440_sort_key(version) = ''")
        assert db.value("SELECT obj_description('pep440_is_valid'::regproc)") == "it's mine"


def refusal(db, error):
    before = functions(db)
    with pytest.raises(error) as caught, db.transaction():
        db.execute(MOVE_UP)
    assert functions(db) == before
    assert caught.value.diag.message_hint.startswith("Nothing was changed.")
    return caught.value.diag


def test_an_owner_who_is_no_superuser(server, tenant):
    app = new_role(tenant.admin)
    allow_extensions(tenant)
    fill(tenant)
    tenant.admin.execute(f"""
        {HARDENED}; ALTER FUNCTION {HOME}.pep440_normalize LEAKPROOF;
        GRANT USAGE ON SCHEMA {HOME} TO {app}""")
    lacking = refusal(tenant, errors.InsufficientPrivilege).message_detail.splitlines()
    assert f"PUBLIC would lack EXECUTE on {HOME}.pep440_sort_key(text)." in lacking
    assert f"{HOME}.pep440_normalize(text) would no longer be LEAKPROOF." in lacking

    tenant.admin.execute("ALTER DEFAULT PRIVILEGES GRANT EXECUTE ON FUNCTIONS TO PUBLIC")
    tenant.execute("""
        ALTER FUNCTION pep440_normalize NOT LEAKPROOF;
        COMMENT ON FUNCTION pep440_normalize IS 'mine'""")
    with tenant.transaction(force_rollback=True), notices(tenant) as messages:
        tenant.execute(MOVE_UP)
    assert [text.split(" on ")[0] for text in messages] == ["your comment"]

    tenant.execute("REVOKE EXECUTE ON FUNCTION pep440_is_valid FROM PUBLIC")
    assert refusal(tenant, errors.InsufficientPrivilege).message_detail == (
        f"PUBLIC would gain EXECUTE on {HOME}.pep440_is_valid(text)."
    )
    tenant.execute("CREATE SCHEMA pep440; CREATE EXTENSION pep440 SCHEMA pep440")
    tenant.execute(MOVE_UP)
    with server.connect(tenant.info.dbname, app) as other:
        assert other.value(f"SELECT {HOME}.pep440_normalize('V1')") == "1"
        for schema in (HOME, "pep440"):
            with pytest.raises(errors.InsufficientPrivilege):
                other.execute(f"SELECT {schema}.pep440_is_valid('1')")


def test_a_security_label(empty):
    """No provider comes with every server, so the label is written by hand."""
    empty.execute(PORTABLE)
    empty.execute("""INSERT INTO pg_seclabel
                     VALUES ('pep440_is_valid'::regproc, 'pg_proc'::regclass, 0, 'any', 'safe')""")
    assert (
        "public.pep440_is_valid(text)" in refusal(empty, errors.FeatureNotSupported).message_primary
    )


def test_a_function_that_would_be_hidden(empty):
    empty.execute(f"""
        {PORTABLE}; CREATE SCHEMA app; SET LOCAL search_path = public, app;
        CREATE FUNCTION app.pep440_suggest(text) RETURNS text RETURN 'mine';
        CREATE FUNCTION app.pep440_major(text) RETURNS text RETURN 'mine'""")
    assert refusal(empty, errors.DuplicateFunction).message_primary.endswith(
        "app.pep440_suggest(text)"
    )
    empty.execute("DROP FUNCTION app.pep440_suggest; CREATE TABLE pep440 ()")
    assert '"pep440" already exists' in refusal(empty, errors.DuplicateObject).message_primary
    empty.execute(f"DROP TABLE pep440; {MOVE_UP}")
    assert empty.value("SELECT pep440_major('1')") == "mine"
