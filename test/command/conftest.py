"""Databases for the command.  Each test works in a folder of its own."""

import pytest
from support.command import Command, entry, record, write_lines
from support.editions import EDITIONS

# For the projects of locks/.
RECORDS = [
    record("WEB-1", entry("Web", "introduced 0", "fixed 4.2.10"), aliases=["CVE-1", "GHSA-1"]),
    record("WEB-2", entry("web", "introduced 4.2.10", "fixed 5")),
    record("FORMS-1", entry("web_forms", versions=["1.0"])),
    record("ORM-1", entry("orm", "introduced 0", "last_affected 0.9")),
    record("ORM-2", entry("orm", "introduced 1.0", "fixed 1.6")),
    record("THING-1", entry("zope.thing", "introduced 1!1", "fixed 1!3")),
    record("SAFE-1", entry("safe", "introduced 0", "fixed 3.0")),
    record("OWN-1", *(entry(name, "introduced 0") for name in ("shop", "mixed", "forked"))),
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def databases(server):
    with server.new_database(extension=False) as a, server.new_database(extension=False) as b:
        found = dict(zip(EDITIONS, (a, b), strict=True))
        for edition, db in found.items():
            db.execute(EDITIONS[edition])
        yield found


@pytest.fixture(scope="session")
def osv(tmp_path_factory):
    return write_lines(tmp_path_factory.mktemp("osv") / "osv.jsonl", RECORDS)


def emptied(db):
    db.execute("DROP TABLE IF EXISTS pep440_advisories, pep440_pins, pep440_exceptions")
    return Command(db)


@pytest.fixture(params=EDITIONS)
def either(databases, request):
    """The command, with no tables yet, on each edition in turn."""
    command = emptied(databases[request.param])
    command.edition = request.param
    return command


@pytest.fixture
def cli(databases, osv):
    """The command on the extension, with RECORDS loaded."""
    command = emptied(databases["extension"])
    command.ok("load-advisories", osv)
    return command
