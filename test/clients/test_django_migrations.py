"""Django's commands, and text columns in both editions, as a role that is no superuser."""

import json

import pytest
from clients.site.project import Project

from clients import samples

OPERATIONS = {"extension": "Pep440Extension", "portable": "Pep440Portable"}
FUNCTIONS = "SELECT proname FROM pg_proc WHERE proname ~ 'pep440'"


@pytest.fixture
def owned(server, new_owner):
    name = new_owner()
    with server.connect(name, name) as db:
        yield db, server.environment(name, name)


def test_a_text_column_becomes_a_version_and_back(owned, tmp_path):
    db, environment = owned
    project = Project(tmp_path, environment, "typed", "Pep440Extension")
    [written] = project.migrations.glob("0002*")
    assert "pg_pep440.django.VersionField(default='3.0'" in written.read_text()
    assert "No changes detected" in project.manage("makemigrations", "--check")

    project.add_migration("migrations.AddField('build', 'v', models.TextField(unique=True))")
    project.add_migration(
        "migrations.AlterField('build', 'v', pg_pep440.django.VersionField(unique=True))"
    )
    project.manage("migrate", "typed", "0003")
    db.execute(
        "INSERT INTO typed_python VALUES ('4'); INSERT INTO typed_build VALUES (1, '4', 'V1')"
    )
    column = "SELECT v, pg_typeof(v)::text FROM typed_build"
    project.manage("migrate")
    assert db.rows(column) == [("1", "pep440")]
    project.manage("migrate", "typed", "0003")
    assert db.rows(column) == [("1", "text")]
    project.manage("migrate", "typed", "zero")
    assert db.column(FUNCTIONS) == []


TEXT_QUERIES = """
import json
from django.db import connection
from django.db.models import Case, F, Value, When
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from clients import samples
from clients.site.textual.models import Spelling, Upload
from pg_pep440.django import KeyMatches, SortKey, SpecifierIsValid

Upload.objects.bulk_create(Upload(project=p, version=v) for p, v in samples.RELEASES)
Spelling.objects.bulk_create(Spelling(version=v) for p, v in samples.RELEASES if p == "web")
connection.cursor().execute("ANALYZE textual_upload, textual_spelling")
web, spellings = Upload.objects.filter(project="web"), Spelling.objects.order_by(SortKey("version"))
wanted = Case(When(key="1.9", then=Value("<2")), default="version")
checked = Case(When(SpecifierIsValid("wanted"), then="wanted"))
queries = {
    "latest": web.order_by("-key")[:1],
    "oldest": web.filter(key__lt="0.1"),
    "checked": web.alias(wanted=wanted).filter(KeyMatches("key", checked)),
    "stable": web.order_by("key__is_prerelease", "-key")[:1],
    "lookup": web.filter(key__matches="~=1.9,<1.11").order_by("key"),
    "function": web.filter(KeyMatches("key", SpecifierSet("~=1.9,<1.11"))).order_by("key"),
    "compared": web.filter(key__gte="1.9", key__lt=Version("1.11")).order_by("key"),
    "expression": spellings.alias(key=SortKey("version")).filter(key__matches="~=1.9,<1.11"),
}
print(json.dumps({name: ([r.version for r in q], q.explain()) for name, q in queries.items()}))
"""


def test_text_columns(owned, edition, tmp_path):
    db, environment = owned
    db.execute("CREATE FUNCTION pep440_is_prerelease(int) RETURNS boolean RETURN true")
    project = Project(tmp_path, environment, "textual", OPERATIONS[edition])
    assert "No changes detected" in project.manage("makemigrations", "--check")
    assert db.value("SELECT to_regtype('pep440') IS NULL") == (edition == "portable")

    results = json.loads(project.script(TEXT_QUERIES))
    assert results.pop("stable")[0] == ["v29.49"]
    assert results.pop("oldest")[0] == ["v0.0"]
    assert results.pop("checked")[0] == ["v1.9"]
    rows, plan = results.pop("latest")
    assert rows == ["30.0-RC1"]
    assert "Backward using by_key" in plan
    for rows, plan in results.values():
        assert rows == ["v1.9", "v1.10"]
        assert samples.reads_a_range(plan), plan

    project.manage("squashmigrations", "textual", "0002", "--no-input")
    project.manage("migrate", "textual", "zero")
    assert db.column(FUNCTIONS) == ["pep440_is_prerelease"]


QUERIES = """
from django.contrib.postgres.aggregates import ArrayAgg
from django.db import connection
from clients.site.typed.models import Build, Python, Release
from pg_pep440.django import Best

Release.objects.all().delete()
Release.objects.create(version="1.0", python="<2", tested_on=["3"])
connection.cursor().execute("CREATE OR REPLACE VIEW unnamed AS SELECT * FROM typed_release")
connection.close()
assert str(Release.objects.raw("SELECT * FROM unnamed")[0].tested_on) == "[<Version('3')>]"
found = Release.objects.filter(version__in=["1"], version__matches="<2", python__admits="1")
results = found.aggregate(all=ArrayAgg("version"), best=Best("version", "", False))
Build(python=Python.objects.get_or_create(version="3.10")[0]).full_clean()
print(connection.Database.__name__, *results.values())
"""


def test_other_ways_to_connect(owned, tmp_path):
    project = Project(tmp_path, owned[1], "typed", "Pep440Extension")
    assert project.script(QUERIES, without=["psycopg"]) == "psycopg2 [<Version('1.0')>] 1.0\n"
    project.environment["SITE_OPTIONS"] = "pool server_side_binding"
    assert project.script(QUERIES) == "psycopg [<Version('1.0')>] 1.0\n"
