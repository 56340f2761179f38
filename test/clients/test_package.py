"""What holds for every driver: validation, and imports."""

import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import InvalidSpecifier, Specifier, SpecifierSet
from packaging.version import InvalidVersion, Version
from pg_pep440 import portable_sql
from pg_pep440._values import SPECIFIER, VERSION
from support import contents, generate
from support.cluster import ROOT, run
from support.editions import PORTABLE
from support.reference import assert_agree

ODD = ["\xa0", "\x1c", "\x1f", "\x7f", "\x01", "\t", "é", "K", "٣", "ſ", "'", "\\", "%s"]


def text_or_none(kind, value):
    try:
        return kind.to_text(value)
    except (InvalidVersion, InvalidSpecifier):
        return None


def test_versions_are_refused_as_the_server_does(db):
    texts = generate.mixes() + generate.misspell(100, generate.mixes(), 5000)
    texts += generate.misspell(101, generate.mixes(), 2000, pieces=ODD)
    for n in range(1018, 1027):
        texts += ["1" * n, "1" * n + "a", "0" * n + "1", "1" + " " * n, "1" * n + "r"]
    ours = [text_or_none(VERSION, text) for text in texts]
    assert_agree(texts, ours, db.each("pep440_try(t)::text", texts))


def test_specifiers_are_refused_as_the_server_does(db):
    valid = generate.specifiers(102, 2000)
    texts = valid + generate.misspell(103, valid, 5000)
    texts += generate.misspell(104, valid, 3000, pieces=ODD)
    texts += [text + end for _, text in contents.at_the_limits() for end in ("", " ", "1")]
    texts += [f"{op}{'1' * n}" for op in ("==", "===") for n in (1024, 1025, 5000)]
    texts += [">1r," * n for n in (1820, 1821)] + ["==" + "0" * 1024 + "1", f"=={'1' * 1024}.*"]
    ours = [text_or_none(SPECIFIER, text) for text in texts]
    assert_agree(texts, ours, db.each("pep440_specifier_try(t)::text", texts))


@pytest.mark.parametrize("value", [1.10, 1, b"1", "1\0", Version("1" * 1025), SpecifierSet("")])
def test_not_a_version(value):
    with pytest.raises(InvalidVersion):
        VERSION.to_text(value)


@pytest.mark.parametrize(
    "value", ["===\0", SpecifierSet("===é"), SpecifierSet([Specifier("===a,b")]), Version("1")]
)
def test_not_a_specifier(value):
    with pytest.raises(InvalidSpecifier):
        SPECIFIER.to_text(value)


def test_a_stored_specifier_that_packaging_now_refuses_is_read():
    assert str(SPECIFIER.load("===")) == "==="
    assert SPECIFIER.to_text(SPECIFIER.load(">1,===")) == "===,>1"


def test_a_later_binary_format_is_not_misread():
    with pytest.raises(ValueError, match="update pg-pep440"):
        VERSION.from_binary(b"\x021.0")


def test_portable_sql():
    assert portable_sql() == PORTABLE
    assert "%" not in portable_sql()


@pytest.mark.parametrize("module", ["psycopg", "asyncpg", "sqlalchemy", "django", "pydantic"])
def test_a_module_needs_no_other_driver(module):
    others = {"psycopg", "psycopg2", "asyncpg", "sqlalchemy", "alembic", "django", "pydantic"}
    others = (others | {"django_filters"}) - {module}
    block = f"import sys; sys.modules |= dict.fromkeys({others})"
    shown = run(sys.executable, "-c", f"{block}; import pg_pep440.{module} as m; print(m.__all__)")
    assert ("register" in shown.stdout) != ("Version" in shown.stdout)


def test_each_floor_is_the_oldest_release_that_is_tested():
    project = tomllib.loads((ROOT / "clients/python/pyproject.toml").read_text())["project"]
    extras = {"": project["dependencies"]} | project["optional-dependencies"]
    for extra, lines in extras.items():
        suite = "command" if extra == "cli" else "clients"
        tested = (ROOT / "test" / suite / "requirements-oldest.txt").read_text().splitlines()
        pins = {(pin := Requirement(line)).name: pin for line in tested if line[:1].isalpha()}
        for needed in map(Requirement, lines):
            [floor], [pin] = needed.specifier, pins[needed.name].specifier
            assert (floor.operator, Version(floor.version)) == (">=", Version(pin.version)), needed
