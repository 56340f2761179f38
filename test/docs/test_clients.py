"""The recipes of docs/clients.md run, and their filter reaches the index."""

import os
import re
import secrets
import socket
import sys

import pytest
from support import pages
from support.cluster import ROOT, SERVERS, Cluster, run

PAGE = "docs/clients.md"
HEADINGS = re.findall(r"^## (.*)", (ROOT / PAGE).read_text(), re.MULTILINE)
RECIPES = dict(zip(HEADINGS, pages.blocks(PAGE), strict=True))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture
def cluster():
    """It logs plans.  JDBC cannot use a socket, so it listens on loopback, with a password."""
    settings = {"session_preload_libraries": "auto_explain", "auto_explain.log_min_duration": 0}
    cluster = Cluster(
        SERVERS[0], port=free_port(), listen_addresses="127.0.0.1", enable_seqscan="off", **settings
    )
    cluster.init("--auth-host=scram-sha-256")
    cluster.start()
    yield cluster
    cluster.stop("immediate")


@pytest.mark.parametrize("client", RECIPES)
def test_recipe(cluster, client, tmp_path):
    language, code = RECIPES[client]
    password = secrets.token_hex()
    with cluster.connect() as db:
        db.execute(f"CREATE EXTENSION pep440; ALTER ROLE postgres PASSWORD '{password}'")

    if language == "python":
        env = {"PGHOST": str(cluster.directory), "PGPORT": str(cluster.port)}
        env |= {"PGDATABASE": "postgres", "PGUSER": "postgres"}
        printed = run(sys.executable, "-c", code, env=os.environ | env).stdout
        assert printed == "[<Version('1.9')>, <Version('1.10')>]\n"
    else:
        (tmp_path / "Releases.java").write_text(code)
        url = (
            f"jdbc:postgresql://127.0.0.1:{cluster.port}/postgres?user=postgres&password={password}"
        )
        driver = "/usr/share/java/postgresql.jar"
        assert run("java", "-cp", driver, tmp_path / "Releases.java", url).stdout == "1.9\n1.10\n"
    assert re.search(r"Index Cond: \(\(version >= ", (cluster.directory / "log").read_text())
