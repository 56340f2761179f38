"""Reading, printing and comparing specifiers."""

from packaging.specifiers import SpecifierSet
from support import reference
from support.reference import assert_agree


def valid(texts):
    return [text for text in texts if reference.specifier(text) is not None]


def test_validity_and_normal_form(db, specifier_texts):
    assert_agree(
        specifier_texts,
        db.each("pep440_specifier_try(t)", specifier_texts),
        map(reference.printed_specifier, specifier_texts),
    )


def test_an_empty_arbitrary_operand_is_still_read(db):
    """Version 1.0 read it, so a dump may hold one."""
    texts = ["===", ">1, === "]
    assert valid(texts) == []
    assert db.each("pep440_specifier_try(t)", texts) == ["===", ">1,==="]
    assert db.each("pep440_is_satisfiable(t::pep440_specifier)", texts) == [False, False]


def test_clauses(db, specifier_texts):
    texts = valid(specifier_texts)
    ours = db.each(
        "ARRAY(SELECT ARRAY[operator, version] FROM pep440_clauses(t::pep440_specifier))", texts
    )
    assert_agree(texts, [list(map(tuple, row)) for row in ours], map(reference.clauses, texts))


def test_allows_prereleases(db, specifier_texts):
    texts = valid(specifier_texts)
    assert_agree(
        texts,
        db.each("pep440_allows_prereleases(t::pep440_specifier)", texts),
        [bool(SpecifierSet(text).prereleases) for text in texts],
    )


def test_equality_and_hashes(db, specifier_texts):
    """As sets of normal clauses.  SpecifierSet's own == also minds how "01.*" is spelled, and
    in what order its clauses sort as text."""
    texts = valid(specifier_texts)
    texts += [",".join(reversed(text.split(","))) + "," + text for text in texts]
    ours = db.each(
        "dense_rank() OVER (ORDER BY t::pep440_specifier),"
        " pep440_specifier_hash(t::pep440_specifier),"
        " pep440_specifier_hash_extended(t::pep440_specifier, 7)",
        texts,
    )
    theirs = [frozenset(SpecifierSet(reference.printed_specifier(text))) for text in texts]

    def first_equal(keys):
        first = {}
        return [first.setdefault(key, text) for text, key in zip(texts, keys, strict=True)]

    assert_agree(texts, first_equal(ours), first_equal(theirs))
    assert len({rank for rank, _, _ in ours}) == len(set(theirs))
