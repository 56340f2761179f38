"""Poetry's constraints beside poetry-core."""

import functools
import random
import re

import pytest
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from poetry.core.constraints import version as poetry
from support import generate, reference, shared
from support.reference import assert_agree

TRANSLATE = "pep440_specifier_translate(t, 'poetry')"

OPERATORS = ["^", "^", "~", "~", "~=", "", "=", "==", "!=", "<", "<=", ">", ">="]

# Alternatives; "<>", which Poetry reads as "=="; a bound with a label; a wildcard after a suffix.
NO_SPECIFIER = re.compile(r"\||<>|[<>^~]=? *[\w.!-]+\+|[a-z]\d*\.\*")


def generated():
    rng = random.Random(50)

    def term():
        version = generate.small_version(rng, local=rng.random() < 0.3)
        if rng.random() < 0.15:
            version = re.match(r"[\d!.]*\d", version)[0] + rng.choice(
                [".*", ".*", ".*.*", ".0.*.*"]
            )
        elif rng.random() < 0.1:
            version = generate.respell(rng, version).strip()
        text = rng.choice(OPERATORS) + rng.choice(["", "", " "]) + version
        return rng.choice(["*", "x", "*.*", "1.*.*", ">dev"]) if rng.random() < 0.03 else text

    separators = [",", ", ", " ", " , "]
    return [
        rng.choice(separators).join(term() for _ in range(rng.choice([1, 1, 2, 3])))
        for _ in range(1200)
    ]


def damaged():
    return generate.misspell(51, generated(), 2500, pieces=(*".,*^~=<>!| 01xv", "||", ".*"))


def real():
    """Published specifiers, and the short forms of published versions."""
    rng = random.Random(52)
    specifiers = sorted({row[3] for row in shared.table("graph_requirements")})
    versions = sorted({version for _, version in shared.table("releases")})
    return specifiers + [rng.choice(["^", "~", ""]) + text for text in rng.sample(versions, 1200)]


def constraint(text):
    try:
        return poetry.parse_constraint(text)
    except ValueError:
        return None


@functools.cache
def both(text):
    return Version(text), poetry.Version.parse(text.lower())


@functools.cache
def around(text):
    """Versions on each side of every bound that a term with this version can have."""
    version = Version(text)
    numbers = [*version.release, 0]
    releases = [numbers] + [[*numbers[:n], numbers[n] + 1] for n in range(len(numbers))]
    stems = [f"{version.epoch}!{'.'.join(map(str, release))}" for release in releases]
    return {"0", text, *generate.combine(stems, ["", ".dev0", "rc1", ".post1", "+a"])}


def probes(text):
    named = filter(reference.version, re.findall(r"\d[\w.!+-]*\w|\d", text.replace(".*", " ")))
    return [both(probe) for probe in sorted({"1"}.union(*map(around, named)))]


def allows(text, version):
    """But for two slips: Poetry minds case, and "!=1" beside a term excludes 1.post1."""
    if constraint(text.lower()).allows(version):
        return True
    if "!=" not in text or not version.is_postrelease():
        return False
    terms = re.findall(r"(?:[<>=!^~]+ *)?[^ ,]+", text.lower())
    return all(constraint(term).allows(version) for term in terms)


@pytest.mark.parametrize("source", [generated, damaged, real])
def test_the_same_versions_are_admitted(db, source):
    texts = sorted(set(source()))
    translations = dict(zip(texts, db.each(TRANSLATE, texts), strict=True))
    assert sum(ours is not None for ours in translations.values()) > 400
    for text, ours in translations.items():
        if ours is None:
            assert constraint(text) is None or NO_SPECIFIER.search(text), text
        elif constraint(text) is None:
            # Poetry finds no end to a term such as "1.0a-".
            assert re.search("-[ ,]", text), text
        else:
            admits = functools.partial(SpecifierSet(ours).contains, prereleases=True)
            wrong = [a for a, b in probes(text) if admits(a) != allows(text, b)]
            assert not wrong, (text, ours, wrong)


def test_the_bounds_are_written_as_poetry_writes_them(db):
    """So "<2.0" is no "<2.0.dev0", which would opt in to pre-releases."""
    releases = generate.combine(["", "2!"], ["0", "9"], ["", ".0", ".9", ".0.0", ".0.9", ".9.199"])
    texts = generate.combine("^~", releases, ["", "rc1", ".post1"])
    assert_agree(texts, db.each(TRANSLATE, texts), [str(constraint(text)) for text in texts])


def test_what_makes_no_specifier(db):
    texts = ["^1 || ^2", "1|2", "<>1", ">=1+a", "^1+a", "1.0a1.*"]
    assert all(constraint(text) and NO_SPECIFIER.search(text) for text in texts)
    texts += ["", ",", "===1", "1.x", "^" + "9" * 1024, "^1," * 3000, "*" + " " * 16384]
    assert db.each(TRANSLATE, texts) == [None] * len(texts)
