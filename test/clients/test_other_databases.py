"""Both ORMs on SQLite, where projects run their tests."""

import warnings

import pytest
import sqlalchemy as sa
from django.apps import apps
from django.db import NotSupportedError, connections
from django.db.models import Value
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from pg_pep440.django import (
    Best,
    KeyMatches,
    Latest,
    Pep440Extension,
    Pep440Portable,
    Try,
    VersionField,
)
from pg_pep440.sqlalchemy import Pep440, Pep440Range, Pep440SortKey, Pep440Specifier, register
from sqlalchemy.dialects import mysql
from sqlalchemy.dialects.postgresql import Range

TEXTS = ["1.10", "1.9", "2", "3.0"]


@pytest.fixture
def warned_once(unwarned):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield
    [warning] = caught
    assert "on sqlite, versions are stored, compared and put in order as text" in str(
        warning.message
    )


def test_django(site, warned_once):
    python, content = (apps.get_model("typed", name) for name in ("Python", "Content"))
    with connections["sqlite"].schema_editor() as editor:
        for operation in (Pep440Extension(), Pep440Portable()):
            operation.database_forwards("typed", editor, None, None)
            operation.database_backwards("typed", editor, None, None)
        editor.create_model(python)
        editor.create_model(content)
    pythons, contents = python.objects.using("sqlite"), content.objects.using("sqlite")
    for text in TEXTS:
        pythons.create(version=text)
        contents.create(version=text)

    assert [str(each.version) for each in pythons.order_by("version")] == TEXTS
    assert pythons.get(version=Value("1.10", VersionField())).version == Version("1.10")
    assert contents.get(key="1.10").version == contents.get(key__lt="1.9").version == "1.10"
    for query in (
        pythons.filter(version__matches=">1"),
        pythons.filter(version__is_prerelease=True),
        pythons.annotate(latest=Latest("version")),
        pythons.annotate(best=Best("version", ">1")),
        contents.filter(key__matches=">1"),
        contents.filter(KeyMatches("key", ">1")),
        contents.annotate(parsed=Try("version")),
    ):
        with pytest.raises(NotSupportedError, match="needs PostgreSQL"):
            list(query)


T = sa.Table(
    "t",
    sa.MetaData(),
    sa.Column("v", Pep440, primary_key=True),
    sa.Column("s", Pep440Specifier),
    sa.Column("r", Pep440Range),
    sa.Column("key", Pep440SortKey, sa.Computed(sa.func.pep440_sort_key(sa.column("v")))),
)


def test_sqlalchemy(warned_once):
    engine = sa.create_engine("sqlite://")
    register(engine)
    others = {"s": SpecifierSet("===a\\b"), "r": Range(Version("1.10"), None)}
    with engine.begin() as conn:
        T.create(conn)
        conn.execute(T.insert(), [{"v": text, **others} for text in TEXTS])
        assert list(map(str, conn.scalars(sa.select(T.c.v).order_by(T.c.v)))) == TEXTS
        inline = sa.bindparam("s", others["s"], Pep440Specifier, literal_execute=True)
        query = sa.select(T.c.s, T.c.r).where(T.c.v == "1.10", T.c.key < "1.9", T.c.s == inline)
        assert conn.execute(query).one()._asdict() == others
        for match in (
            T.c.v.matches(">1"),
            T.c.s.admits("1"),
            T.c.s.overlaps(">1"),
            T.c.r.contains("1"),
            T.c.key.matches(">1"),
        ):
            with pytest.raises(sa.exc.CompileError, match="needs PostgreSQL"):
                conn.execute(T.select().where(match))
    engine.dispose()


def test_a_version_can_be_a_key_where_text_cannot(unwarned):
    with pytest.warns(RuntimeWarning, match="on mysql"):
        assert Pep440().compile(mysql.dialect()) == "VARCHAR(255)"
