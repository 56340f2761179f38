"""What holds for every suggestion, and the audit's counts."""

import itertools
import random
import re

import pytest
from packaging.version import Version
from packaging_legacy.version import LegacyVersion, parse
from support import generate, reference, shared
from support.cluster import ROOT
from support.reference import assert_agree


def by_project(releases):
    projects = {}
    for project, text in releases:
        projects.setdefault(project, []).append(text)
    return projects


def test_valid_versions_stay_and_suggestions_are_valid(db, texts):
    for text, suggestion in zip(texts, db.each("pep440_suggest(t)", texts), strict=True):
        if version := reference.version(text):
            assert suggestion == str(version)
        elif suggestion is not None:
            assert str(Version(suggestion)) == suggestion


def test_valid_specifiers_stay_and_suggestions_are_valid(db, specifier_texts):
    suggestions = db.each("pep440_specifier_suggest(t)", specifier_texts)
    for text, suggestion in zip(specifier_texts, suggestions, strict=True):
        if reference.specifier(text) is not None:
            assert suggestion == reference.printed_specifier(text)
        elif suggestion is not None:
            assert reference.printed_specifier(suggestion) == suggestion


def escaped(text):
    return text.replace("+", "%2B").replace("!", "%21").replace("%21=", "!=")


def test_escapes_are_read_as_their_characters(db, texts):
    marked = [text for text in [*texts, "1!2+a"] if text != escaped(text) and len(text) < 900]
    ours = db.each("pep440_suggest(t)", map(escaped, marked))
    assert_agree(marked, ours, db.each("pep440_suggest(t)", marked))


def test_escapes_in_the_versions_of_specifiers(db):
    texts = ["3.6+", ">=1+a", "<1+a", *generate.specifiers(28, 2000, arbitrary=False)]
    for call in ("pep440_specifier_suggest(t)", "pep440_requirement_suggest('a ' || t || ' ')"):
        spaceless = f"replace({call}::text, ' ', '')"
        assert_agree(texts, db.each(spaceless, map(escaped, texts)), db.each(spaceless, texts))


def test_reported_specifier_repairs(db):
    cases = shared.reported("specifier_repair", file="reported_metadata")
    inputs = [case["input"] for case in cases]
    ours = db.each("pep440_specifier_suggest(t)", inputs)
    assert_agree(inputs, ours, [case["suggestion"] for case in cases])


@pytest.fixture
def real_suggestions(db):
    invalid = sorted({v for _, v in shared.table("releases") if not reference.version(v)})
    return dict(zip(invalid, db.each("pep440_suggest(t)", invalid), strict=True))


def test_real_versions_are_repaired_and_keep_their_release(real_suggestions):
    repaired = {text: Version(s) for text, s in real_suggestions.items() if s}
    print(len(repaired), "of", len(real_suggestions), "repaired")
    assert len(repaired) >= 0.9 * len(real_suggestions)
    for text, version in repaired.items():
        leading = Version(re.match(r"\d+(\.\d+)*", text)[0]).release
        assert version.release[: len(leading)] == leading, text


def test_real_repairs_keep_releases_apart(real_suggestions):
    """Except where only punctuation at the end tells them apart, as in 3.0.0b3-."""
    for project, texts in by_project(shared.table("releases")).items():
        distinct = [text for text in texts if text == text.rstrip(".-") or text[:-1] not in texts]
        valid = set(filter(None, map(reference.version, distinct)))
        repaired = [Version(s) for text in distinct if (s := real_suggestions.get(text))]
        assert len(valid | set(repaired)) == len(valid) + len(repaired), project


def audit(releases, repairable):
    """From the definitions: two orders differ if some pair is strictly reversed."""

    def reversed_pair(keys):
        return any(a[0] < b[0] and a[1] > b[1] for a, b in itertools.combinations(sorted(keys), 2))

    totals = [0] * 9
    for texts in by_project(releases).values():
        valid = [reference.version(text) for text in texts]
        new = reference.ranks([parse(text) for text in texts])
        old = reference.ranks([LegacyVersion(text) for text in texts])
        keys = list(zip(new, old, strict=True))
        present = list(filter(None, valid))
        counts = [
            len(texts),
            len(present),
            sum(text in repairable for text, v in zip(texts, valid, strict=True) if not v),
            len(present) - len(set(present)),
            1,
            not present,
            reversed_pair(keys),
            reversed_pair([key for key, v in zip(keys, valid, strict=True) if v]),
            (max(new), max(old)) not in keys,
        ]
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
    return tuple(totals)


def generated():
    rng = random.Random(25)
    texts = generate.small_versions(26, 300)
    texts += generate.misspell(27, texts, 200)
    return [(f"p{n}", rng.choice(texts)) for n in range(2000) for _ in range(n % 6 + 1)]


@pytest.mark.parametrize(
    "source", [generated, lambda: shared.table("releases")], ids=["generated", "real"]
)
def test_audit(db, source):
    releases = source()
    db.load("releases", "project text, version text", releases)
    repairable = db.column("SELECT version FROM releases WHERE pep440_suggest(version) IS NOT NULL")
    ours = db.rows("SELECT * FROM pep440_audit('releases', 'project', 'version')")
    assert_agree(["releases"], ours, [audit(releases, set(repairable))])


def test_orders_beside_warehouses(db):
    """The table in docs/migration.md.  Warehouse sorts with packaging_legacy."""
    releases = shared.table("releases")
    db.load("releases", "project text, version text", releases)

    def differing(function):
        order = f"{function}(version) NULLS FIRST, version"
        query = f"SELECT array_agg(version ORDER BY {order}) FROM releases GROUP BY project"
        return sum(texts != sorted(texts, key=parse) for texts in db.column(query))

    [table] = re.findall(r"(?s)\| Order by .*?\n\n", (ROOT / "docs/migration.md").read_text())
    stated = re.findall(r"`(\w+)\(version.*\| (\d+) \|", table)
    assert len(stated) == 3
    assert stated == [(function, str(differing(function))) for function, _ in stated]
