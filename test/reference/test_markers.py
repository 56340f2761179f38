"""Markers beside packaging's Marker.evaluate."""

import json
import random
import re

import pytest
from packaging.markers import InvalidMarker, Marker
from packaging.requirements import Requirement
from psycopg import errors
from support import generate, shared
from support.environments import ENVIRONMENTS, SETS, applies, comparisons, compound
from support.reference import assert_agree

pytestmark = pytest.mark.filterwarnings("ignore:.*escape sequence")


def evaluate(db, markers, environment, extras=()):
    return db.column(
        "SELECT pep440_marker_matches(t, %s::jsonb, %s::text[]) FROM unnest(%s::text[]) AS t",
        json.dumps(environment),
        list(extras),
        markers,
    )


def real_markers(db):
    lines = shared.text("data/marker_lines.txt").splitlines()
    lines += [line for release in shared.records("metadata") for line in release["requires"]]
    lines = sorted(set(lines))
    markers = db.each("(pep440_requirement(t)).marker", lines)
    assert_agree(lines, [m and Marker(m) for m in markers], [Requirement(t).marker for t in lines])
    return sorted(set(markers) - {None})


@pytest.mark.parametrize("with_extras", [False, True])
def test_real(db, with_extras):
    markers = real_markers(db)
    named = sorted(set(re.findall(r"extra == ['\"]([^'\"]+)", " ".join(markers))))
    rng = random.Random(80)
    for environment in ENVIRONMENTS:
        extras = ["test", "Dev", *rng.sample(named, 10)] if with_extras else []
        expected = [applies(marker, environment, extras) for marker in markers]
        assert set(expected) >= {True, False}
        assert_agree(markers, evaluate(db, markers, environment, extras), expected)


def test_each_real_extra(db):
    pairs = [
        (marker, extra.upper().replace("-", "_"))
        for marker in real_markers(db)
        for extra in re.findall(r"extra == ['\"]([^'\"]+)", marker)
    ]
    ours = db.column(
        "SELECT pep440_marker_matches(m, %s::jsonb, ARRAY[e])"
        " FROM unnest(%s::text[], %s::text[]) AS u (m, e)",
        json.dumps(ENVIRONMENTS[8]),
        *map(list, zip(*pairs, strict=True)),
    )
    assert_agree(
        pairs, ours, [applies(marker, ENVIRONMENTS[8], [extra]) for marker, extra in pairs]
    )


@pytest.mark.parametrize("number", [3, 6, 7, 9])
def test_every_comparison(db, number):
    environment = ENVIRONMENTS[number] | SETS | {"platform_version": "é"}
    markers = comparisons()
    extras = ["a.B", "3.8"] if number % 2 else []
    expected = [applies(marker, environment, extras) for marker in markers]
    assert set(expected) == {True, False, None}
    assert_agree(markers, evaluate(db, markers, environment, extras), expected)


@pytest.mark.parametrize(
    "values",
    [
        *({"extra": extra} for extra in ("A.b", "", None, [], [""], ["a_B", "3.8", "os.name"])),
        {"extras": "c", "dependency_groups": ""},
    ],
    ids=json.dumps,
)
def test_extras_in_the_environment(db, values):
    markers = [m for m in comparisons() if "extra" in m or "dependency_groups" in m]
    environment = ENVIRONMENTS[8] | SETS | values
    expected = [applies(marker, environment) for marker in markers]
    assert set(expected) == {True, False, None}
    assert_agree(markers, evaluate(db, markers, environment), expected)


def defined_markers(seed, count):
    rng = random.Random(seed)
    atoms = rng.sample(comparisons(), 1500)
    atoms = [
        atom for atom in atoms if all(applies(atom, e | SETS) is not None for e in ENVIRONMENTS)
    ]
    return [compound(rng, atoms) for _ in range(count)]


def test_and_or_and_parentheses(db):
    markers = defined_markers(81, 2000)
    for environment in ENVIRONMENTS[::3]:
        expected = [applies(marker, environment | SETS, ["c", "a-b"]) for marker in markers]
        assert 400 < expected.count(True) < 1600
        assert_agree(markers, evaluate(db, markers, environment | SETS, ["c", "a-b"]), expected)


def test_a_partial_answer_holds_for_every_completion(db):
    rng = random.Random(82)
    markers = defined_markers(83, 400)
    for environment in ENVIRONMENTS:
        known = dict(rng.sample(sorted((environment | SETS).items()), 6))
        answers = evaluate(db, markers, known)
        assert set(answers) == {True, False, None}
        if "python_full_version" in known:
            known["python_version"] = environment["python_version"]
        for other in rng.sample(ENVIRONMENTS, 4):
            whole = other | {"extras": [], "dependency_groups": ["c"]} | known
            for marker, answer in zip(markers, answers, strict=True):
                expected = applies(marker, whole)
                assert answer is None or expected in (answer, None), (marker, known)


def test_what_cannot_be_read_is_unknown(db):
    markers = [r'os_name == "\N{DIGIT ONE}"', f'python_version < "{"9" * 1025}"']
    assert evaluate(db, markers, ENVIRONMENTS[0]) == [None, None]
    assert evaluate(db, ['python_version > "1"'], {"python_version": "9" * 1025}) == [None]
    assert evaluate(db, ['python_version > "1"'], {"python_full_version": "3"}) == [None]


def test_what_packaging_has_come_to_refuse(db):
    deep = "(" * 201 + 'os_name == "posix"' + ")" * 201
    assert evaluate(db, ['python_version === ""', deep], ENVIRONMENTS[0]) == [False, True]
    assert db.each("(pep440_requirement(t)).url", ["a @ b\nc"]) == ["b\nc"]
    assert db.each("(pep440_filename(t)).build", ["a-1-2\nb-py3-none-any.whl"]) == ["2\nb"]


def test_syntax(db):
    rng = random.Random(84)
    seeds = [compound(rng, ['os_name=="a"', "'b' not in extra"], 1) for _ in range(100)]
    pieces = (*"()'\" \t\n\\=<_.x", "and", " or ", "not", "in")
    for marker in set(generate.misspell(85, seeds, 2500, pieces=pieces)):
        try:
            expected = applies(marker, ENVIRONMENTS[0])
        except InvalidMarker:
            with pytest.raises(errors.InvalidTextRepresentation), db.transaction():
                evaluate(db, [marker], ENVIRONMENTS[0])
        else:
            assert expected in (*evaluate(db, [marker], ENVIRONMENTS[0]), None), marker


def test_arguments_may_change_from_row_to_row(db):
    rows = [(e, x) for e in ENVIRONMENTS for x in ("a", "a", "b")]
    marker = 'extra == "a" and python_version >= "3.8"'
    ours = db.column(
        "SELECT pep440_marker_matches(%s, e::jsonb, ARRAY[x])"
        " FROM unnest(%s::text[], %s::text[]) AS u (e, x)",
        marker,
        [json.dumps(environment) for environment, _ in rows],
        [extra for _, extra in rows],
    )
    assert_agree(rows, ours, [applies(marker, environment, [x]) for environment, x in rows])


def test_reported(db):
    for case in shared.reported("marker", file="reported_metadata"):
        assert evaluate(db, [case["marker"]], case["environment"], case["extras"]) == [
            case["applies"]
        ]
