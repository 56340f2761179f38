"""What the tests of commands and packages share."""

import os

import pytest


@pytest.fixture(scope="session")
def pg_config():
    return os.environ["PG_CONFIG"]
