"""The grants in docs/portable.md are enough, and are needed."""

import pytest
from psycopg import errors
from support import manual
from support.editions import PORTABLE, add_portable
from support.tenants import new_role

ALWAYS, BY_DEFAULT, AFTERWARDS = (manual.code(run)[0] for _, run in manual.table("When"))

TABLES = """
SET search_path = public, extensions;
CREATE TABLE keyed (version text, key bytea GENERATED ALWAYS AS (pep440_sort_key(version)) STORED);
CREATE TABLE plain (version text);
CREATE INDEX ON plain (version) WHERE pep440_key_matches(pep440_sort_key(version), '>1,!=2');
CREATE VIEW modern AS SELECT * FROM keyed WHERE pep440_key_matches(key, '>=1a1,!=2');
GRANT ALL ON keyed, plain, modern TO PUBLIC"""

USES = [
    "INSERT INTO keyed VALUES ('1.0'), ('1.0RC1'), ('trunk'), ('12345+x')",
    "TABLE modern",
    "TABLE plain",
]


def test_a_load_restores_what_a_dump_without_privileges_lost(empty):
    may_call = "SELECT has_function_privilege('pg_monitor', '_pep440_scan(text)', 'EXECUTE')"
    empty.execute(PORTABLE)
    empty.execute("REVOKE EXECUTE ON ALL FUNCTIONS IN SCHEMA public FROM PUBLIC")
    assert not empty.value(may_call)
    empty.execute(PORTABLE)
    assert empty.value(may_call)


@pytest.mark.parametrize("revoked", ["never", "by default", "afterwards"])
def test_grants(server, revoked):
    with server.new_database(extension=False) as admin:
        role = new_role(admin)
        if revoked == "by default":
            admin.execute("ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC")
        add_portable(admin, "extensions")
        admin.execute(TABLES)
        if revoked == "afterwards":
            admin.execute("REVOKE EXECUTE ON ALL FUNCTIONS IN SCHEMA extensions FROM PUBLIC")

        grants = {"never": [], "by default": [BY_DEFAULT], "afterwards": [AFTERWARDS]}[revoked]
        with server.connect(admin.info.dbname, role) as db:
            for grant in [ALWAYS, *grants]:
                # Without EXECUTE a match is not inlined, so reading "plain" does not run it.
                for statement in USES[:2] if grants else USES:
                    with pytest.raises((errors.InsufficientPrivilege, errors.UndefinedFunction)):
                        db.execute(statement)
                admin.execute(grant.replace("TO app", f"TO {role}"))
            for statement in USES:
                db.execute(statement)
