"""Rows that the tests of several clients share."""

from packaging.specifiers import SpecifierSet
from packaging.version import Version

COLUMNS = ["pep440", "pep440_specifier", "pep440range", "pep440multirange"]
COLUMNS += [f"{name}[]" for name in COLUMNS]

ONE, TWO, LOCAL = Version("1.0.0"), Version("2!2.0rc1"), Version("3+cpu")

# Its operand has what arrays, COPY and literals each must escape.
AWKWARD = SpecifierSet("===a\"b\\c'd{e}%s:f")


def rows(make_range, empty, make_multirange):
    """For the table t, with the ranges of a given driver."""
    one, unbounded = make_range(ONE, LOCAL), make_range(TWO, None)
    many = make_multirange([one, unbounded])
    specifiers = [SpecifierSet(">=1,<2"), None, SpecifierSet(""), AWKWARD]
    return [
        (ONE, AWKWARD, one, many, [TWO, None, LOCAL], specifiers, [empty, one], None),
        (TWO, SpecifierSet(""), empty, make_multirange([]), [], [], [unbounded], None),
        (LOCAL, None, unbounded, None, [[ONE], [TWO]], [[AWKWARD], [None]], None, None),
        (None, SpecifierSet("~=1.0"), None, None, None, [SpecifierSet("")], None, None),
    ]


# A package index's rows, with spellings that are not normal and one that is not valid.
RELEASES = [(p, f"v{a}.{b}") for p in ("web", "orm") for a in range(30) for b in range(50)]
RELEASES += [("web", "30.0-RC1"), ("web", "trunk")]


def reads_a_range(plan):
    return any(
        "Index Cond" in line and " >= " in line and " < " in line for line in plan.split("\n")
    )
