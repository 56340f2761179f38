"""SQLAlchemy with the extension's types, over each driver."""

from decimal import Decimal
from functools import partial

import pg_pep440.sqlalchemy
import pytest
import sqlalchemy as sa
from clients.samples import AWKWARD, ONE, TWO
from packaging.specifiers import SpecifierSet
from packaging.version import InvalidVersion, Version
from pg_pep440.sqlalchemy import Pep440, Pep440MultiRange, Pep440Range, Pep440Specifier, functions
from sqlalchemy import func, select
from sqlalchemy.dialects.postgresql import ARRAY, MultiRange, Range, array
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column, with_loader_criteria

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
            (func.pep440_marker_possible('extra == "a"', {}, ["a"]), True),
            (func.pep440_markers_overlap(None, 'os_name == "a"', {"os_name": "nt"}), False),
            (func.pep440_marker_extras('extra == "A"'), ["a"]),
            (func.pep440_tag_rank(["cp312-abi3-win32"], func.pep440_tags("3.12", "win32")), 2),
            (func.pep440_environment(Version("3.12"), "win32", None)["os_name"].astext, "nt"),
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


def test_prereleases(connected):
    final, every = (SpecifierSet(">=1", prereleases=setting) for setting in (False, True))

    @connected
    def _(session):
        version, key = Release.version, func.pep440_sort_key(sa.cast(Release.version, sa.Text))
        for call, expected in [
            (func.pep440_best(version, ">=1", prereleases=True), Version("2.0rc1")),
            (func.pep440_best(version, every), Version("2.0rc1")),
            (func.pep440_best(version, every, prereleases=False), Version("1.10")),
            (func.pep440_best(version, SpecifierSet(">1.10", prereleases=False)), None),
            (func.pep440_marker_matches('extra == "a"', {}, extras=["a"]), True),
        ]:
            assert session.scalar(select(call)) == expected, call
        for match in (
            version.matches,
            key.matches,
            partial(func.pep440_matches, version),
            partial(func.pep440_key_matches, key),
        ):
            assert found(session, match(final)) == "1.9 1.10"
            assert found(session, ~match(final)) == "0.1 2.0rc1"
            assert found(session, match(every)) == "1.9 1.10 2.0rc1"
            query = select(func.count()).where(match(sa.bindparam("s")))
            assert session.scalar(query, {"s": every}) == 3
            with pytest.raises(sa.exc.StatementError, match="cannot carry the prereleases"):
                session.scalar(query, {"s": final})
            for wrap in (sa.literal, sa.cast, sa.type_coerce):
                assert found(session, match(wrap(every, Pep440Specifier))) == "1.9 1.10 2.0rc1"
                with pytest.raises(sa.exc.StatementError, match="cannot carry the prereleases"):
                    found(session, match(wrap(final, Pep440Specifier)))
        with pytest.raises(sa.exc.StatementError, match="cannot carry the prereleases"):
            session.scalar(select(func.pep440_best(version, sa.bindparam("s"))), {"s": every})
        with pytest.raises(TypeError, match="no keyword 'prereleases'"):
            func.pep440_matches(version, final, prereleases=True)


def test_patterns(connected):
    @connected
    def _(session):
        version = Release.version
        assert (
            found(session, version.like("1.%"))
            == found(session, version.startswith("1."))
            == "1.9 1.10"
        )
        assert (
            found(session, version.ilike("%RC_"))
            == found(session, version.contains("rc"))
            == "2.0rc1"
        )
        assert found(session, ~version.endswith(Version("1"))) == "1.9 1.10"
        assert found(session, version.regexp_match(r"\d\d"), Release.python.like(">=%")) == "1.10"
        with pytest.raises(sa.exc.ArgumentError, match="use admits"):
            Release.python.contains("3.9")
        with pytest.raises(sa.exc.ArgumentError, match="use matches"):
            version.contains(SpecifierSet(">1"))


def test_cached_lambdas(connected):
    @connected
    def _(session):
        def versions(statement):
            return " ".join(sorted(str(row.version) for row in session.scalars(statement)))

        def by_text(s):
            yield sa.lambda_stmt(lambda: select(Release).where(Release.version.matches(s)))
            yield select(Release).options(
                with_loader_criteria(Release, lambda cls: cls.version.matches(s))
            )

        def by_object(s):
            yield sa.lambda_stmt(lambda: select(Release).where(Release.version.matches(s)))
            yield select(Release).options(
                with_loader_criteria(Release, lambda cls: cls.version.matches(s))
            )

        def best(s):
            return session.scalar(
                sa.lambda_stmt(lambda: select(func.pep440_best(Release.version, s)))
            )

        def above(v):
            return sa.lambda_stmt(
                lambda: select(Release).where(
                    func.pep440_sort_key(sa.cast(Release.version, sa.Text)) > v,
                    Release.python.admits(v),
                )
            )

        for text, expected in [("<1", "0.1"), (">1.9", "1.10 2.0rc1"), (SpecifierSet("<1"), "0.1")]:
            assert set(map(versions, by_text(text))) == {expected}
        for setting, expected in [(None, "1.10 2.0rc1"), (False, "1.10"), (True, "1.10 2.0rc1")]:
            specifier = SpecifierSet(">1.9", prereleases=setting)
            assert set(map(versions, by_object(specifier))) == {expected}
            assert best(specifier) == Version("2.0rc1" if setting else "1.10")
        assert [versions(above(text)) for text in ("1", "3")] == ["2.0rc1", ""]


def test_any_and_all(connected):
    @connected
    def _(session):
        version, texts = Release.version, ["<1", ">1.10"]
        arrays = [
            texts,
            sa.literal([SpecifierSet("<1"), ">1.10"], ARRAY(Pep440Specifier)),
            array(texts),
            select(func.unnest(array(texts), type_=sa.Text)).scalar_subquery(),
        ]
        for each in arrays:
            assert found(session, version.matches(sa.any_(each))) == "0.1 2.0rc1"
        assert found(session, version == sa.any_(["1.10.0", Version("0.1")])) == "0.1 1.10"
        assert found(session, version.matches(sa.all_([">1", "<2"]))) == "1.9 1.10"
        assert found(session, Release.python.admits(sa.any_(["2.7", "1"]))) == "1.9 2.0rc1"


@pytest.mark.parametrize("register", [False, True], ids=["plain", "registered"])
def test_ranges_in_order(connected, register):
    nine, ten = (Range(Version(text), None) for text in ("1.9", "1.10"))

    def work(session):
        session.execute(T.insert(), [{"r": r, "m": MultiRange([r])} for r in (ten, nine, ten)])
        for column, low, high in [(T.c.r, nine, ten), (T.c.m, [nine], [ten])]:
            label = column.label("span")
            assert session.scalars(select(label).order_by(label)).all() == [low, high, high]
            for query in (
                select(label).union(select(label)).order_by("span"),
                select(column).distinct().order_by(column),
            ):
                assert session.scalars(query).all() == [low, high]
            assert session.scalars(select(column).where(column.in_([low]))).all() == [low]
            many = ARRAY(column.type, dimensions=1)
            query = select(func.count()).where(column == sa.any_(sa.literal([high], many)))
            assert session.scalar(query) == 2
            if register or session.bind.dialect.driver == "asyncpg":
                assert session.scalar(select(sa.literal([low, high], many))) == [low, high]
        if register or session.bind.dialect.driver == "asyncpg":
            assert session.scalar(select(func.array_agg(sa.distinct(T.c.r)))) == [nine, ten]

    connected(work, register)


@pytest.mark.parametrize("register", [False, True], ids=["plain", "registered"])
def test_as_text(connected, register):
    def work(session):
        version = sa.type_coerce(Release.version, Pep440(as_text=True))
        specifier = sa.literal(">= 03, <4", Pep440Specifier(as_text=True))
        row = session.execute(
            select(func.max(version), func.pep440_best(version, "<2"), specifier)
        ).one()
        assert repr(row) == repr(("2.0rc1", "1.10", ">=3,<4"))
        assert session.scalar(select(func.pep440_best(Release.version, "<2"))) == Version("1.10")

    connected(work, register)


@pytest.mark.parametrize("has_own", [True, False], ids=["own", "none"])
def test_an_applications_own_function(connected, has_own):
    @connected
    def _(session):
        if has_own:
            session.execute(
                sa.text(
                    "CREATE FUNCTION pep440_is_prerelease(text) RETURNS boolean IMMUTABLE"
                    " RETURN $1 !~ 'rc'"
                )
            )
        session.execute(sa.update(Release).values(note="1.0"))
        calls = [Release.note, "1.0", Release.version, ONE]
        query = select(*map(func.pep440_is_prerelease, calls)).where(Release.version == "1.9")
        assert session.execute(query).one() == (has_own, has_own, False, False)
        table = sa.Table("releases", sa.MetaData(), sa.Column("note", sa.Text))
        sa.Index("by_call", func.pep440_is_prerelease(table.c.note)).create(session.connection())
        written = session.scalar(sa.text("SELECT pg_get_indexdef('by_call'::regclass)"))
        assert ("::pep440" in written) != has_own
        if has_own:
            assert session.scalar(select(func.pep440_is_prerelease("trunk")))
            session.execute(sa.text("DROP FUNCTION pep440_is_prerelease(text) CASCADE"))
        assert str(func.pep440_is_prerelease(Release.note)) == "pep440_is_prerelease(releases.note)"


def test_a_decorator_gets_the_operand_as_written(connected):
    class Tag(sa.TypeDecorator):
        impl = Pep440
        cache_ok = True

        def process_bind_param(self, value, dialect):
            return value.removeprefix("release-")

    @connected
    def _(session):
        tag = sa.type_coerce(Release.version, Tag)
        assert found(session, tag.in_(["release-1.9", "1.10"]), tag > "1.9") == "1.10"


@pytest.mark.parametrize("takes", ["text", "VARIADIC text[]"])
def test_each_connection_gets_the_function_on_its_path(connected, takes):
    @connected
    def _(session):
        session.execute(sa.text("CREATE SCHEMA own"))
        session.execute(sa.text(f"CREATE FUNCTION own.pep440_major({takes}) RETURNS int RETURN 7"))
        session.execute(sa.update(Release).values(note="1.0"))
        query = select(func.pep440_major(Release.note), func.pep440_major("2.0")).limit(1)
        for more, expected in [("", (1, 2)), (", own", (7, 7)), ("", (1, 2))]:
            session.execute(sa.text(f"SET LOCAL search_path = public, extensions{more}"))
            assert session.execute(query).one() == expected
        session.execute(sa.text("DROP SCHEMA own CASCADE"))


def test_every_function_takes_text(connected):
    whole, kinds = ["public", "base", "trim"], ["pre", "post", "dev"]
    numbers = ["epoch", "major", "minor", "micro"]

    @connected
    def _(session):
        for text in (str, partial(sa.cast, type_=sa.Text), sa.literal, partial(sa.bindparam, None)):
            version, specifier = text("1.2.3"), text(">1")
            for call, expected in [
                (func.pep440_latest(version), Version("1.2.3")),
                (func.pep440_best(version, specifier), Version("1.2.3")),
                (func.pep440_intersection(specifier), SpecifierSet(">1")),
                (func.pep440_series(version, 2), Version("1.2")),
                (func.pep440_matches(version, ">1"), True),
                (func.pep440_is_satisfiable(specifier), True),
                (func.pep440_allows_prereleases(specifier), False),
                *[(getattr(func, f"pep440_{n}")(version), Version("1.2.3")) for n in whole],
                *[(getattr(func, f"pep440_is_{n}release")(version), False) for n in kinds],
                *[(getattr(func, f"pep440_{n}")(version), i) for i, n in enumerate(numbers)],
            ]:
                assert session.scalar(select(call)) == expected, call
