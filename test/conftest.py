"""Fixtures for the Python suites, which test/run.sh starts."""

import pytest
from support.cluster import SERVERS, WORK, Cluster


@pytest.fixture(scope="session")
def server():
    """One cluster of the default PostgreSQL, for tests that leave it running."""
    with Cluster(SERVERS[0]) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def module_db(server):
    with server.new_database() as database:
        yield database


@pytest.fixture
def db(module_db):
    """The module's database, in a transaction that is rolled back."""
    with module_db.transaction(force_rollback=True):
        yield module_db


def pytest_terminal_summary(terminalreporter):
    def count(*outcomes):
        return sum(len(terminalreporter.stats.get(outcome, [])) for outcome in outcomes)

    with (WORK / "tally").open("a") as tally:
        print(count("passed"), count("failed", "error"), count("skipped"), file=tally)
