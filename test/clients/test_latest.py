"""The Python in docs/latest.md finds the latest release with a probe of its index."""

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from clients.site.project import Project
from packaging.version import Version
from support import pages

from clients import engines

MODELS, QUERIES, SQLALCHEMY = (code for code, _ in pages.examples("docs/latest.md", "python"))

RELEASES = """
SELECT 'web', ('5.0.dev' || n)::pep440 FROM generate_series(1, 5000) AS n
UNION ALL VALUES ('web', '4.2'::pep440), ('web', '4.10'), ('orm', '0.9b1')"""

EXPLAINED = """
from django.db import connection
from django.test.utils import CaptureQueriesContext

with CaptureQueriesContext(connection) as captured:
    exec({!r})
for query in list(captured):
    with connection.cursor() as cursor:
        cursor.execute("EXPLAIN " + query["sql"])
        print(" ".join(line for (line,) in cursor))
"""


def is_a_probe(plan):
    return "Limit" in plan and "using latest" in plan and "Aggregate" not in plan


def test_django(server, new_owner, tmp_path):
    (tmp_path / "index").mkdir()
    (tmp_path / "index/models.py").write_text(MODELS)
    name = new_owner()
    project = Project(tmp_path, server.environment(name, name), "index", "Pep440Extension")
    with server.connect(name) as db:
        db.execute(f"""
            INSERT INTO index_project VALUES ('web'), ('orm'), ('none');
            INSERT INTO index_release (project_id, version) {RELEASES}; ANALYZE""")
    one, each, *plans = project.script(EXPLAINED.format(QUERIES)).splitlines()
    assert one == str({"latest": Version("4.10")})
    assert each == str([("none", None), ("orm", Version("0.9b1")), ("web", Version("4.10"))])
    assert [is_a_probe(plan) for plan in plans] == [True, True], plans


@pytest.mark.parametrize("driver", engines.DRIVERS)
def test_sqlalchemy(server, driver):
    names = {"__name__": __name__}
    exec(SQLALCHEMY, names)
    metadata, latest = names["Base"].metadata, names["latest"]

    def work(conn):
        metadata.create_all(conn)
        conn.execute(sa.text(f"INSERT INTO releases {RELEASES}"))
        conn.execute(sa.text("ANALYZE releases"))
        assert conn.scalar(latest) == Version("4.10")
        query = latest.compile(conn, compile_kwargs={"literal_binds": True})
        assert is_a_probe(" ".join(conn.scalars(sa.text(f"EXPLAIN {query}"))))
        assert compare_metadata(MigrationContext.configure(conn), metadata) == []

    with server.new_database() as db:
        engines.run(engines.url(server, driver, db.info.dbname), work)
