"""The places where SQLAlchemy would compare in Python, and a session would go stale."""

import cProfile

import pytest
import sqlalchemy as sa
from packaging.version import Version
from pg_pep440.sqlalchemy import Pep440, Pep440Range, Pep440SortKey, Pep440Specifier, register
from sqlalchemy import delete, func, insert, select, update
from sqlalchemy.dialects.postgresql import ARRAY, Range
from sqlalchemy.orm import (
    DeclarativeBase,
    Mapped,
    Session,
    mapped_column,
    relationship,
    selectinload,
    with_loader_criteria,
)

from clients import engines

pytestmark = pytest.mark.filterwarnings("error::sqlalchemy.exc.SAWarning")


def models(as_text):
    class Base(DeclarativeBase):
        pass

    class Release(Base):
        __tablename__ = "releases"
        version = mapped_column(Pep440(as_text=as_text), primary_key=True)
        python = mapped_column(Pep440Specifier(as_text=as_text), default="== 03.*")
        replaces = mapped_column(Pep440(as_text=as_text))
        tested_on = mapped_column(ARRAY(Pep440))
        supports = mapped_column(Pep440Range)
        key = mapped_column(
            Pep440SortKey, sa.Computed("pep440_sort_key(version::text)", persisted=True)
        )
        note: Mapped[str] = mapped_column(default="")
        flag: Mapped[bool | None] = mapped_column(default=False)
        rules = relationship("Rule", cascade="all, delete")

    class Rule(Base):
        __tablename__ = "rules"
        specifier = mapped_column(Pep440Specifier(as_text=as_text), primary_key=True)
        version = mapped_column(sa.ForeignKey(Release.version))
        note: Mapped[str] = mapped_column(default="")

    return Release, Rule


MODELS = {"objects": models(False), "text": models(True)}


@pytest.fixture(scope="module", params=MODELS)
def connection(request, server, database):
    engine = sa.create_engine(engines.url(server, "psycopg", database), poolclass=sa.NullPool)
    register(engine)
    with engine.connect() as conn:
        MODELS[request.param][0].metadata.create_all(conn)
        conn.info["kind"] = request.param
        yield conn


@pytest.fixture
def session(connection):
    """It holds two releases.  R and Rule are its classes, and value gives an attribute's form."""
    with connection.begin_nested() as savepoint, Session(connection) as session:
        session.R, session.Rule = MODELS[connection.info["kind"]]
        session.value = str if connection.info["kind"] == "text" else Version
        session.nine = session.R(
            version="1.9", replaces=None, python=">=2.7", supports=Range("1", "2")
        )
        session.ten = session.R(version=Version("1.10"), replaces=None, tested_on=[Version("3.10")])
        session.add_all([session.nine, session.ten])
        session.flush()
        yield session
        session.close()
        if savepoint.is_active:
            savepoint.rollback()


# Each holds for 1.10 and not for 1.9.
CONDITIONS = {
    "equal": lambda R: R.version == "1.10",
    "padded": lambda R: R.version == Version("1.10.0"),
    "unequal": lambda R: R.version != "v1.9",
    "greater": lambda R: R.version > "1.9",
    "negated": lambda R: ~(R.version <= "1.9"),
    "in": lambda R: R.version.in_(["1.10.0", "7"]),
    "not in": lambda R: R.version.not_in(iter(["1.9.0"])),
    "tuple": lambda R: sa.tuple_(R.note, R.version) > ("", "1.9"),
    "tuples": lambda R: sa.tuple_(R.note, R.version).in_([("", "1.10.0")]),
    "literal": lambda R: sa.literal("1.9", Pep440) < R.version,
    "match": lambda R: R.version.matches(">1.9"),
    "pattern": lambda R: R.version.startswith("1.1") & (R.python != ""),
    "specifier": lambda R: R.python == "==003.*",
    "array": lambda R: R.tested_on == ["3.10"],
    "key": lambda R: R.key > "1.9",
}


@pytest.mark.parametrize("strategy", ["auto", "evaluate"])
def test_update_and_delete(session, strategy):
    R, nine, ten = session.R, session.nine, session.ten
    options = {"synchronize_session": strategy}
    for name, condition in CONDITIONS.items():
        with session.begin_nested() as savepoint:
            assert nine.key != ten.key
            session.execute(
                update(R).where(condition(R)).values(replaces="V1"), None, execution_options=options
            )
            assert (nine.replaces, ten.replaces) == (None, session.value("1")), name
            session.execute(delete(R).where(condition(R)).execution_options(**options))
            assert (nine in session, ten in session) == (True, False), name
            savepoint.rollback()
        session.expire_all()


def test_the_survivor_of_a_delete_is_saved(session):
    R = session.R
    session.query(R).filter(R.version != "1.10").delete()
    session.ten.note = "kept"
    assert session.execute(select(R.version, R.note)).one() == (session.value("1.10"), "kept")


def test_criteria_from_elsewhere(session):
    R, text = session.R, "1.9"
    newer = with_loader_criteria(R, lambda cls: cls.version > text)
    for note, statement, parameters in [
        ("option", update(R).values(note="option").options(newer), None),
        (
            "lambda",
            sa.lambda_stmt(lambda: update(R).where(R.version > text).values(note="lambda")),
            None,
        ),
        ("where", update(R).where(lambda: R.version > text).values(note="where"), None),
        ("bound", update(R).where(R.version > sa.bindparam("v")).values(note="bound"), {"v": text}),
    ]:
        session.execute(statement, parameters)
        assert (session.nine.note, session.ten.note) == ("", note)

    @sa.event.listens_for(session, "do_orm_execute")
    def restrict(state):
        state.statement = state.statement.options(newer)

    session.execute(update(R).values(note="listener"))
    assert (session.nine.note, session.ten.note) == ("", "listener")


def test_update_by_primary_key(session):
    rows = [{"version": "1.9.0", "replaces": "v1"}, {"version": Version("1.10"), "replaces": "2"}]
    session.execute(update(session.R), rows)
    assert (session.nine.replaces, session.ten.replaces) == tuple(map(session.value, "12"))
    assert rows[0] == {"version": "1.9.0", "replaces": "v1"}


def test_attributes_are_what_the_server_holds(session):
    assert str(session.ten.python) == "==3.*"
    assert type(session.ten.version) is session.value
    session.nine.supports = Range(Version("1.0"), Version("2"))
    session.flush()
    session.nine.supports = Range(Version("1.0.0"), Version("2"))
    assert session.scalar(select(func.max(sa.cast(session.R.supports, sa.Text)))) == "[1.0.0,2)"


def test_returning_in_order(session):
    R, texts = session.R, ["V3", "2.0.0", "10"]
    expected = [session.value(text.strip("V")) for text in texts]
    for runner, target in [(session, R), (session.connection(), R.__table__)]:
        statement = insert(target).returning(R.__table__.c.version, sort_by_parameter_order=True)
        assert runner.scalars(statement, [{"version": text} for text in texts]).all() == expected
        session.execute(delete(R).where(R.version.in_(texts)))


def test_rows_keyed_by_a_specifier(session):
    rules = session.ten.rules = [session.Rule(specifier=text) for text in (">=1,<2", "")]
    session.flush()
    for rule in rules:
        rule.note = "changed"
    assert session.scalars(select(session.Rule.note)).all() == ["changed"] * 2
    session.delete(session.ten)
    assert session.scalars(select(session.Rule.note)).all() == []


def test_an_eager_load_in_batches(session):
    session.ten.rules = [session.Rule(specifier=">1")]
    session.flush()
    session.expunge_all()
    query = select(session.R).options(selectinload(session.R.rules)).execution_options(yield_per=1)
    assert sorted(len(release.rules) for release in session.scalars(query)) == [0, 1]


def test_a_comparison_as_the_new_value(session):
    R = session.R
    for name, condition in CONDITIONS.items():
        session.execute(update(R).values(flag=condition(R)))
        assert (bool(session.nine.flag), session.ten.flag) == (False, True), name
    session.execute(update(R).values(replaces="1.9"))
    session.execute(update(R).values(flag=R.replaces < R.version))
    assert (session.nine.flag, session.ten.flag) == (False, True)


def test_a_text_column_against_a_version(session):
    session.ten.note = "1.10"
    session.execute(update(session.R).where(session.R.note == Version("1.10")).values(flag=True))
    assert (session.nine.flag, session.ten.flag) == (False, True)


def test_objects_from_an_update(session):
    R = session.R
    changing = update(R).where(R.version > "1.9").values(note="new").returning(R)
    query = select(R).from_statement(changing).execution_options(populate_existing=True)
    assert session.scalars(query).all() == [session.ten]
    assert session.ten.note == "new"


@pytest.mark.parametrize("connection", ["objects"], indirect=True)
def test_a_change_of_key(session):
    session.execute(update(session.R).where(session.R.version == "1.9").values(version="1.8"))
    assert session.nine.version == Version("1.8")


def test_an_update_by_key_looks_at_no_other_object(session):
    R = session.R

    def calls():
        profile = cProfile.Profile()
        with profile:
            session.execute(update(R), [{"version": "1.9.0", "note": "listed"}])
            session.execute(update(R).where(R.version == "1.10").values(note="found"))
        return sum(each.callcount for each in profile.getstats())

    calls()
    few = calls()
    others = [R(version=f"2.{n}") for n in range(1000)]
    session.add_all(others)
    session.flush()
    assert calls() < few + len(others) // 2
    assert (session.nine.note, session.ten.note) == ("listed", "found")


def test_a_change_of_spelling_in_an_array(session):
    session.ten.tested_on = [Version("3.10.0")]
    assert session.scalar(select(func.max(sa.cast(session.R.tested_on, sa.Text)))) == "{3.10.0}"
    session.ten.tested_on = [Version("3.10.0")]
    assert not session.is_modified(session.ten)


def test_a_key_in_a_subquery_of_versions(session):
    R, other = session.R, session.R.__table__.alias()
    nine, ten = (select(sa.literal(text, sa.Text)) for text in ("v1.9.0", "1.10"))
    itself = select(other.c.version).where(other.c.version == R.version, R.version > "1.9")
    for versions, expected in [
        (nine.scalar_subquery(), ["1.9"]),
        (nine.union(ten), ["1.9", "1.10"]),
        (nine.union_all(ten).scalar_subquery(), ["1.9", "1.10"]),
        (sa.text("SELECT 'v1.10'").columns(sa.column("v", sa.Text)), ["1.10"]),
        (itself.union(itself), ["1.10"]),
        (select(other.c.version).distinct().order_by(other.c.version).limit(1), ["1.9"]),
        (select(other.c.key).union(select(other.c.key)), ["1.9", "1.10"]),
    ]:
        query = select(R.version).order_by(R.version)
        assert list(map(str, session.scalars(query.where(R.key.in_(versions))))) == expected
        assert len(session.scalars(query.where(R.key.not_in(versions))).all()) == 2 - len(expected)
