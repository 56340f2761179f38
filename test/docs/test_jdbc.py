"""The JDBC recipe of docs/clients.md runs, and its filter reaches the index."""

import re
import secrets
import socket

import pytest
from support import pages
from support.cluster import SERVERS, Cluster, run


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


@pytest.mark.parametrize("setting", ["", "&stringtype=unspecified"])
def test_recipe(cluster, tmp_path, setting):
    """With the setting of docs/tools.md, it needs no cast."""
    code = dict(pages.blocks("docs/clients.md"))["java"]
    if setting:
        code, casts = re.subn("::pep440_specifier", "", code)
        assert casts == 1
    password = secrets.token_hex()
    with cluster.connect() as db:
        db.execute(f"CREATE EXTENSION pep440; ALTER ROLE postgres PASSWORD '{password}'")
    (tmp_path / "Releases.java").write_text(code)
    url = f"jdbc:postgresql://127.0.0.1:{cluster.port}/postgres?user=postgres&password={password}"
    url += setting
    driver = "/usr/share/java/postgresql.jar"
    assert run("java", "-cp", driver, tmp_path / "Releases.java", url).stdout == "1.9\n1.10\n"
    assert re.search(r"Index Cond: \(\(version >= ", (cluster.directory / "log").read_text())
