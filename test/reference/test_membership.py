"""Matching, by scan and through each kind of index condition."""

import pytest
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from support import generate, reference, shared
from support.reference import assert_agree

OPERATORS = ["~=", "==", "!=", "<=", ">=", "<", ">", "==="]
SCAN = {"enable_indexscan": "off", "enable_indexonlyscan": "off", "enable_bitmapscan": "off"}
INDEX = {"enable_seqscan": "off", "enable_bitmapscan": "off"}


def dense():
    operands = sorted(set(generate.small_versions(6, 150)))
    single = [operator + operand for operator in OPERATORS for operand in operands]
    return generate.small_versions(7, 3000) + operands, ["", *single, *generate.specifiers(8, 900)]


def edges():
    """Here the next number, which a bound may need, has a longer code."""
    numbers = [159, 199, 9999, 10**6 - 1, 10**26 - 1, 10**318 - 1]
    places = ["1.{}", "1.{}.0", "1.0a{}", "1.0.post{}", "1.0.dev{}", "{}!1.0"]
    operands = [place.format(n) for place in places for n in numbers]
    versions = [place.format(n + step) for place in places for n in numbers for step in (-1, 0, 1)]
    return (
        generate.combine(versions, ["", ".dev0", ".post0", "+x"]),
        generate.combine(OPERATORS, operands, ["", ".*"]),
    )


def real():
    specifiers = sorted({row[3] for row in shared.table("graph_requirements")})
    return sorted({version for _, version in shared.table("releases")})[::8], specifiers[::5]


@pytest.fixture(scope="module", params=[dense, edges, real])
def matches(request, module_db):
    """For each specifier, the numbers of the versions that packaging says it admits."""
    texts, specifiers = request.param()
    versions = [v for text in dict.fromkeys(texts) if (v := reference.version(text))]
    sets = {text: s for text in specifiers if (s := reference.specifier(text)) is not None}
    assert request.param is not dense or len(versions) * len(sets) > 1_000_000

    module_db.execute("DROP TABLE IF EXISTS v, s")
    module_db.load("v", "n int, version pep440", enumerate(map(str, versions)))
    module_db.load("s", "n int, specifier pep440_specifier", enumerate(sets))
    module_db.execute("CREATE INDEX ON v (version)")
    return {
        text: [n for n, v in enumerate(versions) if s.contains(v, prereleases=True)]
        for text, s in sets.items()
    }


@pytest.mark.parametrize("settings", [SCAN, INDEX], ids=["scan", "index"])
@pytest.mark.parametrize(
    "match", ["version <@ specifier", "specifier @> version", "pep440_matches(version, specifier)"]
)
def test_specifier_from_a_table(db, matches, match, settings):
    query = f"SELECT ARRAY(SELECT v.n FROM v WHERE {match} ORDER BY 1) FROM s ORDER BY s.n"
    db.set(**settings)
    assert ("Index Cond" in db.plan(query)) == (settings is INDEX)
    assert_agree(matches, db.column(query), matches.values())


@pytest.mark.parametrize("settings", [SCAN, INDEX], ids=["scan", "index"])
@pytest.mark.parametrize("mode", ["force_custom_plan", "force_generic_plan"])
def test_literals_and_parameters(db, matches, mode, settings):
    def found(operator, kind, operands):
        query = f"SELECT ARRAY(SELECT n FROM v WHERE version {operator} %s::{kind} ORDER BY 1)"
        return [db.execute(query, [text], prepare=True).fetchone()[0] for text in operands]

    db.set(plan_cache_mode=mode, **settings)
    db.prepare_threshold = 1000
    assert_agree(matches, found("<@", "pep440_specifier", matches), matches.values())

    compatible = [text for text in matches if text.startswith("~=") and "," not in text]
    assert_agree(
        compatible,
        found("~=", "pep440", [text[2:] for text in compatible]),
        [matches[text] for text in compatible],
    )


def test_reverse_lookup_through_gist(db, matches):
    query = "SELECT ARRAY(SELECT s.n FROM s WHERE specifier @> version ORDER BY 1) FROM v"
    theirs = [[] for _ in range(db.value("SELECT count(*) FROM v"))]
    for n, admitted in enumerate(matches.values()):
        for version in admitted:
            theirs[version].append(n)
    db.execute("CREATE INDEX by_specifier ON s USING gist (specifier)")
    db.set(**INDEX)
    assert "by_specifier" in db.plan(query)
    assert_agree(range(len(theirs)), db.column(query + " ORDER BY v.n"), theirs)


def test_text_matches(db):
    texts = [*generate.small_versions(9, 60), "foobar", "FooBar", "v1.0", "1.0 ", "1.0A1", "", "1x"]
    specifiers = [*generate.specifiers(10, 300), "", "===foobar", "===foobar,>=1", "===V1.0"]
    specifiers += ["===1.0a1,<2", "===v1.0,==1", "===foobar,===FOOBAR", "===1x,!=1"]
    pairs = [(text, specifier) for text in texts for specifier in specifiers]
    ours = db.column(
        "SELECT pep440_text_matches(t, s::pep440_specifier)"
        " FROM unnest(%s::text[], %s::text[]) AS u (t, s)",
        *map(list, zip(*pairs, strict=True)),
    )
    assert_agree(pairs, ours, [SpecifierSet(s).contains(t, prereleases=True) for t, s in pairs])

    # packaging 26.3 gave these, and 26.4 refuses the specifier.
    assert db.each("pep440_text_matches(t, '===')", ["", "1"]) == [True, False]


def test_advisories(db):
    def bound(text):
        return None if text in ("", r"\N") else Version(text)

    releases = [(p, v) for p, text in shared.table("releases") if (v := reference.version(text))]
    advisories = [
        (project, bound(introduced), bound(fixed))
        for _, project, introduced, fixed in shared.table("advisories")
        if all(text in ("", r"\N") or reference.version(text) for text in (introduced, fixed))
    ]
    by_project = {}
    for n, (project, low, high) in enumerate(advisories):
        by_project.setdefault(project, []).append((n, low, high))

    db.load(
        "r",
        "n int, project text, version pep440",
        [(n, p, str(v)) for n, (p, v) in enumerate(releases)],
    )
    db.load(
        "bounds",
        "n int, project text, low pep440, high pep440",
        [(n, p, *map(reference.printed, ends)) for n, (p, *ends) in enumerate(advisories)],
    )
    db.execute(
        "CREATE EXTENSION btree_gist;"
        "CREATE TABLE a AS SELECT n, project, pep440range(low, high) AS affected FROM bounds;"
        "CREATE INDEX ON a USING gist (project, affected); ANALYZE a"
    )
    query = (
        "SELECT ARRAY(SELECT a.n FROM a WHERE a.project = r.project AND affected @> version"
        " ORDER BY 1) FROM r ORDER BY r.n"
    )
    assert "Index Cond: ((project = r.project) AND (affected @> r.version))" in db.plan(query)
    theirs = [
        [
            n
            for n, low, high in by_project.get(project, [])
            if (low is None or low <= v) and (high is None or v < high)
        ]
        for project, v in releases
    ]
    assert any(theirs)
    assert_agree(releases, db.column(query), theirs)
