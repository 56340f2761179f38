"""The release that an installer would pick."""

import random

import pytest
from packaging.version import Version
from support import generate, queries, reference, shared
from support.reference import assert_agree

PARALLEL = {
    "parallel_setup_cost": 0,
    "parallel_tuple_cost": 0,
    "min_parallel_table_scan_size": 0,
    "enable_indexscan": "off",
    "enable_indexonlyscan": "off",
}


def generated():
    rng = random.Random(18)
    releases = [
        (f"p{n}", generate.small_version(rng)) for n in range(600) for _ in range(n % 25 + 1)
    ]
    rng.shuffle(releases)
    return releases, [(f"p{rng.randrange(610)}", s) for s in ["", *generate.specifiers(19, 8000)]]


def graph():
    return shared.table("graph_releases"), [row[2:] for row in shared.table("graph_requirements")]


@pytest.fixture(scope="module", params=[generated, graph])
def index(request, module_db):
    releases, requirements = request.param()
    module_db.execute("DROP TABLE IF EXISTS releases, requirements")
    return queries.load_index(module_db, releases, requirements), requirements


def picks(db, query):
    return [text and Version(text) for text in db.column(query)]


def expected(index, prereleases=None):
    projects, requirements = index
    answers = {
        row: reference.best(projects.get(row[0], []), row[1], prereleases)
        for row in set(requirements)
    }
    return [answers[row] for row in requirements]


@pytest.mark.parametrize("form", queries.RESOLUTIONS.values(), ids=["aggregate", "probes"])
def test_resolution_probes_a_btree(db, index, form):
    query = f"SELECT {form} FROM requirements q ORDER BY n"
    plan = db.plan(query)
    assert "Index Cond: ((project = q.requires) AND (version >= pep440_lower_bound(" in plan
    assert "Seq Scan on releases" not in plan
    assert_agree(index[1], picks(db, query), expected(index))


@pytest.mark.parametrize("prereleases", [None, True, False])
def test_best_filters_for_itself(db, index, prereleases):
    query = f"""
        SELECT (SELECT pep440_best(version, specifier, {str(prereleases).replace("None", "NULL")})
                FROM releases WHERE project = requires)
        FROM requirements ORDER BY n"""
    assert_agree(index[1], picks(db, query), expected(index, prereleases))


@pytest.mark.parametrize(
    ("aggregate", "pick"),
    [
        ("min(version)", min),
        ("max(version)", max),
        ("pep440_latest(version)", lambda vs: reference.best(vs, "")),
        ("pep440_best(version, '>1,!=2.*')", lambda vs: reference.best(vs, ">1,!=2.*")),
        ("pep440_best(version, '<2a1', false)", lambda vs: reference.best(vs, "<2a1", False)),
    ],
    ids=["min", "max", "latest", "best", "best without pre-releases"],
)
def test_partial_results_combine(db, index, aggregate, pick):
    """Each partition is aggregated apart, whether or not a worker starts in time."""
    db.execute("CREATE TABLE parts (project text, version pep440) PARTITION BY HASH (version)")
    for n in range(3):
        db.execute(
            f"CREATE TABLE part{n} PARTITION OF parts FOR VALUES WITH (MODULUS 3, REMAINDER {n})"
        )
    db.execute("INSERT INTO parts SELECT r.* FROM releases r, generate_series(1, 3); ANALYZE parts")
    db.set(enable_partitionwise_aggregate="on", **PARALLEL)
    query = f"SELECT {aggregate} FROM parts GROUP BY project ORDER BY project"
    assert "Partial" in db.plan(query)
    assert "Gather" in db.plan(query)
    projects = dict(sorted(index[0].items()))
    assert_agree(projects, picks(db, query), map(pick, projects.values()))
