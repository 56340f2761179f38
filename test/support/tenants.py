"""A user of the portable edition: a role with one schema, and tables that use each function."""

import contextlib
import uuid

from support import generate
from support.editions import PORTABLE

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

AFFECTED = """
CREATE VIEW affected AS
SELECT version FROM releases, pep440_osv_key_ranges('{"versions": ["1.1.3", "trunk"]}')
WHERE key >= low AND key < high"""

QUERIES = {
    "by_expression": "WHERE pep440_key_matches(pep440_sort_key(version), '~=1.1')",
    "by_standing": "ORDER BY pep440_key_is_prerelease(key), key DESC LIMIT 1",
    "by_predicate": "WHERE pep440_key_matches(key, '>1,!=2') AND version > '' ORDER BY version",
}


def new_role(admin):
    role = f"r{uuid.uuid4().hex[:8]}"
    admin.execute(f"CREATE ROLE {role} LOGIN")
    return role


@contextlib.contextmanager
def new_tenant(server):
    """Its connection.  A superuser's is its attribute "admin"."""
    with server.new_database(extension=False) as admin:
        role = new_role(admin)
        admin.execute(f"""
            CREATE SCHEMA {HOME}; CREATE EXTENSION amcheck;
            GRANT USAGE, CREATE ON SCHEMA {HOME} TO {role};
            REVOKE TEMPORARY ON DATABASE {admin.info.dbname} FROM PUBLIC;
            ALTER ROLE {role} SET search_path = {HOME}, public""")
        with server.connect(admin.info.dbname, role) as db:
            db.admin = admin
            yield db


def allow_extensions(tenant):
    tenant.admin.execute(f"GRANT CREATE ON DATABASE {tenant.info.dbname} TO {tenant.info.user}")


def another_session(server, db):
    return server.connect(db.info.dbname, db.info.user)


@contextlib.contextmanager
def notices(db):
    """A list that takes the messages of the block."""
    messages = []

    def note(notice):
        messages.append(notice.message_primary)

    db.add_notice_handler(note)
    try:
        yield messages
    finally:
        db.remove_notice_handler(note)


def fill(db, edition=PORTABLE):
    db.execute(edition)
    db.execute(TABLES)
    versions = [*generate.small_versions(62, 150), "1.1.3", "trunk", "2004d"]
    db.execute("INSERT INTO releases SELECT unnest(%s::text[])", [versions])


def state(db):
    """The answers, each from its index."""
    db.set(enable_seqscan="off", enable_sort="off", jit="off")
    answers = [sorted(db.rows("TABLE valid"))]
    for index, rest in QUERIES.items():
        assert index in db.plan(f"SELECT key FROM releases {rest}")
        answers.append(sorted(db.column(f"SELECT key FROM releases {rest}")))
    assert all(answers)
    return answers


def files(db):
    return db.rows("SELECT relname, relfilenode FROM pg_class WHERE oid >= 16384 ORDER BY 1")


def functions(db):
    """The names of those that are in no extension."""
    return db.column("""
        SELECT proname FROM pg_proc p WHERE oid >= 16384 AND NOT EXISTS (
            SELECT FROM pg_depend WHERE (classid, objid, deptype) = (p.tableoid, p.oid, 'e'))
        ORDER BY 1""")


def check_indexes(admin):
    for index in QUERIES:
        admin.execute("SELECT bt_index_parent_check(%s::regclass, true)", [f"{HOME}.{index}"])


def dump_and_restore(server, db, before="SELECT"):
    """The dump is read as text, which would translate a carriage return."""
    dump = server.tool("pg_dump", server.conninfo(db.info.dbname)).stdout
    with server.new_database(extension=False) as restored:
        name = restored.info.dbname
        restored.execute(before)
        server.tool("psql", "-X", "--set=ON_ERROR_STOP=1", server.conninfo(name), input=dump)
        check_indexes(restored)
    return server.connect(name, db.info.user)
