"""The inputs that several comparisons share."""

import random
import re

import pytest
from support import generate, reference, shared
from support.cluster import ROOT


def words_of_the_standard():
    words = re.split(r"[\s`\"(),]+", shared.text("spec/pep-0440.txt"))
    return [word for word in words + [w.rstrip(".") for w in words] if word.isascii()]


def regression_literals():
    """So that what expected/ says of these strings is checked too."""
    scripts = "".join(path.read_text() for path in sorted(ROOT.glob("sql/*.sql")))
    literals = re.findall(r"'([ -&(-~]*)'", scripts)
    return literals + [word for literal in literals for word in re.split(r"[\s{}|]", literal)]


def respelled():
    rng = random.Random(1)
    return [generate.respell(rng, version) for version in generate.mixes() * 2]


def reported_versions():
    cases = shared.reported("parse", "bad_version", "order", "best")
    return [text for case in cases for text in case.get("versions") or [case.get("input", "")]]


VERSION_SOURCES = {
    "edges": generate.at_edges,
    "mixes": generate.mixes,
    "respelled": respelled,
    "misspelled": lambda: generate.misspell(2, generate.mixes() + respelled(), 40_000),
    "regression": regression_literals,
    "standard": words_of_the_standard,
    "releases": lambda: [version for _, version in shared.table("releases")],
    "reported": reported_versions,
}

SPECIFIER_SOURCES = {
    "generated": lambda: generate.specifiers(3, 10_000),
    "misspelled": lambda: generate.misspell(4, generate.specifiers(5, 2000), 30_000),
    "regression": regression_literals,
    "graph": lambda: [row[3] for row in shared.table("graph_requirements")],
}


@pytest.fixture(scope="session", params=VERSION_SOURCES)
def texts(request):
    """Text that may be a version."""
    return sorted(set(VERSION_SOURCES[request.param]()))


@pytest.fixture(scope="session")
def versions(texts):
    """The valid ones, with what packaging reads."""
    return {text: parsed for text in texts if (parsed := reference.version(text))}


@pytest.fixture(scope="session", params=SPECIFIER_SOURCES)
def specifier_texts(request):
    """Less those with an empty "===", which packaging refuses and which has a test of its own."""
    texts = sorted(set(SPECIFIER_SOURCES[request.param]()))
    return [text for text in texts if not re.search(r"===\s*([,;]|$)", text)]
