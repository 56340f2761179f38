"""A small package index on text columns, and Alembic, as a role that is no superuser."""

import sys

import pytest
import sqlalchemy as sa
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from pg_pep440 import portable_sql
from pg_pep440.sqlalchemy import Pep440SortKey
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


# The same table, with the key's own type.
KEYED = sa.table(
    "releases", sa.column("project"), sa.column("version", sa.Text), sa.column("key", Pep440SortKey)
)


def check_the_keys_type(conn):
    key, version = KEYED.c.key, KEYED.c.version

    def query(condition):
        return select(version).where(KEYED.c.project == "web", condition).order_by(key)

    def found(condition, **parameters):
        return " ".join(conn.scalars(query(condition), parameters))

    nine = conn.scalar(select(key).where(version == "v1.9"))
    for condition in (key.matches("~=1.9,<1.11"), (key >= "1.9") & (key < Version("1.11"))):
        plan, rows = plan_and_rows(conn, query(condition))
        assert rows == ["v1.9", "v1.10"]
        assert samples.reads_a_range(plan), plan
    for operand in (
        "1.9.0",
        Version("1.9"),
        nine,
        sa.literal("1.9"),
        func.trim("1.9", type_=sa.Text),
    ):
        assert found(key == operand) == "v1.9"
        assert (
            found(key.in_([operand, "1.10"])) == found(key.between(operand, "1.10")) == "v1.9 v1.10"
        )
    assert (
        found(key == sa.bindparam("v", type_=sa.Text), v="1.9")
        == found(key == sa.bindparam("v"), v=nine)
        == "v1.9"
    )
    assert found(key.in_(select(version).where(key == nine))) == "v1.9"
    assert found(key.in_(sa.bindparam("v", expanding=True)), v=[nine]) == "v1.9"
    with pytest.raises(sa.exc.StatementError, match="the type Text"):
        found(key == sa.bindparam("v"), v="1.9")
    assert found(key.in_([])) == ""
    assert found(key < "0.1") == found(key <= "0") == "v0.0"
    assert found(key < func.pep440_sort_key("0.1")) == "trunk v0.0"
    assert found(key == "trunk") == "trunk"
    assert found(sa.tuple_(key, version) > ("29.49", "w")) == "30.0-RC1"
    with pytest.raises(sa.exc.ArgumentError, match="use in_"):
        found(key == sa.any_(["1.9"]))
    pair = sa.tuple_(key, version)
    assert found(pair.in_([(nine, "v1.9")])) == "v1.9"
    assert found(pair.in_([sa.tuple_(func.pep440_sort_key("1.9"), "v1.9")])) == "v1.9"
    with pytest.raises(sa.exc.StatementError, match="put it in func.pep440_sort_key"):
        found(pair.in_([("1.9", "v1.9")]))
    with pytest.raises(sa.exc.ArgumentError, match="no text to search"):
        key.startswith("1.")
    for invalid in (key > "trunk", key == 1.10):
        with pytest.raises(sa.exc.StatementError, match="Invalid version"):
            found(invalid)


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
        check_the_keys_type(conn)

    name = new_owner()
    engines.run(engines.url(server, driver, name, name), work, register=True)


ENV = """
import sqlalchemy as sa
from alembic import context
from pg_pep440.sqlalchemy import Pep440, Pep440MultiRange, Pep440Range, Pep440Specifier
from pg_pep440.sqlalchemy import Pep440SortKey, render_item

metadata = sa.MetaData()
sa.Table(
    "releases", metadata,
    sa.Column("version", Pep440, primary_key=True),
    sa.Column("python", Pep440Specifier, server_default=">=3"),
    sa.Column("supported", Pep440Range), sa.Column("affected", Pep440MultiRange),
    sa.Column("replaces", sa.ARRAY(Pep440)),
    sa.Column("spelling", sa.Text),
    sa.Column("first", Pep440(as_text=True).with_variant(sa.String(9), "mysql")),
    sa.Column("last", sa.Text().with_variant(Pep440(), "postgresql")),
    sa.Column("key", Pep440SortKey, sa.Computed("pep440_sort_key(spelling)", persisted=True)),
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
        for more in ("[]", "[sa.Column('yanked_for', Pep440(as_text=True))]"):
            (tmp_path / "migrations/env.py").write_text(ENV.format(driver=driver, more=more))
            alembic("revision", "--autogenerate")
            alembic("upgrade", "head")
            assert "No new upgrade operations" in alembic("check").stdout
        written = "".join(path.read_text() for path in tmp_path.glob("migrations/versions/*.py"))
        assert "pg_pep440.sqlalchemy.Pep440(as_text=True)" in written
        assert "pg_pep440.sqlalchemy.Pep440(as_text=True).with_variant(sa.String(" in written
        assert "with_variant(pg_pep440.sqlalchemy.Pep440(), 'postgresql')" in written
        db.execute("ALTER TABLE releases ALTER COLUMN yanked_for TYPE text")
        assert "modify_type" in alembic("check", check=False).stdout
        alembic("downgrade", "base")
        assert db.value("SELECT to_regclass('releases')") is None
