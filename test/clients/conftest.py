"""Databases for the clients to connect to."""

import uuid

import django
import pytest
from clients.site.project import Project
from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from pg_pep440._elsewhere import warn_once
from support.editions import EDITIONS
from support.releases import CURRENT, RELEASES

ODD_SCHEMA = '"odd ""schema"" %s"'

# Today's is on the path, and each released version is in a schema that is not.
INSTALLATIONS = {CURRENT: "CREATE EXTENSION pep440"} | {
    f"{release} elsewhere": f"CREATE SCHEMA {ODD_SCHEMA};"
    f"CREATE EXTENSION pep440 SCHEMA {ODD_SCHEMA} VERSION '{release}'"
    for release in RELEASES
}


@pytest.fixture(params=INSTALLATIONS)
def installed(request, server):
    """The name of a database with a table t, which has each type and its array."""
    with server.new_database(extension=False) as db:
        db.execute(INSTALLATIONS[request.param])
        installed = db.value("SELECT extversion FROM pg_extension WHERE extname = 'pep440'")
        assert installed == request.param.split()[0]
        db.execute(f"""
            SET search_path = public, {ODD_SCHEMA};
            CREATE TABLE t (v pep440, s pep440_specifier, r pep440range, m pep440multirange,
                            vs pep440[], ss pep440_specifier[], rs pep440range[],
                            ms pep440multirange[]);
            CREATE FUNCTION split(text) RETURNS record RETURN pep440_requirement($1);
            CREATE SCHEMA decoy; CREATE DOMAIN decoy.pep440 AS int;
            ALTER DATABASE {db.info.dbname} SET search_path = public, decoy""")
        if request.param == CURRENT:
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


@pytest.fixture(scope="session")
def site(server, new_owner, tmp_path_factory):
    """Django in this process, which can be set up only once."""
    name, directory = new_owner(), tmp_path_factory.mktemp("site")
    project = Project(directory, server.environment(name, name), "typed", "Pep440Extension")
    with pytest.MonkeyPatch.context() as patch:
        for variable, value in project.environment.items():
            patch.setenv(variable, value)
        patch.setenv("SITE_URLS", "clients.site.urls")
        django.setup()
    yield project
    connection.close()


@pytest.fixture
def releases(site):
    """The manager of four releases, in a transaction that is rolled back."""
    model = apps.get_model("typed.Release")
    pythons = {"1.9": ">=2.7", "1.10": SpecifierSet(">=3.8"), Version("2.0rc1"): "", "0.1": "<3"}
    with transaction.atomic():
        model.objects.bulk_create(
            model(project="a", version=v, python=s) for v, s in pythons.items()
        )
        yield model.objects
        transaction.set_rollback(True)


@pytest.fixture
def client(releases):
    """Of the Django site, as its superuser."""
    client = Client()
    client.force_login(apps.get_model("auth.User").objects.create_superuser("admin"))
    return client


@pytest.fixture(scope="session")
def database(server):
    """The name of one whose extension is in a schema of its own, on the path."""
    with server.new_database(extension=False) as db:
        db.execute("CREATE SCHEMA extensions; CREATE EXTENSION pep440 SCHEMA extensions")
        db.execute(f"ALTER DATABASE {db.info.dbname} SET search_path = public, extensions")
        return db.info.dbname


@pytest.fixture
def unwarned():
    """As in a new process, where no database has yet been warned of."""
    warn_once.cache_clear()
