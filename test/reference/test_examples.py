"""PEP 440's examples and the reported cases, whose answers are stated and not computed."""

import itertools

import pytest
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from support import generate, reference, shared

ASCENDING = [
    "0.9 0.9.1 0.9.2 0.9.10 0.9.11 1.0 1.0.1 1.1 2.0 2.0.1",
    "2012.4 2012.7 2012.10 2013.1 2013.6",
    "1.0 1.1 2.0 2013.10 2014.04 1!1.0 1!1.1 1!2.0",
    "0.1 0.2 0.3 1.0 1.1",
    "1.1.0 1.1.1 1.1.2 1.2.0",
    "0.9 1.0a1 1.0a2 1.0b1 1.0rc1 1.0 1.1a1",
    "0.9 1.0.dev1 1.0.dev2 1.0.dev3 1.0.dev4 1.0c1 1.0c2 1.0 1.0.post1 1.1.dev1",
    "2012.1 2012.2 2012.3 2012.15 2013.1 2013.2",
    (
        "1.dev0 1.0.dev456 1.0a1 1.0a2.dev456 1.0a12.dev456 1.0a12 1.0b1.dev456 1.0b2"
        " 1.0b2.post345.dev456 1.0b2.post345 1.0rc1.dev456 1.0rc1 1.0 1.0+abc.5 1.0+abc.7 1.0+5"
        " 1.0.post456.dev34 1.0.post456 1.0.15 1.1.dev1"
    ),
]

SPELLINGS = {
    "1.1rc1": "1.1RC1",
    "0": "00",
    "9000": "09000",
    "1.0+foo0100": "1.0+foo0100",
    "1.1a1": "1.1.a1 1.1-a1 1.1alpha1",
    "1.0a1": "1.0a.1",
    "1.1b2": "1.1beta2",
    "1.1rc3": "1.1c3",
    "1.2a0": "1.2a",
    "1.2.post2": "1.2-post2 1.2post2 1.2.post-2",
    "1.0.post4": "1.0-r4",
    "1.2.post0": "1.2.post",
    "1.0.post1": "1.0-1",
    "1.2.dev2": "1.2-dev2 1.2dev2",
    "1.2.dev0": "1.2.dev",
    "1.0+ubuntu.1": "1.0+ubuntu-1",
    "1.0": "v1.0 1.0\n",
    None: "1.0- 1.0.dev1.post1.dev5",
}

# A specifier, versions that it admits, and versions that it does not.
MATCHES = [
    ("== 1.1", "1.1 1.1.0", "1.1.post1 1.1a1"),
    ("== 1.1.0", "1.1", ""),
    ("== 1.1.post1", "1.1.post1", "1.1"),
    ("== 1.1a1", "1.1a1", "1.1"),
    ("== 1.1.dev1", "", "1.1"),
    ("== 1.1.*", "1.1.post1 1.1a1 1.1", ""),
    ("!= 1.1", "1.1.post1", ""),
    ("!= 1.1.post1", "", "1.1.post1"),
    ("!= 1.1.*", "", "1.1.post1"),
    (">1.7", "1.7.1", "1.7.0.post1 1.7+local"),
    (">1.7.post2", "1.7.1 1.7.0.post3", "1.7.0"),
    ("===1.0", "1.0", "1.0+downstream1"),
    ("~=3.1", "3.1 3.9", "3.0 4.0"),
    ("~=3.1.2", "3.1.2 3.1.9", "3.1.1 3.2.0"),
    ("~=3.1a1", "3.1a1 3.9", "3.1a0 4.0"),
    ("== 3.1", "3.1 3.1.0", "3.1a1 3.1.post1 3.1.dev1 3.1.1"),
    ("== 3.1.*", "3.1 3.1.7", "3.2 3.10"),
    ("~=3.1.0, != 3.1.3", "3.1.0 3.1.4", "3.1.3 3.2.0"),
    ("~= 0.9, >= 1.0, != 1.3.4.*, < 2.0", "", "0.9 1.0 1.3.4 2.0"),
    ("==1.5", "1.5+1 1.5+1.git.abc123de", ""),
]

EQUIVALENT = {
    "~= 2.2": ">= 2.2, == 2.*",
    "~= 1.4.5": ">= 1.4.5, == 1.4.*",
    "~= 2.2.post3": ">= 2.2.post3, == 2.*",
    "~= 1.4.5a4": ">= 1.4.5a4, == 1.4.*",
    "~= 2.2.0": ">= 2.2.0, == 2.2.*",
    "~= 1.4.5.0": ">= 1.4.5.0, == 1.4.5.*",
}


def assert_ascending(db, chain):
    for a, b in itertools.combinations(chain, 2):
        assert db.value("SELECT %s::pep440 < %s::pep440", a, b), (a, b)
        assert Version(a) < Version(b)


def admits(db, specifier, version):
    return db.value("SELECT %s::pep440 <@ %s::pep440_specifier", version, specifier)


def test_the_standards_orders(db):
    for chain in ASCENDING:
        assert_ascending(db, chain.split())


def test_the_standards_spellings(db):
    for normal, spellings in SPELLINGS.items():
        assert set(db.each("pep440_try(t)", spellings.split(" "))) == {normal}


def test_the_standards_matches(db):
    for specifier, admitted, refused in MATCHES:
        for version in admitted.split() + refused.split():
            expected = version in admitted.split()
            assert admits(db, specifier, version) == expected, (specifier, version)
            assert SpecifierSet(specifier).contains(version, prereleases=True) == expected
    assert db.value("SELECT pep440_text_matches('foobar', '===foobar')")


@pytest.mark.parametrize("compatible", EQUIVALENT)
def test_the_standards_equivalences(db, compatible):
    assert db.value(
        "SELECT a <<= b AND a >>= b"
        " FROM (VALUES (%s::pep440_specifier, %s::pep440_specifier)) AS v (a, b)",
        compatible,
        EQUIVALENT[compatible],
    )


def test_the_standards_bad_specifiers(db):
    texts = ["~=1", *generate.combine(["==", "!="], ["1.0.dev1.*", "1.0+foo1.*"])]
    texts += generate.combine(["~=", "<", "<=", ">", ">="], ["1.0+local"])
    assert set(db.each("pep440_specifier_try(t)", texts)) == {None}


def test_reported_spellings(db):
    for case in shared.reported("parse", "bad_version"):
        assert db.each("pep440_try(t)", [case["input"]]) == [case.get("normalized")], case
    for case in shared.reported("bad_specifier"):
        assert db.each("pep440_specifier_try(t)", [case["input"]]) == [None], case


def test_reported_orders(db):
    for case in shared.reported("order"):
        assert_ascending(db, case["versions"])


def test_reported_matches(db):
    for case in shared.reported("match"):
        assert admits(db, case["specifier"], case["version"]) == case["matches"], case


def test_reported_choices(db):
    for case in shared.reported("best"):
        [best] = db.column(
            "SELECT pep440_best(t::pep440, %s) FROM unnest(%s::text[]) AS t",
            case["specifier"],
            case["versions"],
        )
        assert best == reference.printed(case["best"] and Version(case["best"])), case
