"""The Python in docs/clients.md runs."""

import sys

import pytest
from clients.site.project import Project
from support import pages
from support.cluster import run

*SCRIPTS, MODELS, QUERIES, FILTERS = (
    code for code, _ in pages.examples("docs/clients.md", "python")
)
PRINTED = "[<Version('1.9')>, <Version('1.10')>]\n"


@pytest.mark.parametrize("code", SCRIPTS, ids=["psycopg", "asyncpg", "SQLAlchemy"])
def test_script(server, code):
    with server.new_database() as db:
        assert (
            run(sys.executable, "-c", code, env=server.environment(db.info.dbname)).stdout
            == PRINTED
        )


def test_django(server, new_owner, tmp_path):
    (tmp_path / "index").mkdir()
    (tmp_path / "index/models.py").write_text(MODELS)
    name = new_owner()
    project = Project(tmp_path, server.environment(name, name), "index", "Pep440Extension")
    assert project.script(QUERIES + FILTERS) == PRINTED + "['1.9', '1.10']\n"
