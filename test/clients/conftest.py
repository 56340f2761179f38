"""Databases for the clients to connect to."""

import uuid

import pytest
from support.editions import EDITIONS

ODD_SCHEMA = '"odd ""schema"" %s"'

# The first is on the path, and the second is not.
INSTALLATIONS = {
    "1.1": "CREATE EXTENSION pep440",
    "1.0 elsewhere": f"CREATE SCHEMA {ODD_SCHEMA};"
    f"CREATE EXTENSION pep440 SCHEMA {ODD_SCHEMA} VERSION '1.0'",
}


@pytest.fixture(params=INSTALLATIONS)
def installed(request, server):
    """The name of a database with a table t, which has each type and its array."""
    with server.new_database(extension=False) as db:
        db.execute(INSTALLATIONS[request.param])
        db.execute(f"""
            SET search_path = public, {ODD_SCHEMA};
            CREATE TABLE t (v pep440, s pep440_specifier, r pep440range, m pep440multirange,
                            vs pep440[], ss pep440_specifier[], rs pep440range[],
                            ms pep440multirange[]);
            CREATE FUNCTION split(text) RETURNS record RETURN pep440_requirement($1);
            CREATE SCHEMA decoy; CREATE DOMAIN decoy.pep440 AS int;
            ALTER DATABASE {db.info.dbname} SET search_path = public, decoy""")
        if request.param == "1.1":
            db.execute("DROP SCHEMA decoy CASCADE")
        return db.info.dbname


@pytest.fixture(scope="session")
def new_owner(server):
    """Makes a role that is no superuser, and its empty database of the same name."""

    def make():
        name = f"r{uuid.uuid4().hex[:8]}"
        with server.connect() as admin:
            admin.execute(f"CREATE ROLE {name} LOGIN")
            admin.execute(f"CREATE DATABASE {name} OWNER {name}")
        return name

    return make


@pytest.fixture(params=EDITIONS)
def edition(request):
    return request.param
