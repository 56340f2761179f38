"""These tests run on every PostgreSQL."""

import pytest
from support.cluster import SERVERS, Cluster, major_version


@pytest.fixture(scope="session", params=SERVERS, ids=major_version)
def server(request):
    with Cluster(request.param) as cluster:
        yield cluster
