"""The examples on the distutils wiki's page "VersionComparison", by their authors."""

import operator

import pytest

RELATIONS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}


def key(scheme):
    return f"pep440_legacy_key(t, '{scheme}')"


CHAINS = [
    (
        key("pep386"),  # Trent Mick's draft
        "1.0a1 < 1.0a2.dev456 < 1.0a2 < 1.0a2.1.dev456 < 1.0a2.1 < 1.0b1.dev456 < 1.0b2"
        " < 1.0c1.dev456 < 1.0c1 < 1.0.dev456 < 1.0 < 1.0.post456",
    ),
    (key("hastings"), "1.3 = 1.3.0.0.0"),
    (key("hastings"), "1.0 > 1.0c1 > 1.0b2 > 1.0b1 > 1.0a1"),
    (key("hastings"), "1.0c1r400 = 1.0c1dev400 = 1.0c1~400 < 1.0c1"),
    # The four whose tuples he spells out.
    (key("hastings"), "1a3 = 1.0a3 < 1 = 1.0 < 1.0.1 < 1.2b1~20090401 < 1.2b1"),
    (key("labianca"), "0.0.1 < 1.0.0 < 12.5.7.9"),
    (key("labianca"), "1.0.0pre2.1 > 1.0.0pre2 > 1.0.0pre1 < 1.0.0"),
    (key("labianca"), "1.0.0pre1 > 1.0.0pre0.20090327 < 1.0.0"),
    (key("callahan"), "3.1 = 3.1.0 > 3.1.rc > 3.1.0.funtime32"),
    # Where a sketch is silent or at odds with itself, as src/core/legacy/legacy.h has it.
    (key("hastings"), "0a1 < 0 < 0.1 < 1a0dev0 < 1a0 < 1a0.1"),
    (key("labianca"), "1.0z1 = 1pre1.0 = 01A1 < 1a2 < 1"),
    (key("callahan"), "3 < 3.1-x < 3.1rc9 = 3.1.rc.9 < 3.1rc10 < 3.1"),
    # Matthias Klose's are Debian's.  PEP 440 has the same order, but that 1.0 is 1.0.0.
    (
        "pep440_sort_key(pep440_suggest(t)::text)",
        "1.0 = 1.0.0 < 1.0.1 < 1.1 < 1.10 < 2.1 < 3.1~~svn20090328 < 3.1~alpha1 < 3.1 < 1:1.0",
    ),
]


@pytest.mark.parametrize(("expression", "chain"), CHAINS)
def test_orders(db, expression, chain):
    words = chain.split()
    keys = db.each(expression, words[::2])
    assert None not in keys
    for n, relation in enumerate(words[1::2]):
        assert RELATIONS[relation](keys[n], keys[n + 1]), words[2 * n : 2 * n + 3]


@pytest.mark.parametrize(
    ("scheme", "texts"),
    [
        ("hastings", ["1.0c", "1.0dev4095", "1.0c48dev", "-1", "01", "1.0a01", "1..0", "1.0."]),
        ("hastings", ["1a1b1", "1a1dev1r1", "1.0 ", "1.0\n", "1.0A1", "1-0", "1rc1", ""]),
        ("labianca", ["1.0pre", "pre1", "1.0.pre1", "1.0-1", "1a1b1", "1.", ""]),
        ("callahan", ["rc", "v1", "1.", "1..2", ""]),
    ],
)
def test_refusals(db, scheme, texts):
    assert db.each(key(scheme), texts) == [None] * len(texts)


def test_spellings(db):
    """Those of Trent Mick, Georg Brandl and Tom Crawley."""
    texts = ["1.2.0-r678", "1.0-alpha1", "0.5-alpha1", "1.0.pre1"]
    assert db.each("t::pep440", texts) == ["1.2.0.post678", "1.0a1", "0.5a1", "1.0rc1"]


def test_marc_andre_lemburgs_tuples(db):
    version = "pep440_from_parts('{4,0,0}', pre_phase => t, pre => 0)"
    phases = ["alpha", "beta", "candidate", "final"]
    assert db.each(version, phases) == ["4.0.0a0", "4.0.0b0", "4.0.0rc0", "4.0.0"]
    assert db.value("SELECT '4.0'::pep440 <@ '> 3.0.1'")
