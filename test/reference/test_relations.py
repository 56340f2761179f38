"""Specifiers as sets: satisfiability, overlap, subset and intersection."""

import itertools

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from support import generate
from support.reference import assert_agree

NARROW = [">1.0a1,<1.0a2.dev0", ">1.0.dev1,<1.0.dev2", ">1.0,<1.0.0.1", "<0.dev0", "<0", "<=0.dev0"]
NARROW += [">=1.0,!=1.0,<1.0.post0", ">=1.0,<=1.0,!=1.0+a", ">1.0.post1,<1.0.post2", "!=0.*,<1"]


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
