"""A repaired requirement line is one that packaging accepts, and differs only in its specifier."""

import random
import re

from packaging.requirements import InvalidRequirement, Requirement
from packaging.specifiers import SpecifierSet
from support import generate, shared
from support.reference import assert_agree


def requirement(line):
    try:
        return Requirement(line)
    except InvalidRequirement:
        return None


def real_lines():
    return sorted({line for release in shared.records("metadata") for line in release["requires"]})


def test_real_lines_are_valid_and_unchanged(db):
    lines = real_lines()
    assert all(map(requirement, lines))
    assert_agree(lines, db.each("pep440_requirement_suggest(t)", lines), lines)


def test_real_lines_with_broken_specifiers(db):
    rng = random.Random(91)
    forms = {
        ">={}.*": ">={}",
        "=>{}": ">={}",
        " ({})": "=={}",
        " (>dev)": "",
        ">={} <99": ">={},<99",
    }
    forms |= {">={}+cpu": ">={}", "<{}+cpu": None, "<={}.*": None, ">={} # why": None}
    cases = []
    for old in map(Requirement, real_lines()):
        written, meant = rng.choice(list(forms.items()))
        head = old.name + (f"[{','.join(sorted(old.extras))}]" if old.extras else "")
        tail = f"; {old.marker}" if old.marker else ""
        cases.append((head + written.format("1.2") + tail, meant, head, tail))
    lines = [line for line, *_ in cases]
    expected = [None if m is None else head + m.format("1.2") + tail for _, m, head, tail in cases]
    assert not any(map(requirement, lines))
    assert all(map(requirement, filter(None, expected)))
    assert_agree(lines, db.each("pep440_requirement_suggest(t)", lines), expected)


def test_any_damage_to_a_specifier(db):
    specifiers = generate.misspell(92, generate.specifiers(93, 500), 8000)
    lines = [f"A.b[c, d] {text} ; os_name == 'é;'" for text in specifiers]
    repairs = db.each("pep440_requirement_suggest(t)", lines)
    assert (
        sum(repair not in (None, line) for line, repair in zip(lines, repairs, strict=True)) > 1000
    )
    for line, repair in zip(lines, repairs, strict=True):
        if requirement(line):
            assert repair == line
        elif repair is not None and not re.search(r"===\s*[,;]", repair):
            new = Requirement(repair)
            assert (new.name, new.extras, str(new.marker)) == ("A.b", {"c", "d"}, 'os_name == "é;"')


def test_reported(db):
    for case in shared.reported("line_repair", file="reported_metadata"):
        [(name, specifier, marker)] = db.rows(
            "SELECT name, specifier, marker"
            " FROM pep440_requirement(pep440_requirement_suggest(%s))",
            case["input"],
        )
        assert [name, SpecifierSet(specifier), marker] == case["parts"]
