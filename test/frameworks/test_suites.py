"""make test-frameworks: each framework's own tests end alike in each of the three ways."""

import json
import os
import sys
from collections import Counter
from importlib.metadata import version

import pytest
from support.cluster import ROOT, run

from frameworks.ways import WAYS

SOURCES = ROOT / ".cache/frameworks"

DJANGO = """
    aggregation annotations backends basic bulk_create composite_pk constraints db_functions delete
    expressions expressions_case foreign_object invalid_models_tests lookup many_to_many
    migrations.test_writer postgres_tests.test_array prefetch_related queries raw_query update
"""
SQLALCHEMY = """
    base/test_warnings.py engine/test_execute.py orm/dml orm/test_eager_relations.py
    orm/test_query.py orm/test_selectin_relations.py orm/test_session.py sql/test_functions.py
    sql/test_insert_exec.py sql/test_query.py sql/test_update.py
"""


def source_of(name):
    """The source archive of the installed release, unpacked."""
    home = SOURCES / f"{name}-{version(name)}"
    if not home.exists():
        download = ["download", "--no-deps", "--no-binary", name, "--dest", SOURCES]
        run(sys.executable, "-m", "pip", *download, f"{name}=={version(name)}")
        run("tar", "-C", SOURCES, "-xf", f"{home}.tar.gz")
    return home


def django_command():
    options = ["--settings", "frameworks.django_settings", "--parallel", "1", "--noinput"]
    return ["tests/runtests.py", *options, *DJANGO.split()]


def sqlalchemy_command():
    """With -s, its tests take the installed package and not the archive's."""
    options = ["-p", "frameworks.sqlalchemy_plugin", "--dburi", "postgresql+psycopg://"]
    return ["-s", "-m", "pytest", "-q", *options, *(f"test/{each}" for each in SQLALCHEMY.split())]


@pytest.mark.parametrize(
    ("name", "command"), [("django", django_command()), ("sqlalchemy", sqlalchemy_command())]
)
def test_the_same_results(server, name, command, tmp_path, capsys):
    outcomes = {}
    for way in WAYS:
        with server.new_database() as db:
            db.execute("CREATE SCHEMA test_schema; CREATE SCHEMA test_schema_2")
            environment = os.environ | server.environment(db.info.dbname)
        results = tmp_path / way
        environment |= {
            "PYTHONPATH": str(ROOT / "test"),
            "PYTHONHASHSEED": "0",
            "PEP440_WAY": way,
            "PEP440_RESULTS": str(results),
        }
        done = run(sys.executable, *command, cwd=source_of(name), env=environment, check=False)
        assert results.exists(), done.stdout + done.stderr
        outcomes[way] = json.loads(results.read_text())
        counts = Counter(outcomes[way].values())
        with capsys.disabled():
            print(f"\n{name} {version(name)}, {way}: {dict(counts)}")
        assert counts["passed"] > 2000, done.stdout + done.stderr

    for way in WAYS[1:]:
        assert sorted(outcomes[way].items() ^ outcomes["absent"].items()) == [], way
