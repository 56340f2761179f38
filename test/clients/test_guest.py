"""Nothing changes for code that does not use us.  make test-frameworks asks the same at length."""

import ast
import os
import re
import sys
from pathlib import Path

import pg_pep440
import pytest
from clients.site.project import Project
from frameworks.ways import WAYS
from support.cluster import ROOT, run

# What each class holds, with the receivers of Django's signals and SQLAlchemy's listeners.
SNAPSHOT = """
import importlib, sys
import django.conf; django.conf.settings.configure()
import django.contrib.postgres.aggregates, django.db.migrations.writer, django_filters, pydantic
import sqlalchemy.dialects.postgresql, sqlalchemy.ext.compiler, sqlalchemy.orm

modules = [m for name, m in sys.modules.items() if name.startswith(("django", "sqla", "packaging"))]
things = {id(v): v for m in modules for v in vars(m).values() if type(v).__name__ != "LazySettings"}

def snapshot():
    yield from map(repr, sqlalchemy.event.registry._key_to_collection)
    for each in things.values():
        if issubclass(type(each), type):
            for name, value in vars(each).items():
                if callable(value) or hasattr(value, "__get__"):
                    yield f"{each}.{name} {id(value)}"
        elif issubclass(type(each), django.dispatch.Signal):
            yield f"{each} {each.receivers}"

before = set(snapshot())
for name in sys.argv[1:]:
    importlib.import_module(name)
print(*sorted(before ^ set(snapshot())), sep="\\n", end="")
"""

PACKAGE = Path(pg_pep440.__file__).parent
ADAPTERS = [
    path
    for path in sorted(PACKAGE.rglob("*.py"))
    if "_command" not in path.relative_to(PACKAGE).parts
]


def test_an_import_installs_no_hook():
    parts = (path.relative_to(PACKAGE.parent).with_suffix("").parts for path in ADAPTERS)
    modules = [".".join(each).removesuffix(".__init__") for each in parts]
    assert run(sys.executable, "-c", SNAPSHOT, *modules).stdout == ""


def statements(server, work):
    """What work returns, and what the server logged meanwhile."""
    log = server.directory / "log"
    start = log.stat().st_size
    result = work()
    logged = re.sub(r'"c_\w+"', "a_cursor", log.read_bytes()[start:].decode())
    return result, re.findall(r"LOG: +(?:statement|execute \S+): (.*(?:\n\t.*)*)", logged)


@pytest.mark.parametrize("framework", ["django", "sqlalchemy"])
def test_a_bystander(server, framework):
    def result(way):
        with server.new_database() as db:
            environment = os.environ | server.environment(db.info.dbname)
        command = [sys.executable, "-B", "-m", "clients.bystander", framework, way]
        return statements(server, lambda: run(*command, env=environment, cwd=ROOT / "test").stdout)

    absent, imported, used = map(result, WAYS)
    assert len(absent[1]) > 5
    assert imported == absent
    assert used == absent


FIRST_STATEMENTS = """
from django.db import connection, transaction
from packaging.version import Version
from clients.site.typed.models import Note, Release

connection.settings_dict["OPTIONS"]["pool"] = {"min_size": 1, "max_size": 1}
for _ in range(3):
    with transaction.atomic(), connection.cursor() as early:
        early.execute("LOCK typed_release")
        early.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        Note.objects.count()
        early.execute("SELECT 1 AS typed_release_date")
        Release.objects.count()
        early.execute("SELECT '1.10'::pep440")
        assert early.fetchone() == (Version("1.10"),)
    connection.close()
"""

EACH_ALONE = """
from django.db import connection
from packaging.version import Version

for run in [
    lambda cursor: cursor.execute("SELECT %s", [Version("1.0")]),
    lambda cursor: cursor.execute("SELECT (%(all)s)[1]", params={"all": [Version("1.0")]}),
    lambda cursor: cursor.callproc("pep440_base", [Version("1.0a1")]),
]:
    with connection.cursor() as cursor:
        run(cursor)
        assert cursor.fetchone() == (Version("1.0"),)
    connection.close()
"""


def test_a_connection_asks_once_when_it_first_needs_the_types(server, new_owner, tmp_path):
    name = new_owner()
    project = Project(tmp_path, server.environment(name, name), "typed", "Pep440Extension")
    with server.connect() as admin:
        admin.execute(f"ALTER DATABASE {name} SET log_statement = 'all'")
    _, logged = statements(server, lambda: project.script(FIRST_STATEMENTS))
    found = re.findall("pg_extension|typed_note|FROM .typed_release", "\n".join(logged))
    assert found == ["typed_note", "pg_extension", 'FROM "typed_release'] + 2 * found[::2][:2]
    project.script(EACH_ALONE)


def test_the_docs_list_each_private_name_that_is_used():
    nodes = [node for path in ADAPTERS for node in ast.walk(ast.parse(path.read_text()))]
    used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    documented_by_their_makers = {"_make", "_replace", "_meta"}
    private = {name for name in used - own - documented_by_their_makers if re.match("_[^_]", name)}
    section = (ROOT / "docs/clients.md").read_text().split("## What changes")[1].split("\n## ")[0]
    assert private == set(re.findall(r"`(?:\w+\.)?(_[^_]\w+)`", section))
