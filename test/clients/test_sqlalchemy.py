"""SQLAlchemy with the extension's types, over each driver."""

from decimal import Decimal

import pg_pep440.sqlalchemy
import pytest
import sqlalchemy as sa
from clients.samples import AWKWARD, ONE, TWO
from packaging.specifiers import SpecifierSet
from packaging.version import InvalidVersion, Version
from pg_pep440.sqlalchemy import Pep440, Pep440MultiRange, Pep440Range, Pep440Specifier, functions
from sqlalchemy import func, select
from sqlalchemy.dialects.postgresql import ARRAY, MultiRange, Range
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

from clients import engines, samples

# A type that cannot be cached is only a warning.
pytestmark = pytest.mark.filterwarnings("error::sqlalchemy.exc.SAWarning")


class Base(DeclarativeBase):
    pass


class Release(Base):
    __tablename__ = "releases"
    version: Mapped[Version] = mapped_column(Pep440, primary_key=True)
    python: Mapped[SpecifierSet | None] = mapped_column(Pep440Specifier)
    replaces: Mapped[Version | None] = mapped_column(Pep440)
    note: Mapped[str] = mapped_column(server_default=">=1.10")


T = sa.Table(
    "t",
    Base.metadata,
    *[sa.Column("v", Pep440), sa.Column("s", Pep440Specifier)],
    *[sa.Column("r", Pep440Range), sa.Column("m", Pep440MultiRange)],
    *[sa.Column("vs", ARRAY(Pep440)), sa.Column("ss", ARRAY(Pep440Specifier))],
)
ROWS = [row[:6] for row in samples.rows(Range, Range(empty=True), MultiRange)]


@pytest.fixture(scope="module")
def database(server):
    with server.new_database(extension=False) as db:
        db.execute("CREATE SCHEMA extensions; CREATE EXTENSION pep440 SCHEMA extensions")
        db.execute(f"ALTER DATABASE {db.info.dbname} SET search_path = public, extensions")
        return db.info.dbname


@pytest.fixture(params=engines.DRIVERS)
def connected(request, server, database):
    """A decorator that runs a function with a session that has four releases."""

    def decorator(work, register=False):
        def prepared(conn):
            Base.metadata.create_all(conn)
            with Session(conn) as session:
                pythons = {"1.9": ">=2.7", "1.10": SpecifierSet(">=3.8"), "2.0RC1": "", "0.1": None}
                session.add_all(Release(version=v, python=s) for v, s in pythons.items())
                session.flush()
                work(session)
            Base.metadata.drop_all(conn)

        engines.run(engines.url(server, request.param, database), prepared, register)

    return decorator


def found(session, *conditions):
    query = select(Release.version).where(*conditions).order_by(Release.version)
    return " ".join(map(str, session.scalars(query)))


def test_matching(connected):
    @connected
    def _(session):
        version, python = Release.version, Release.python
        assert found(session, version.matches(">=1.4,<2")) == "1.9 1.10"
        assert found(session, version.matches(SpecifierSet("<1"))) == "0.1"
        assert found(session, version.matches(SpecifierSet(""))) == "0.1 1.9 1.10 2.0rc1"
        assert found(session, ~version.matches(">=1")) == "0.1"
        assert found(session, version.matches(python)) == "2.0rc1"
        assert found(session, version.matches(Release.note)) == "1.10 2.0rc1"
        inner = select(sa.literal("==1.9", Pep440Specifier)).scalar_subquery()
        assert found(session, version.matches(inner)) == "1.9"
        assert found(session, python.admits("3.7")) == "1.9 2.0rc1"
        assert found(session, python.admits(Version("3.8"))) == "1.9 1.10 2.0rc1"
        assert found(session, python.admits(version)) == "2.0rc1"
        assert found(session, python.overlaps("<3")) == "1.9 2.0rc1"
        assert found(session, version > "1.9") == "1.10 2.0rc1"
        assert found(session, version.in_(["1.9.0", Version("0.1")])) == "0.1 1.9"
        assert found(session, version.in_([])) == ""
        assert found(session, python == SpecifierSet("")) == "2.0rc1"
        assert found(session, version == sa.any_(sa.literal(["1.10"], ARRAY(Pep440)))) == "1.10"
        wanted = select(version).where(version.matches(sa.bindparam("s"))).order_by(version)
        assert session.scalars(wanted, {"s": SpecifierSet("<1")}).all() == [Version("0.1")]


def test_statements_are_cached(connected):
    @connected
    def _(session):
        for text, expected in [("<1", "0.1"), ("<1.10", "1.9"), ("<2", "1.10")]:
            query = select(func.pep440_best(Release.version, text), func.pep440_affected(text))
            result = session.connection().execute(query.where(Release.version.matches(text)))
            assert result.one() == (
                Version(expected),
                [Range(None, Version(text[1:]), bounds="()")],
            )
        assert result.context.cache_hit.name == "CACHE_HIT"


def test_functions(connected):
    @connected
    def _(session):
        version = Release.version
        for call, expected in [
            (func.pep440_best(version, ">=1"), Version("1.10")),
            (func.pep440_best(version, SpecifierSet(">=1"), True), Version("2.0rc1")),
            (func.pep440_best(version, Release.note), Version("1.10")),
            (func.pep440_latest(version).filter(version < "1.10"), Version("1.9")),
            (func.max(version), Version("2.0rc1")),
            (func.pep440_intersection(Release.python), SpecifierSet(">=2.7,>=3.8")),
            (functions.pep440_series(TWO, 1), Version("2!2")),
            (func.pep440_major("7.1"), Decimal(7)),
            (func.pep440_try("trunk"), None),
            (func.pep440_suggest("1.0-final").matches("==1"), True),
            (func.pep440_marker_matches('extra == "a"', {"os_name": "nt"}, ["a"]), True),
            (func.pep440_osv_affected({"versions": ["1"]}).contains("1+cpu"), True),
        ]:
            assert session.scalar(select(call)) == expected, call


def test_every_typed_function_is_one_of_the_extension(db):
    names = [name for name in vars(functions) if name.startswith("pep440_")]
    results = dict(db.rows("SELECT proname, prorettype::regtype::text FROM pg_proc"))
    dialect = sa.create_engine("postgresql+psycopg://").dialect
    assert len(names) > 30
    for name in names:
        assert getattr(functions, name).type.compile(dialect).lower() == results[name]


@pytest.mark.parametrize("register", [False, True], ids=["plain", "registered"])
def test_values_and_ranges(connected, register):
    def work(session):
        session.execute(T.insert(), [dict(zip(T.c.keys(), row, strict=True)) for row in ROWS])
        assert session.execute(select(*T.c[:4])).all() == [row[:4] for row in ROWS]
        assert session.execute(select(T.c.r, T.c.m.label("gaps"))).first()._asdict() == {
            "r": ROWS[0][2],
            "gaps": ROWS[0][3],
        }
        for condition, expected in [
            (T.c.r.contains("2"), [ONE]),
            (T.c.r.contains(T.c.v), [ONE]),
            (T.c.m.contains(Range("1.1", "1.2")), [ONE]),
            (T.c.r.overlaps([Range("3!1", None)]), [samples.LOCAL]),
            (T.c.m.overlaps(T.c.r), [ONE]),
            (T.c.r == Range(empty=True), [TWO]),
        ]:
            assert session.scalars(select(T.c.v).where(condition)).all() == expected, condition
        if register:
            assert session.execute(select(T)).all() == ROWS
            assert session.scalar(select(func.array_agg(T.c.v))) == [row[0] for row in ROWS]

    connected(work, register)


@pytest.mark.parametrize("driver", ["psycopg", "psycopg2"])
def test_an_array_says_what_it_needs(server, new_owner, driver):
    name = new_owner()
    engine = sa.create_engine(engines.url(server, driver, name, name))
    query = select(func.array_agg(sa.literal("1", Pep440)))
    with engine.begin() as conn:
        conn.execute(sa.text("CREATE EXTENSION pep440"))
        with pytest.raises(sa.exc.InvalidRequestError, match=r"register\(engine\)"):
            conn.scalar(query)
    pg_pep440.sqlalchemy.register(engine)
    with engine.connect() as conn:
        assert conn.scalar(query) == [ONE]
    engine.dispose()


def test_the_orm(connected):
    @connected
    def _(session):
        release = session.get(Release, Version("1.9.0"))
        assert release is session.get(Release, "1.9")
        for text in ("1.0", "1.0.0"):
            release.replaces = text
            session.flush()
            session.refresh(release)
            assert repr(release.replaces) == repr(Version(text))
        with pytest.raises(InvalidVersion):
            release.replaces = "1.0\xa0"


def test_a_subclass_parses_too():
    class Own(DeclarativeBase):
        pass

    class Parent(Own):
        __tablename__ = "parents"
        version: Mapped[Version] = mapped_column(Pep440, primary_key=True)

    class Child(Parent):
        pass

    assert Child(version="1").version == Parent(version="1.0").version == ONE


def test_text_stays_text(connected):
    @connected
    def _(session):
        query = select(sa.literal(AWKWARD, Pep440Specifier))
        assert 'a"b' not in str(query.compile(session.bind))
        assert session.scalar(query) == AWKWARD
        inline = sa.bindparam("s", AWKWARD, Pep440Specifier, literal_execute=True)
        assert session.scalar(select(inline, sa.literal(1))) == AWKWARD
        with pytest.raises(sa.exc.StatementError, match="Invalid specifier"):
            found(session, Release.version.matches("'; DROP TABLE releases; --"))


def test_reflection(connected):
    @connected
    def _(session):
        table = sa.Table("t", sa.MetaData(), autoload_with=session.connection())
        assert [repr(c.type) for c in table.c] == [repr(c.type) for c in T.c]
        assert session.scalars(select(table).where(table.c.v.matches(table.c.s))).all() == []
