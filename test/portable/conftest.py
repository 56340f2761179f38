"""These tests run on every PostgreSQL."""

import pytest
from support.cluster import SERVERS, Cluster, major_version
from support.tenants import new_tenant


@pytest.fixture(scope="session", params=SERVERS, ids=major_version)
def server(request):
    with Cluster(request.param) as cluster:
        yield cluster


@pytest.fixture(autouse=True)
def _drop_new_databases(request):
    """Removing their files takes far longer once they have reached the disk."""
    if "server" not in request.fixturenames:
        yield
        return
    with request.getfixturevalue("server").connect() as admin:
        before = admin.column("SELECT datname FROM pg_database")
        yield
        for name in set(admin.column("SELECT datname FROM pg_database")) - set(before):
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def tenant(server):
    with new_tenant(server) as db:
        yield db


@pytest.fixture(scope="module")
def empty_db(server):
    with server.new_database(extension=False) as db:
        yield db


@pytest.fixture
def empty(empty_db):
    """A database with neither edition, in a transaction that is rolled back."""
    with empty_db.transaction(force_rollback=True):
        yield empty_db
