"""Each old ordering against its original, and the packagers' versions against dpkg and rpm."""

import functools
import itertools
import random
import re
import shutil
import subprocess

import pytest
from looseversion import LooseVersion2
from packaging_legacy.version import LegacyVersion, parse
from setuptools._distutils.version import StrictVersion
from support import generate, reference, shared
from support.cluster import run
from support.reference import assert_agree

pytestmark = pytest.mark.filterwarnings("ignore:distutils Version classes")

PIECES = ["0", "1", "2", "10", "007", "159", "160", "99999999", "100000000", "20240131120000"]
PIECES += [*"00....--_+*~ abcpxA", "rc", "pre", "preview", "dev", ".dev", ".post", "final", "RC"]

PEP_386 = re.compile(
    r"(\d+(?:\.\d+)+)(?:([abc]|rc)(\d+(?:\.\d+)*))?(?:\.post(\d+))?(?:\.dev(\d+))?$"
)


def strict(text):
    try:
        return StrictVersion(text) if text else None
    except ValueError:
        return None


def pep386(text):
    """The PEP's rules: no marker is "f", which sorts after a to c and dev, but before post."""
    if not (match := PEP_386.match(text)):
        return None
    release, phase, pre, post, dev = match.groups()

    pre_key = ["abcr".index(phase[0]), *trimmed(pre)] if phase else [4]
    dev_key = [0, int(dev)] if dev else [1]
    return trimmed(release), pre_key, [2, int(post), *dev_key] if post else dev_key


def trimmed(dotted):
    return [int(n) for n in re.sub(r"(\.0+)+$", "", dotted).split(".")]


def hastings(text):
    """The wiki has no code for these three.  This is its prose, with the reference's choices."""
    number = r"((?:0|[1-9]\d*)(?:\.(?:0|[1-9]\d*))*)"
    if not (match := re.fullmatch(rf"{number}(?:([abc]){number}(?:(?:dev|r|~){number})?)?", text)):
        return None
    release, phase, pre, dev = match.groups()
    return trimmed(release), not pre, phase, trimmed(pre or "0"), not dev, trimmed(dev or "0")


def labianca(text):
    if not (match := re.fullmatch(r"(\d+(?:\.\d+)*)(?:[a-zA-Z]+(\d+(?:\.\d+)*))?", text)):
        return None
    return trimmed(match[1]), not match[2], trimmed(match[2] or "0")


def callahan(text):
    if not (match := re.match(r"\d+(\.\d+)*", text)):
        return None
    rest = text[match.end() :]
    if rest == "." or rest.startswith(".."):
        return None
    return trimmed(match[0]), not rest, LooseVersion2(rest.removeprefix(".") or "0")


ORIGINALS = {
    "pep440_legacy_key(t, 'strict')": strict,
    "pep440_legacy_key(t, 'loose')": lambda text: LooseVersion2(text) if text else None,
    "pep440_legacy_key(t, 'setuptools')": LegacyVersion,
    "pep440_legacy_key(t, 'pep386')": pep386,
    "pep440_legacy_key(t, 'hastings')": hastings,
    "pep440_legacy_key(t, 'labianca')": labianca,
    "pep440_legacy_key(t, 'callahan')": callahan,
    "pep440_sort_key(t)": parse,
}


def generated():
    rng = random.Random(23)
    soup = ["".join(rng.choices(PIECES, k=rng.randrange(7))) for _ in range(6000)]
    formed = generate.combine(
        ["1", "1.0", "1.0.0", "1.0.1", "01.10", "1.200.0.0"],
        ["", "a1", "a1.0", "a1.1", "b0", "b10", "c1", "rc1"],
        ["", ".post0", ".post12"],
        ["", ".dev0", ".dev3"],
    )
    formed += generate.combine(
        ["0", "0.0.1", "1.0"], ["a0", "a1.0", "c1", "pre1"], ["", "dev0", "r4", "~4.0", "dev4.1"]
    )
    return soup + formed + generate.misspell(24, formed, 4000, pieces=PIECES)


def real():
    return [version for _, version in shared.table("releases")]


@pytest.mark.parametrize("source", [generated, real])
@pytest.mark.parametrize("key", ORIGINALS)
def test_order(db, key, source):
    texts = sorted(set(source()))
    ours = db.each(key, texts)
    theirs = [ORIGINALS[key](text) for text in texts]
    assert_agree(texts, [k is None for k in ours], [k is None for k in theirs])

    accepted = [row for row in zip(texts, ours, theirs, strict=True) if row[1] is not None]
    texts, ours, theirs = zip(*accepted, strict=True)
    assert_agree(texts, reference.ranks(ours), reference.ranks(theirs))


@pytest.mark.parametrize(
    "chain",
    [
        "1.0a1 1.0a2 1.0b3 1.0c1 1.0rc2 1.0",
        (
            "1.0a1 1.0a2.dev456 1.0a2 1.0a2.1.dev456 1.0a2.1 1.0b1.dev456 1.0b2 1.0b2.post345"
            " 1.0c1.dev456 1.0c1 1.0.dev456 1.0 1.0.post456.dev34 1.0.post456"
        ),
    ],
    ids=["phases", "all parts"],
)
def test_pep_386s_chains(db, chain):
    keys = db.each("pep440_legacy_key(t, 'pep386')", chain.split())
    assert all(a < b for a, b in itertools.pairwise(keys))


@pytest.mark.skipif(not shutil.which("dpkg"), reason="dpkg is not installed")
@pytest.mark.parametrize(
    "source",
    [generate.mixes, generate.at_edges, lambda: real()[::12]],
    ids=["mixes", "edges", "real"],
)
def test_dpkg_orders_public_versions_alike(db, source):
    @functools.cache
    def dpkg(a, relation, b):
        done = subprocess.run(
            ["dpkg", "--compare-versions", a, relation, b], capture_output=True, check=False
        )
        return done.returncode == 0 and not done.stderr

    parsed = filter(None, map(reference.version, sorted(set(source()))))
    public = sorted(v for v in parsed if not v.local and v.epoch < 2**31)
    debian = db.each("pep440_to_debian(t::pep440)", map(str, public))
    assert len(public) > 500
    for (a, x), (b, y) in itertools.pairwise(zip(public, debian, strict=True)):
        assert dpkg(x, "eq" if a == b else "lt", y), (a, b, x, y)


@pytest.mark.skipif(not shutil.which("rpm"), reason="rpm is not installed")
@pytest.mark.parametrize(
    "source", [generate.mixes, generate.at_edges, real], ids=["mixes", "edges", "real"]
)
def test_rpm_orders_public_versions_alike(db, source):
    parsed = filter(None, map(reference.version, sorted(set(source()))))
    public = sorted(v for v in parsed if not v.local and v.epoch < 2**32)
    written = db.each("pep440_to_rpm(t::pep440)", map(str, public))
    assert len(public) > 500
    assert all(re.fullmatch(r"(\d+:)?[a-z\d.~^]+", text) for text in written)

    script = 'for a, b in io.read("a"):gmatch("(%S+) (%S+)") do print(rpm.vercmp(a, b) .. " ") end'
    pairs = "\n".join(map(" ".join, itertools.pairwise(written)))
    orders = run("rpm", "--eval", f"%{{lua: {script}}}", input=pairs).stdout.split()
    expected = ["0" if a == b else "-1" for a, b in itertools.pairwise(public)]
    assert_agree(itertools.pairwise(written), orders, expected)
