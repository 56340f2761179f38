"""pep440_to_vers, read back by pep440_affected and checked against the rules of vers."""

import itertools
import json
import random
import re
from urllib.parse import unquote

from packaging.version import Version
from support import generate, osv_entries
from support.reference import assert_agree


def assert_canonical(uri):
    if uri in ("vers:none/*", "vers:pypi/*"):
        return
    assert uri.startswith("vers:pypi/")
    parts = [re.fullmatch(r"([<>]=?|!=|)([\w.+%]+)", part) for part in uri[10:].split("|")]
    assert all(parts), uri
    versions = [Version(unquote(part[2])) for part in parts]
    assert all(a < b for a, b in itertools.pairwise(versions)), uri
    marks = "".join(part[1][:1] or "=" for part in parts if part[1] != "!=")
    assert not re.search(r"<=*<|>[=>]|=<", marks), uri


def printed(db, expression, inputs):
    """Each multirange's URI, and whether that is the same versions.  It always holds them."""
    rows = db.each(
        f"""(SELECT ARRAY[uri, (back @> m - '{{(,0.dev0)}}')::text, (back = m)::text]
             FROM (SELECT {expression} OFFSET 0) AS given (m), pep440_to_vers(m) AS uri,
                  pep440_affected(uri) AS back)""",
        inputs,
    )
    for uri, holds, _ in filter(lambda row: row[0], rows):
        assert holds == "true", uri
        assert_canonical(uri)
    return [(uri, same != "false") for uri, _, same in rows]


def test_real_advisories_read_back(db):
    texts = [json.dumps(entry) for entry in osv_entries.real()]
    uris, same = zip(*printed(db, "pep440_osv_affected(t::jsonb)", texts), strict=True)
    assert_agree(uris, same, [True] * len(texts))
    assert not [uri for uri in uris if uri and ".post0.dev0" in uri]


def test_any_multirange_is_held(db):
    rng = random.Random(79)

    def multirange():
        texts = osv_entries.pool(rng, repaired=False)
        texts += [t + ".post0.dev0" for t in texts if re.fullmatch(r"[\d.]+", t)]
        bounds = ["", *sorted(rng.choices(texts, k=6), key=Version), ""]
        ranges = [
            f"{rng.choice('([')}{a},{b}{rng.choice(')]')}" for a, b in itertools.pairwise(bounds)
        ]
        return "{" + ",".join(rng.sample(ranges, rng.randrange(6))) + "}"

    results = printed(db, "t::pep440multirange", [multirange() for _ in range(4000)])
    assert 1000 < sum(same for _, same in results) < 4000


def test_specifiers_and_their_complements_are_short(db):
    cast = "t::pep440_specifier::pep440multirange"
    for expression in (cast, f"'{{(,)}}'::pep440multirange - {cast}"):
        results = printed(db, expression, generate.specifiers(80, 2000))
        assert max(len(uri) for uri, _ in results) < 150
