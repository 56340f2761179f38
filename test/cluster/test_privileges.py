"""Use by a database owner who is not a superuser."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from psycopg import errors
from support.cluster import wait_until

HOME = '"odd ""schema"""'

SETUP = """
CREATE TABLE public.releases AS
SELECT 'p' || n % 10 AS project, (n / 100 || '.' || n % 100)::{0}.pep440 AS version
FROM generate_series(0, 9999) AS n;
CREATE INDEX ON public.releases (version);
ANALYZE public.releases
"""


def assert_works(db, schema):
    """With the extension's schema off the search path."""
    db.set(plan_cache_mode="force_generic_plan")
    db.execute(
        f"PREPARE q ({schema}.pep440) AS"
        f" SELECT count(*) FROM public.releases WHERE version OPERATOR({schema}.~=) $1"
    )
    assert "Index Cond" in db.plan("EXECUTE q('1.40')")
    assert db.value("EXECUTE q('1.40')") == 60
    db.execute("DEALLOCATE q")
    audit = f"{schema}.pep440_audit('public.releases', 'project', 'version')"
    assert db.rows(f"SELECT valid, projects FROM {audit}") == [(10000, 10)]


def leftovers(db):
    return db.column("""
        SELECT proname FROM pg_proc WHERE proname ~ 'pep440' UNION ALL
        SELECT typname FROM pg_type WHERE typname ~ 'pep440' UNION ALL
        SELECT opfname FROM pg_opfamily WHERE opfname ~ 'pep440' UNION ALL
        SELECT oprname FROM pg_operator WHERE oid >= 16384""")


def test_install_and_drop(owner):
    owner.execute(f"CREATE EXTENSION pep440 SCHEMA {HOME}")
    owner.execute(SETUP.format(HOME))
    assert_works(owner, HOME)
    assert leftovers(owner)
    owner.execute(f"DROP TABLE releases; DROP EXTENSION pep440; DROP SCHEMA {HOME}")
    assert leftovers(owner) == []


@pytest.mark.parametrize("by_owner", [True, False], ids=["owner", "superuser"])
def test_move(server, owner, by_owner):
    owner.execute(f"CREATE EXTENSION pep440 SCHEMA {HOME}; CREATE SCHEMA other")
    owner.execute(SETUP.format(HOME))
    if by_owner:
        with owner.transaction():
            owner.execute(f"SELECT {HOME}.pep440_set_schema('other')")
            assert owner.value("SELECT current_user") == owner.info.user
    else:
        with server.connect(owner.info.dbname) as admin:
            admin.execute("ALTER EXTENSION pep440 SET SCHEMA other")
    owner.execute(f"DROP SCHEMA {HOME}")
    assert_works(owner, "other")


def test_moving_needs_the_rights_to_it(server, owner):
    owner.execute("CREATE EXTENSION pep440; CREATE SCHEMA taken; CREATE TYPE taken.pep440 AS ()")
    for schema, error in {
        "pg_catalog": errors.InsufficientPrivilege,
        "pg_temp": errors.FeatureNotSupported,
        "missing": errors.InvalidSchemaName,
        "taken": errors.DuplicateObject,
    }.items():
        with owner.transaction():
            with pytest.raises(error), owner.transaction():
                owner.execute("SELECT pep440_set_schema(%s)", [schema])
            assert owner.value("SELECT current_user") == owner.info.user

    with server.connect(owner.info.dbname) as admin:
        admin.execute("DROP EXTENSION pep440; CREATE EXTENSION pep440")
    with pytest.raises(errors.InsufficientPrivilege, match="must be owner of extension"):
        owner.execute("SELECT pep440_set_schema('public')")


def test_event_triggers_see_a_move_as_the_callers_command(server, owner):
    owner.execute("CREATE EXTENSION pep440; CREATE SCHEMA other")
    with server.connect(owner.info.dbname) as admin:
        admin.execute("""
            CREATE FUNCTION frozen() RETURNS event_trigger LANGUAGE plpgsql
                AS $$BEGIN RAISE 'DDL is frozen'; END$$;
            CREATE FUNCTION tell() RETURNS event_trigger LANGUAGE plpgsql AS $$BEGIN
                RAISE WARNING '%', (
                    SELECT concat_ws('|', command_tag, object_identity, current_user,
                                     current_setting('search_path'))
                    FROM pg_event_trigger_ddl_commands());
                END$$;
            CREATE EVENT TRIGGER tell ON ddl_command_end EXECUTE FUNCTION tell();
            CREATE EVENT TRIGGER frozen ON ddl_command_start WHEN TAG IN ('ALTER EXTENSION')
                EXECUTE FUNCTION frozen()""")
        with pytest.raises(errors.RaiseException, match="DDL is frozen"):
            owner.execute("SELECT pep440_set_schema('other')")
        admin.execute("DROP EVENT TRIGGER frozen")
    told = []
    owner.add_notice_handler(lambda notice: told.append(notice.message_primary))
    with owner.transaction():
        owner.execute("SELECT pep440_set_schema('other')")
        assert owner.value("SHOW search_path") == '"$user", public'
    assert told == [f"ALTER EXTENSION|pep440|{owner.info.user}|" + '"$user", public']


def test_a_schema_swapped_during_a_move_is_refused(server, owner):
    """The move waits for the schema that it checked, and the name goes to another meanwhile."""
    owner.execute("CREATE EXTENSION pep440; CREATE SCHEMA mine")
    waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted"
    with server.connect(owner.info.dbname) as admin, ThreadPoolExecutor() as pool:
        admin.execute("CREATE SCHEMA theirs")
        with admin.transaction():
            admin.execute("DROP SCHEMA mine; ALTER SCHEMA theirs RENAME TO mine")
            move = pool.submit(owner.execute, "SELECT pep440_set_schema('mine')")
            wait_until(lambda: move.done() or admin.value(waiting))
        with pytest.raises(errors.SerializationFailure):
            move.result()
    assert owner.value("SELECT public.pep440_normalize('V1')") == "1"


def test_the_audit_reads_a_view_with_the_callers_path(owner):
    owner.execute("""
        CREATE EXTENSION pep440;
        CREATE TABLE t AS SELECT 'a' AS project, '1.0' AS version;
        CREATE FUNCTION first() RETURNS text LANGUAGE plpgsql
            AS 'BEGIN RETURN (SELECT version FROM t); END';
        CREATE VIEW v AS SELECT project, first() AS version FROM t""")
    assert owner.value("SELECT valid FROM pep440_audit('v', 'project', 'version')") == 1


@pytest.mark.parametrize(
    ("rights", "uses_index"),
    [
        ("REVOKE ALL ON FUNCTION pep440_lower_bound, pep440_key_lower_bound FROM PUBLIC", False),
        ("REVOKE ALL ON FUNCTION pep440_ge, pep440_specifier_try FROM PUBLIC", False),
        (
            "REVOKE ALL ON ALL FUNCTIONS IN SCHEMA public FROM PUBLIC;"
            "GRANT ALL ON ALL FUNCTIONS IN SCHEMA public TO pg_read_all_data",
            True,
        ),
    ],
)
def test_one_plan_serves_every_role(db, rights, uses_index):
    db.execute(SETUP.format("public"))
    db.execute(f"""
        ALTER TABLE releases ADD key bytea;
        UPDATE releases SET key = pep440_sort_key(version::text);
        CREATE INDEX ON releases (key);
        ANALYZE releases;
        {rights};
        PREPARE typed AS SELECT count(*) FROM releases
            WHERE version <@ (SELECT '==1.*'::pep440_specifier);
        PREPARE keyed AS SELECT count(*) FROM releases
            WHERE pep440_key_matches(key, (SELECT '==1.*'))""")
    for role in ("postgres", "pg_read_all_data"):
        db.set(role=role)
        for query in ("EXECUTE typed", "EXECUTE keyed"):
            assert db.value(query) == 100
            assert ("Index Cond" in db.plan(query)) == uses_index


@pytest.mark.parametrize(
    ("function", "condition"),
    [
        ("pep440_matches", "version <@ '==1.*'"),
        ("pep440_is_compatible", "version ~= '1.0'"),
        ("pep440_key_matches", "pep440_key_matches(pep440_sort_key(version::text), '==1.*')"),
    ],
)
def test_an_index_does_not_lift_a_refusal(db, function, condition):
    db.execute(SETUP.format("public"))
    db.execute("CREATE INDEX ON releases (pep440_sort_key(version::text)); ANALYZE releases")
    db.execute(f"REVOKE ALL ON FUNCTION {function} FROM PUBLIC")
    query = f"SELECT count(*) FROM releases WHERE {condition}"
    assert "Index Cond" in db.plan(query)
    db.set(role="pg_read_all_data")
    with pytest.raises(errors.InsufficientPrivilege, match=function):
        db.execute(query)


@pytest.mark.parametrize("first", ["postgres", "pg_write_all_data"])
def test_an_index_predicate_serves_every_role(server, db, first):
    db.execute("""
        CREATE TABLE t (key bytea);
        CREATE INDEX ON t (key) WHERE pep440_key_matches(key, '>=2');
        REVOKE ALL ON FUNCTION pep440_key_within FROM PUBLIC""")
    with server.connect(db.info.dbname) as session:
        for role in (first, "pg_write_all_data", "postgres"):
            session.set(role=role)
            session.execute("INSERT INTO t VALUES (pep440_sort_key('2'))")
    db.execute("""
        REVOKE ALL ON ALL FUNCTIONS IN SCHEMA public FROM PUBLIC;
        SET ROLE pg_read_all_data""")
    assert db.value("SELECT count(*) FROM t") == 3


def test_search_path_redirects_nothing(owner):
    """Traps lie first on the path, and in the extension's schema before it is installed."""
    trap = "LANGUAGE plpgsql AS 'BEGIN RAISE ''trapped''; END'"
    owner.execute(f"""
        CREATE SCHEMA evil;
        CREATE FUNCTION {HOME}.pep440_try(varchar) RETURNS text {trap};
        CREATE FUNCTION {HOME}.pep440_legacy_key(text, name) RETURNS bytea {trap};
        CREATE FUNCTION {HOME}.pep440_lower_bound(text) RETURNS text {trap};
        CREATE FUNCTION {HOME}.format(text, name, regclass) RETURNS text {trap};
        CREATE EXTENSION pep440 SCHEMA {HOME}""")
    owner.execute(SETUP.format(HOME))
    version, specifier = f"{HOME}.pep440", f"{HOME}.pep440_specifier"
    owner.execute(f"""
        SET search_path = evil, pg_catalog;
        CREATE FUNCTION pep440_lower_bound({specifier}) RETURNS {version} {trap};
        CREATE FUNCTION pep440_upper_bound({specifier}) RETURNS {version} {trap};
        CREATE FUNCTION pep440_compatible_specifier({version}) RETURNS {specifier} {trap};
        CREATE FUNCTION pep440_try(text) RETURNS {version} {trap};
        CREATE FUNCTION sprung({version}, {version}) RETURNS boolean {trap};
        CREATE FUNCTION sprung(bytea, bytea) RETURNS boolean {trap};
        CREATE OPERATOR >= (LEFTARG = {version}, RIGHTARG = {version}, FUNCTION = sprung);
        CREATE OPERATOR < (LEFTARG = bytea, RIGHTARG = bytea, FUNCTION = sprung);
        CREATE FUNCTION sprung(bigint, int) RETURNS boolean {trap};
        CREATE OPERATOR = (LEFTARG = bigint, RIGHTARG = int, FUNCTION = sprung);
        CREATE OPERATOR > (LEFTARG = bigint, RIGHTARG = int, FUNCTION = sprung);
        CREATE FUNCTION count({version}) RETURNS bigint {trap};
        CREATE FUNCTION format(text, regnamespace, regclass, name, name) RETURNS text {trap};
        CREATE TEMP TABLE text ();
        CREATE TEMP TABLE pg_extension (extname name, extnamespace oid)""")
    with pytest.raises(errors.RaiseException):
        owner.execute("SELECT pep440_try('1')")
    assert_works(owner, HOME)


def test_the_audit_has_the_callers_rights(server, owner):
    with server.connect(owner.info.dbname) as admin:
        admin.execute("CREATE EXTENSION pep440; CREATE TABLE secret (p text, v text)")
    with pytest.raises(errors.InsufficientPrivilege):
        owner.execute("SELECT pep440_audit('secret', 'p', 'v')")


@pytest.mark.parametrize(
    ("condition", "rows", "uses_index"),
    [
        ("version = '1.41'", 1, True),
        ("version >= '1.40' AND version < '2'", 6, True),
        ("version <@ '~=1.40'", 6, True),
        ("pep440_matches(version, '~=1.40')", 6, True),
        ("version <@ (SELECT '~=1.40'::pep440_specifier)", 6, True),
        ("version ~= '1.40'", 6, True),
        ("version ~= (SELECT '1.40'::pep440)", 6, False),
    ],
)
def test_row_level_security(owner, condition, rows, uses_index):
    owner.execute("CREATE EXTENSION pep440")
    owner.execute(SETUP.format("public"))
    owner.execute("""
        CREATE POLICY one_project ON releases USING (project = 'p1');
        ALTER TABLE releases ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY""")
    query = f"SELECT project FROM releases WHERE {condition}"
    assert owner.column(query) == ["p1"] * rows
    assert ("Index Cond" in owner.plan(query)) == uses_index
