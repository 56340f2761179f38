"""A small package index on text columns, and Alembic, as a role that is no superuser."""

import sys

import pg_pep440.sqlalchemy  # noqa: F401
import pytest
import sqlalchemy as sa
from packaging.specifiers import SpecifierSet
from pg_pep440 import portable_sql
from sqlalchemy import func, select
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column
from support.cluster import run

from clients import engines, samples


class Base(DeclarativeBase):
    pass


class Release(Base):
    __tablename__ = "releases"
    __table_args__ = (sa.Index("by_key", "project", "key"),)
    id: Mapped[int] = mapped_column(primary_key=True)
    project: Mapped[str]
    version: Mapped[str] = mapped_column()
    key: Mapped[bytes] = mapped_column(sa.Computed(func.pep440_sort_key(version), persisted=True))


class Upload(Base):
    __tablename__ = "uploads"
    version: Mapped[str] = mapped_column(sa.String(100), primary_key=True)


sa.Index("by_expression", func.pep440_sort_key(Upload.version))


def plan_and_rows(conn, query):
    """The plan of the very statement and parameters that SQLAlchemy sends."""

    def explain(conn, cursor, statement, parameters, context, many):
        return f"EXPLAIN {statement}", parameters

    rows = conn.scalars(query).all()
    sa.event.listen(conn, "before_cursor_execute", explain, retval=True)
    plan = "\n".join(conn.scalars(query))
    sa.event.remove(conn, "before_cursor_execute", explain)
    return plan, rows


@pytest.mark.parametrize("driver", engines.DRIVERS[:3])
def test_text_columns(server, new_owner, edition, driver):
    def work(conn):
        conn.execute(sa.DDL(portable_sql() if edition == "portable" else "CREATE EXTENSION pep440"))
        Base.metadata.create_all(conn)
        with Session(conn) as session:
            session.add_all(Release(project=p, version=v) for p, v in samples.RELEASES)
            session.add_all(Upload(version=v) for p, v in samples.RELEASES if p == "web")
            session.flush()
        conn.execute(sa.text("ANALYZE releases, uploads"))

        of_web = select(Release.version).where(Release.project == "web")
        plan, rows = plan_and_rows(conn, of_web.order_by(Release.key.desc()).limit(1))
        assert rows == ["30.0-RC1"]
        assert "Backward using by_key" in plan
        stable = of_web.order_by(func.pep440_key_is_prerelease(Release.key), Release.key.desc())
        assert conn.scalar(stable) == "v29.49"

        for specifier in ("~=1.9,<1.11", SpecifierSet("~=1.9,<1.11")):
            for query, key in [
                (of_web, Release.key),
                (select(Upload.version), func.pep440_sort_key(Upload.version)),
            ]:
                matching = query.where(func.pep440_key_matches(key, specifier)).order_by(key)
                plan, rows = plan_and_rows(conn, matching)
                assert rows == ["v1.9", "v1.10"]
                assert samples.reads_a_range(plan), plan

    name = new_owner()
    engines.run(engines.url(server, driver, name, name), work, register=True)


ENV = """
import sqlalchemy as sa
from alembic import context
from pg_pep440.sqlalchemy import Pep440, Pep440MultiRange, Pep440Range, Pep440Specifier, render_item

metadata = sa.MetaData()
sa.Table(
    "releases", metadata,
    sa.Column("version", Pep440, primary_key=True),
    sa.Column("python", Pep440Specifier, server_default=">=3"),
    sa.Column("supported", Pep440Range), sa.Column("affected", Pep440MultiRange),
    sa.Column("replaces", sa.ARRAY(Pep440)),
    sa.Column("spelling", sa.Text),
    sa.Column("key", sa.LargeBinary, sa.Computed("pep440_sort_key(spelling)", persisted=True)),
    sa.Index("by_python", "python", postgresql_using="gist"),
    sa.Index("by_spelling", sa.func.pep440_sort_key(sa.column("spelling"))),
    *{more})
with sa.create_engine("postgresql+{driver}://").begin() as connection:
    context.configure(connection, target_metadata=metadata, render_item=render_item)
    context.run_migrations()
"""


@pytest.mark.parametrize("driver", ["psycopg", "psycopg2"])
def test_alembic(server, driver, tmp_path):
    with server.new_database() as db:

        def alembic(*arguments, **options):
            command = [sys.executable, "-W", "error::UserWarning", "-m", "alembic", *arguments]
            return run(*command, cwd=tmp_path, env=server.environment(db.info.dbname), **options)

        alembic("init", "migrations")
        for more in ("[]", "[sa.Column('yanked_for', Pep440)]"):
            (tmp_path / "migrations/env.py").write_text(ENV.format(driver=driver, more=more))
            alembic("revision", "--autogenerate")
            alembic("upgrade", "head")
            assert "No new upgrade operations" in alembic("check").stdout
        db.execute("ALTER TABLE releases ALTER COLUMN yanked_for TYPE text")
        assert "modify_type" in alembic("check", check=False).stdout
        alembic("downgrade", "base")
        assert db.value("SELECT to_regclass('releases')") is None
