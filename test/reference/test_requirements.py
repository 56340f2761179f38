"""Requires-Dist lines and project names."""

import re

import pytest
from packaging.markers import Marker
from packaging.requirements import InvalidRequirement, Requirement
from packaging.utils import canonicalize_name
from support import generate, reference, shared
from support.reference import assert_agree

LINES = [
    "name",
    "Na.m-e_2 [a, B_c] (>=1.0, <2a1)",
    "name[]~=1.4.2,!=1.4.3.*;python_version<'3.12'",
    "name===any-thing ; extra == \"x\" and (os_name != 'nt' or 'a' not in sys_platform)",
    "name[x] @ https://example.org/a.zip#sha1=00 ; platform.machine in 'x86 arm'",
    "name@file:///a;b",
    "name===1.0, >= 1,===a,<2 ; os_name == 'a'",
    "name (===1,,<2)",
    "name ==1.0+local, >v1.0.POST1 ; (('1' < python_full_version))",
]
PIECES = (
    *"[](),;@'\" \t.-_*=<>!~+1a\\",
    " and ",
    " or ",
    " in ",
    "not ",
    "extra",
    "===",
    "os_name",
)


def direct_references():
    found = re.findall(r"^pip @ .*", shared.text("spec/pep-0440.txt"), re.MULTILINE)
    assert len(found) == 5
    return found


SOURCES = {
    "generated": lambda: LINES + generate.misspell(20, LINES, 30_000, pieces=PIECES),
    "real": lambda: shared.text("data/requires_dist.txt").splitlines(),
    "real, damaged": lambda: generate.misspell(21, SOURCES["real"](), 10_000, pieces=PIECES),
    "reported": lambda: [case["input"] for case in shared.reported("requirement")],
    "standard": direct_references,
}


def theirs(line):
    try:
        r = Requirement(line)
    except InvalidRequirement:
        return None
    specifier = reference.specifier(reference.printed_specifier(str(r.specifier)))
    return r.name, r.extras, specifier, r.url, r.marker


@pytest.mark.filterwarnings("ignore:invalid .*escape sequence")
@pytest.mark.parametrize("source", SOURCES)
def test_lines(db, source):
    def ours(name, extras, specifier, url, marker):
        if name is None:
            return None
        return name, set(extras), reference.specifier(specifier), url, marker and Marker(marker)

    # Unlike packaging, the type still takes an empty ===.
    lines = sorted({t for t in SOURCES[source]() if not re.search(r"===\s*([,;)]|$)", t)})
    rows = db.each("(pep440_requirement_try(t)).*", lines)
    assert_agree(lines, [ours(*row) for row in rows], map(theirs, lines))


def test_names(db):
    names = generate.misspell(22, ["Zope.Interface", "a_-.B", "-x-", "A"], 3000, pieces="._-aZ9")
    assert_agree(names, db.each("pep440_normalize_name(t)", names), map(canonicalize_name, names))
