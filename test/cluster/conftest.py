"""These tests run on the oldest and the newest PostgreSQL."""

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
