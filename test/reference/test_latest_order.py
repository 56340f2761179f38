"""The order of pep440_latest_ops, and the probe that it gives pep440_latest."""

import random

import pytest
from packaging.version import Version
from support import generate, reference, shared
from support.reference import assert_agree

SOURCES = {
    "mixes": generate.mixes,
    "edges": generate.at_edges,
    "nightlies": lambda: generate.combine(
        ["2.1.0.1", "2.1.0.1.1.1.1.1.1.1"],
        ["", "rc1", ".post1"],
        ["", *(f".dev{20240101000000 + n}" for n in range(300))],
        ["", "+cpu", "+cu121"],
    ),
    "long": lambda: generate.combine(
        ["1" + ".1" * n for n in (62, 63, 126, 127, 128, 400)], ["", ".2", "a1", ".dev1", "+a"]
    ),
    "releases": lambda: [v for _, v in shared.table("releases") if reference.version(v)],
}


def place(text):
    version = Version(text)
    return not version.is_prerelease, version


@pytest.fixture(params=SOURCES)
def texts(request):
    texts = SOURCES[request.param]()
    random.Random(27).shuffle(texts)
    return texts


def test_operators(db, texts):
    """On random pairs, and on neighbours in the usual order, which share the most bytes."""
    ordered = sorted(texts[:5000], key=Version)
    pairs = [*zip(texts[:5000], texts[1:], strict=False), *zip(ordered, ordered[1:], strict=False)]
    db.load("pairs", "n int, a pep440, b pep440", [(n, *pair) for n, pair in enumerate(pairs)])
    ours = db.rows("""
        SELECT a ~<~ b, a ~<=~ b, a ~>=~ b, a ~>~ b, pep440_latest_cmp(a, b)
        FROM pairs ORDER BY n""")
    places = [(place(a), place(b)) for a, b in pairs]
    assert_agree(
        pairs, ours, [(a < b, a <= b, a >= b, a > b, (a > b) - (a < b)) for a, b in places]
    )


@pytest.mark.parametrize("first", ["0.dev0", "2.1.0.1.dev20240101000150", "1.0", "9!9"])
def test_sorting(db, texts, first):
    """The first row is the pivot of the abbreviated keys."""
    texts = [first, *texts[:12_000]]
    db.load("t", "n int, v pep440", enumerate(texts))
    db.set(work_mem="64kB" if first == "1.0" else "64MB")
    ours = db.column("""
        SELECT rank FROM (SELECT n, dense_rank() OVER (ORDER BY v USING ~<~) AS rank FROM t) AS t
        ORDER BY n""")
    assert_agree(texts, ours, reference.ranks([place(text) for text in texts]))


def test_amcheck_after_a_build_and_after_inserts(db, texts):
    db.load("t", "v pep440", zip([None, *texts[:5000]]))
    db.execute("""
        CREATE EXTENSION amcheck;
        CREATE INDEX up ON t (v pep440_latest_ops);
        CREATE INDEX down ON t (v pep440_latest_ops DESC);
        INSERT INTO t TABLE t;
        SELECT bt_index_parent_check(i, true, true) FROM unnest('{up, down}'::regclass[]) AS i""")


def test_compressed_values(db):
    texts = generate.combine(["1" + ".1" * 500], ["", ".2", "a1", ".2a1", ".dev1"])
    db.execute("CREATE TABLE t (n int, v pep440, filler text) WITH (toast_tuple_target = 128)")
    db.execute("ALTER TABLE t ALTER filler SET STORAGE PLAIN")
    for row in enumerate(texts):
        db.execute("INSERT INTO t VALUES (%s, %s, repeat('x', 3000))", row)
    assert db.value("SELECT max(pg_column_size(v)) FROM t") < 100
    assert db.column("SELECT v FROM t ORDER BY v USING ~<~") == sorted(texts, key=place)
    assert db.value("SELECT pep440_latest(v) FROM t") == max(texts, key=place)


def projects():
    """Some have only pre-releases, only NULLs or only yanked releases, and some have nothing."""
    rng = random.Random(28)
    rows = []
    for n in range(400):
        versions = [generate.small_version(rng) for _ in range(rng.choice([0, 1, 2, 5, 30]))]
        if n % 5 == 0:
            versions = [text for text in versions if Version(text).is_prerelease]
        versions += [None] * rng.choice([0, 0, 1, 3])
        rows += [(n, text, rng.random() < 0.3) for text in versions]
    rng.shuffle(rows)
    return rows


@pytest.mark.parametrize("condition", ["true", "NOT yanked"])
@pytest.mark.parametrize(
    "index",
    [
        "(project, version pep440_latest_ops DESC)",
        "(project, version pep440_latest_ops)",
        "(project, version pep440_latest_ops DESC NULLS LAST) WHERE {}",
    ],
)
@pytest.mark.parametrize("column", ["pep440", "a_domain"])
def test_the_answer_does_not_depend_on_the_plan(db, column, index, condition):
    rows = projects()
    db.execute("CREATE DOMAIN a_domain AS pep440")
    db.load("releases", f"project int, version {column}, yanked boolean", rows)
    query = f"""
        SELECT (SELECT pep440_latest(version) FROM releases WHERE project = n AND {condition})
        FROM generate_series(0, 399) AS n ORDER BY n"""
    kept = [(n, v) for n, v, yanked in rows if v and (condition == "true" or not yanked)]
    expected = [reference.best([Version(v) for p, v in kept if p == n], "") for n in range(400)]
    assert {v and v.is_prerelease for v in expected} == {None, True, False}

    for node in ("Aggregate", "Limit"):
        assert node in db.plan(query)
        assert_agree(range(400), [v and Version(v) for v in db.column(query)], expected)
        db.execute(f"CREATE INDEX IF NOT EXISTS latest ON releases {index.format(condition)}")
