"""These tests run on the oldest and the newest PostgreSQL."""

import uuid

import pytest
from support.cluster import SERVERS, Cluster, major_version


@pytest.fixture(scope="session", params=[SERVERS[0], SERVERS[-1]], ids=major_version)
def programs(request):
    return request.param


@pytest.fixture(scope="session")
def server(programs):
    with Cluster(programs) as cluster:
        yield cluster


@pytest.fixture
def db(server):
    with server.new_database() as database:
        yield database


@pytest.fixture
def owner(server):
    """A database owner who is not a superuser."""
    role = f"r{uuid.uuid4().hex[:8]}"
    with server.connect() as admin:
        admin.execute(f"CREATE ROLE {role} LOGIN")
        admin.execute(f"CREATE DATABASE {role} OWNER {role}")
    with server.connect(role, role) as db:
        db.execute('CREATE SCHEMA "odd ""schema"""')
        yield db
