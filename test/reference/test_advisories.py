"""Ranges as text beside an evaluation in Python, and the cast beside packaging's ranges."""

import itertools
import json
import random
import re

import pytest
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from psycopg import errors
from support import advisories, generate, shared
from support.coverage import around, assert_read_back, covered
from support.reference import assert_agree

OPERATORS = ["<", "<=", ">", ">=", "=", "!="]


@pytest.mark.parametrize("file", ["reported_metadata", "reported_advisories"])
def test_reported(db, file):
    for case in shared.reported("advisory", file=file):
        call = "pep440_osv_affected(%s::jsonb)" if "osv" in case else "pep440_affected(%s)"
        text = case.get("range") or json.dumps(case["osv"])
        assert db.value(f"SELECT {call} @> %s::pep440", text, case["version"]) == case["affected"]


def terms(rng, count):
    versions = {Version(generate.small_version(rng)): None for _ in range(count)}
    return [(rng.choice(OPERATORS), version) for version in versions]


def test_generated_alternatives(db):
    rng = random.Random(71)
    cases = [[terms(rng, rng.randint(1, 3)) for _ in range(rng.randint(1, 2))] for _ in range(4000)]
    texts = [
        rng.choice(["||", " || "]).join(
            rng.choice([",", ", ", " "]).join(f"{op}{rng.choice(['', ' '])}{v}" for op, v in each)
            for each in case
        )
        for case in cases
    ]
    probes = [around(rng, [version for each in case for _, version in each]) for case in cases]
    results = covered(db, "pep440_affected_try(t)", texts, probes)
    assert 300 < results.count(None) < 2500
    for case, text, versions, result in zip(cases, texts, probes, results, strict=True):
        if result is not None:
            assert result == [advisories.in_alternatives(v, case) for v in versions], text
        else:
            assert not any(advisories.in_alternatives(v, case) for v in versions), text


def test_generated_vers(db):
    rng = random.Random(72)
    cases = [terms(rng, rng.randint(1, 5)) for _ in range(4000)]
    texts = [
        "vers:pypi/" + "|".join(f"{op.lstrip('=')}{v}" for op, v in case).replace("+", "%2b")
        for case in cases
    ]
    probes = [around(rng, [version for _, version in case]) for case in cases]
    expected = [
        None
        if advisories.in_vers(versions[0], case) is None
        else [advisories.in_vers(version, case) for version in versions]
        for case, versions in zip(cases, probes, strict=True)
    ]
    assert 500 < expected.count(None) < 2500
    assert_agree(texts, covered(db, "pep440_affected_try(t)", texts, probes), expected)


def test_the_order_of_a_vers_list_changes_nothing(db):
    joined = {"<=1|!=1+a": "{(,1+a),(1+a,1.post0.dev0)}", ">=0|!=0a1|<1": "{(,0a1),(0a1,1)}"}
    joined |= {">=1|<2|>=2|<3": "{[1,3)}", "<=2|>2|<3": "{(,3)}", ">=1|<=2|>=2": "{[1,)}"}
    for text, expected in joined.items():
        orders = ["vers:pypi/" + "|".join(p) for p in itertools.permutations(text.split("|"))]
        assert set(db.each("pep440_affected(t)::text", orders)) == {expected}


def cast(text):
    return f"({text})::pep440_specifier::pep440multirange"


def widened(text):
    """The versions that a specifier with === admits, whatever their zeros."""

    def contains(version):
        release = version.release + (0, 0, 0)
        spellings = (version.__replace__(release=release[:n]) for n in range(1, len(release)))
        return any(SpecifierSet(text).contains(v, True) for v in spellings if v == version)

    return contains


def operands(text):
    return re.findall(r"[\d!]*\d[\w.+]*\w|\d", re.sub(r"!=|\.\*", " ", text))


def test_the_cast_holds_what_the_specifier_admits(db):
    rng = random.Random(73)
    texts = generate.specifiers(74, 3000)
    probes = [around(rng, operands(text)) for text in texts]
    expected = [
        list(map(widened(text) if "===" in text else SpecifierSet(text, True).contains, versions))
        for text, versions in zip(texts, probes, strict=True)
    ]
    assert_agree(texts, covered(db, cast("t"), texts, probes), expected)
    assert_read_back(db, cast("t"), texts)


@pytest.mark.parametrize(
    ("operator", "method"), [("+", "union"), ("*", "intersection"), ("-", "difference")]
)
def test_range_algebra(db, operator, method):
    rng = random.Random(75)
    pairs = list(itertools.pairwise(generate.specifiers(76, 1500, arbitrary=False)))
    texts = ["|".join(pair) for pair in pairs]
    probes = [around(rng, operands(text)) for text in texts]
    ranges = [
        getattr(SpecifierSet(a).to_range(), method)(SpecifierSet(b).to_range()) for a, b in pairs
    ]
    expected = [
        [each.contains(version, prereleases=True) for version in versions]
        for each, versions in zip(ranges, probes, strict=True)
    ]
    expression = operator.join(cast(f"split_part(t, '|', {n})") for n in (1, 2))
    assert_agree(texts, covered(db, expression, texts, probes), expected)
    assert_agree(texts, db.each(f"isempty({expression})", texts), [r.is_empty for r in ranges])


def test_bounds_at_the_size_limit(db):
    """Where a bound itself would be too long, the next version that fits stands for it."""
    stems = ["1" * 1003 + ".", "9" * 1003, "9" * 1002 + "!", "1" + ".0" * 501 + "."]
    ends = generate.combine(["", "1", "9" * 8, "9" * 13, "9" * 17, "9" * 20], ["9", "9.9", "9.0"])
    ends = generate.combine(ends, ["", "a9", "rc9", ".post9", "b9.post9", ".dev9"])
    for stem in stems:
        versions = [text for end in ends if len(text := stem + end) <= 1024]
        versions += [f"{stem}{'9' * n}.{tail}" for n in (14, 16) for tail in ("0.1", "1", "10")]
        versions += [
            "2" * 1003 + ".0",
            "1!0.dev0",
            "1" + "0" * 1002 + "!0a0",
            "1" + ".0" * 510 + ".1",
        ]
        db.execute("DROP TABLE IF EXISTS edge")
        db.load("edge", "v pep440", [(text,) for text in versions if len(text) <= 1024])
        assert db.rows("""
            WITH casts AS MATERIALIZED (
                SELECT s, s::pep440multirange::text::pep440multirange AS m
                FROM edge, unnest(ARRAY['>%s', '<=%s', '<%s', '~=%s', '!=%s.*']) AS form,
                     pep440_specifier_try(format(form, v)) AS s
                WHERE s IS NOT NULL)
            SELECT count(*) > 5000, count(*) FILTER (WHERE (m @> v) <> (s @> v)) FROM casts, edge
            """) == [(True, 0)]
        assert db.value("""
            SELECT bool_and(pep440_affected('<=' || a.v)::text::pep440multirange @> b.v
                            = (b.v <= a.v))
            FROM edge a, edge b""")


def entry(*events, **more):
    return {"ranges": [{"type": "ECOSYSTEM", "events": list(events), **more}]}


START = {"introduced": "0"}

MISSHAPEN = [
    ("1.0", "The entry"),
    ([entry(START)], "The entry"),
    ({"affected": [entry(START)]}, "whole record"),
    (entry(START)["ranges"][0], "one range"),
    ({"ranges": None}, "ranges must"),
    ({"ranges": {}}, "ranges must"),
    ({"ranges": [[]]}, r"ranges\[0\] must"),
    ({"ranges": [{"events": [START]}]}, r"ranges\[0\]\.type"),
    (entry(START, type="ecosystem"), r"ranges\[0\]\.type"),
    ({"ranges": [{"type": "SEMVER"}]}, r"ranges\[0\]\.events must"),
    (entry(), "introduced"),
    (entry(START, "1"), r"events\[1\] must"),
    (entry(START, {}), r"events\[1\] must"),
    (entry(START | {"fixed": "1"}), "several"),
    (entry(START, {"fixed": None}), r"events\[1\]\.fixed"),
    (entry(START, {"fixed": ""}), r"events\[1\]\.fixed"),
    (entry({"introduced": "*"}), r'"\*"'),
    (entry(START, {"fixed": "2.*"}), r'"2\.\*"'),
    (entry(START, {"last_affected": "2.x"}), '"2.x"'),
    (entry(START, {"limit": "none"}), '"none"'),
    (entry({"introduced": "5f3e2a1b9c0d4e5f"}), '"5f3e2a1b9c0d4e5f"'),
    ({"versions": "1.0"}, "versions must"),
    ({"versions": ["1", 1.1]}, r"versions\[1\]"),
]


@pytest.mark.parametrize(("value", "place"), MISSHAPEN)
def test_misshapen_json_says_where(db, value, place):
    assert db.value("SELECT pep440_osv_affected_try(%s::jsonb)", json.dumps(value)) is None
    with pytest.raises(errors.DataError, match=place):
        db.execute("SELECT pep440_osv_affected(%s::jsonb)", [json.dumps(value)])


BAD_TEXT = """
    *; ||; <1|<2; >=1,; ,>=1; >=1,,<2; >=1<2; 1 2; 1.0 - 2.0; <2 3; =>1; ~=1.0; ^1.0; ===1; <1.*;
    <2.x; >=1 #x; (>=1); [1,2); >2,<1; =1,=2; <é; <1é; vers:; vers:pypi; vers:pypi/;
    vers:pypi/|; vers:deb/1; vers:pypi/*|1; vers:pypi/>=*; vers:pypi/1 2; vers:pypi/1%2;
    vers:pypi/1%7C2; vers:pypi/1%00; vers:pypi/<1|<2; vers:pypi/<1|>1; vers:pypi/1|!=1;
    vers:pypi/1?a=b; vers:all/1; vers:none/; vers:pypi/>=1|<=1; vers:pypi/<1|<=1; <1||||; ||<1;
    <*1; =*; !=*; >*; >2,<1||>3,<3"""


@pytest.mark.parametrize("text", ["", " ", *map(str.strip, BAD_TEXT.split(";"))])
def test_bad_text_says_where(db, text):
    assert db.value("SELECT pep440_affected_try(%s)", text) is None
    with pytest.raises(errors.InvalidTextRepresentation, match="at position"):
        db.execute("SELECT pep440_affected(%s)", [text])


def test_limits(db):
    numbers = random.Random(77).sample(range(100_001), 100_001)
    ranges = "SELECT count(*) FROM unnest({})"
    osv = ranges.format("pep440_osv_affected(%s::jsonb)")
    assert db.value(osv, json.dumps({"versions": [*map(str, numbers[1:])]})) == 100_000
    events = [{"fixed" if n % 2 else "introduced": str(n)} for n in numbers if n < 99_998]
    assert db.value(osv, json.dumps(entry(*events))) == 49_999
    holes = [f"!={n}" for n in numbers]
    for text in (" ".join(holes), "vers:pypi/" + "|".join(holes)):
        assert db.value(ranges.format("pep440_affected(%s)"), text) == 100_002

    for value in ({"versions": [*map(str, numbers)]}, entry({"introduced": "1" * 1025})):
        assert db.value("SELECT pep440_osv_affected_try(%s::jsonb)", json.dumps(value)) is None
        with pytest.raises(errors.ProgramLimitExceeded), db.transaction():
            db.value(osv, json.dumps(value))
