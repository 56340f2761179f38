"""Specifiers as sets: satisfiability, overlap, subset, intersection, pins and simplifying."""

import itertools
import random

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from support import generate, reference
from support.reference import assert_agree

NARROW = [">1.0a1,<1.0a2.dev0", ">1.0.dev1,<1.0.dev2", ">1.0,<1.0.0.1", "<0.dev0", "<0", "<=0.dev0"]
NARROW += [">=1.0,!=1.0,<1.0.post0", ">=1.0,<=1.0,!=1.0+a", ">1.0.post1,<1.0.post2", "!=0.*,<1"]

SIMPLIFY = "pep440_simplify(t::pep440_specifier)"


def relations(db, pairs):
    return db.rows(
        "SELECT a && b, a <<= b, a >>= b, pep440_is_satisfiable(a & b) FROM"
        " unnest(%s::text[]::pep440_specifier[], %s::text[]::pep440_specifier[]) AS u (a, b)",
        *map(list, zip(*pairs, strict=True)),
    )


def test_satisfiability(db):
    texts = ["", *NARROW, *generate.specifiers(11, 30_000, arbitrary=False)]
    assert_agree(
        texts,
        db.each("pep440_is_satisfiable(t::pep440_specifier)", texts),
        [not SpecifierSet(text).is_unsatisfiable() for text in texts],
    )


def test_relations(db):
    sets = {s: SpecifierSet(s) for s in [*NARROW, *generate.specifiers(12, 250, arbitrary=False)]}
    pairs = list(itertools.product(sets, sets))
    theirs = [
        (not a.is_disjoint(b), a.is_subset(b), a.is_superset(b), not (a & b).is_unsatisfiable())
        for a, b in itertools.product(sets.values(), sets.values())
    ]
    assert_agree(pairs, relations(db, pairs), theirs)


def test_arbitrary_equality_on_a_grid(db):
    """The grid has a witness for each relation: every operand, respelled, and its neighbours."""
    texts = [text for text in generate.specifiers(13, 900) if "===" in text][:70]
    texts += ["===1.0", "===1.0A1", "===foobar", "===v1", "===1+a", "===1,===1.0", "===1.0,>=1"]
    others = ["", "==1+a", "==1", *NARROW, *generate.specifiers(14, 80, arbitrary=False)]
    releases = [".".join(r) for n in (1, 2, 3) for r in itertools.product("012", repeat=n)]
    grid = generate.combine(
        ["", "1!"],
        [*releases, "3", "1.0.0.0", "1.0.0.0.1"],
        ["", "a0", "a1", "a2", "b0", "rc1"],
        ["", ".post0", ".post1"],
        ["", ".dev0", ".dev1"],
        ["", "+a", "+1", "+a.0"],
    )
    grid = list(map(Version, grid))
    members = {
        text: {str(v) for v in SpecifierSet(text).filter(grid, prereleases=True)}
        for text in texts + others
    }
    pairs = list(itertools.product(texts, members))
    theirs = [
        (bool(a & b), a <= b, a >= b, bool(a & b))
        for a, b in [(members[a], members[b]) for a, b in pairs]
    ]
    assert_agree(pairs, relations(db, pairs), theirs)
    assert_agree(
        texts,
        db.each("pep440_is_satisfiable(t::pep440_specifier)", texts),
        [bool(members[text]) for text in texts],
    )


def test_intersection(db):
    groups = list(zip(*[generate.specifiers(seed, 2000) for seed in (15, 16, 17)], strict=True))
    ours = db.rows(
        "SELECT a & b & c, (SELECT pep440_intersection(s) FROM unnest(ARRAY[a, b, NULL, c]) s)"
        " FROM unnest(%s::text[]::pep440_specifier[], %s::text[]::pep440_specifier[],"
        " %s::text[]::pep440_specifier[]) AS u (a, b, c)",
        *map(list, zip(*groups, strict=True)),
    )
    assert_agree(
        groups,
        [tuple(map(SpecifierSet, row)) for row in ours],
        [(SpecifierSet(a) & b & c,) * 2 for a, b, c in groups],
    )


def pin(text):
    named = [
        reference.version(operand)
        for operator, operand in reference.clauses(text)
        if operator in ("==", "===")
    ]
    admitted = SpecifierSet(text).filter(filter(None, named), prereleases=True)
    return reference.printed(max(admitted, default=None))


def test_pin(db, specifier_texts):
    texts = [text for text in specifier_texts if reference.specifier(text) is not None]
    ours = db.each("pep440_pin(t::pep440_specifier)", texts)
    assert_agree(texts, ours, map(pin, texts))
    assert any(ours)


def crowded(seed, count):
    """Up to a dozen clauses, of which most together still admit some version."""
    rng = random.Random(seed)
    clauses = {text: SpecifierSet(text) for text in generate.specifiers(seed, 400, arbitrary=False)}
    for version in map(Version, generate.small_versions(seed, count // 10)):
        admitting = [text for text, s in clauses.items() if s.contains(version, prereleases=True)]
        for _ in range(10):
            yield ",".join(rng.choices(admitting, k=rng.randrange(2, 7)))


def test_simplify(db):
    def same(a, b):
        a, b = SpecifierSet(",".join(a)), SpecifierSet(",".join(b))
        return a.is_subset(b) and b.is_subset(a) and bool(a.prereleases) == bool(b.prereleases)

    texts = [*NARROW, *generate.specifiers(20, 1000, arbitrary=False), *crowded(21, 1000)]
    shortened = 0
    for text, simple in zip(texts, db.each(SIMPLIFY, texts), strict=True):
        written, kept = reference.printed_specifier(text).split(","), simple.split(",")
        remaining = iter(written)
        assert all(clause in remaining for clause in kept), (text, simple)
        assert same(written, kept), (text, simple)
        assert not any(same(kept, kept[:n] + kept[n + 1 :]) for n in range(len(kept))), simple
        shortened += len(kept) < len(written)
    assert shortened > 1000


def test_simplify_the_longest_specifiers(db):
    holes = [f"!={n}" for n in range(2400)]
    series = [f"!={n}.*" for n in range(1800)]
    cases = {
        ",".join(holes): ",".join(holes),
        ",".join([*holes, ">2397"]): "!=2398,!=2399,>2397",
        ",".join([*series, ">=1799.1", "<1800"]): "!=1799.*,>=1799.1,<1800",
        ",".join(f">{n}" for n in range(2900)): ">2899",
        ",".join(["<1"] * 5461): "<1",
    }
    assert db.each(SIMPLIFY, cases) == list(cases.values())
