"""The planner's row estimates against the true counts, and the plans that follow."""

import random
import re

import pytest
from support import reference, shared

KEY = "key bytea GENERATED ALWAYS AS (pep440_sort_key(version::text)) STORED"


def test_within_a_factor_of_two_on_real_releases(db):
    valid = [(v,) for _, v in shared.table("releases") if reference.version(v)]

    # ANALYZE would draw 30,000 rows at random.  Drawing them here makes the run repeatable.
    random.Random(0).shuffle(valid)
    db.load("releases", f"version pep440, {KEY}", valid[:30_000])
    db.execute("INSERT INTO releases SELECT unnest(%s::pep440[])", [[v for (v,) in valid[30_000:]]])
    specifiers = sorted({row[3] for row in shared.table("graph_requirements")})
    conditions = [f"version <@ '{text}'" for text in specifiers]
    conditions += [f"pep440_key_matches(key, '{text}')" for text in specifiers]
    for base in [f"{major}.{minor}" for major in range(8) for minor in range(12)]:
        conditions += [
            f"version ~= '{base}'",
            f"version ~= '{base}.0'",
            f"pep440_key_matches(key, '~={base}')",
            f"pep440_matches(version, '>{base}')",
            f"'=={base}.*'::pep440_specifier @> version",
        ]

    ratios = {}
    for condition in conditions:
        rows = db.value(f"SELECT count(*) FROM releases WHERE {condition}")
        if rows >= len(valid) / 100:
            [explained] = db.value(f"EXPLAIN (FORMAT JSON) SELECT FROM releases WHERE {condition}")
            ratios[condition] = explained["Plan"]["Plan Rows"] / rows
    print(len(ratios), "estimates, from", min(ratios.values()), "to", max(ratios.values()))
    assert len(ratios) > 400
    assert {c: ratio for c, ratio in ratios.items() if not 0.5 <= ratio <= 2} == {}


def load_graph(db):
    """Real releases and requirements, and as pins both the real ones and one for each release."""
    releases = shared.table("graph_releases")
    requirements = [(row[2], row[3], row[3]) for row in shared.table("graph_requirements")]
    random.Random(0).shuffle(releases)
    db.load("releases", f"project text, version pep440, {KEY}", releases)
    for table, rows in {
        "requirements": requirements,
        "real_pins": [row for row in requirements if re.fullmatch(r"==[\w.]+", row[1])],
        "all_pins": [(project, f"=={v}", f"=={v}") for project, v in releases],
    }.items():
        db.load(table, "requires text, specifier pep440_specifier, text text", rows)


@pytest.mark.parametrize("target", [10, 100, 10_000])
def test_joins_within_a_factor_of_five(db, target):
    db.set(default_statistics_target=target)
    load_graph(db)
    for table in ("requirements", "real_pins", "all_pins"):
        join = f"FROM {table} JOIN releases ON project = requires"
        rows = db.value(f"SELECT count(*) {join} AND version <@ specifier")
        for match in ("version <@ specifier", "pep440_key_matches(key, text)"):
            [explained] = db.value(f"EXPLAIN (FORMAT JSON) SELECT {join} AND {match}")
            ratio = explained["Plan"]["Plan Rows"] / rows
            print(table, match, ratio)
            assert 1 / 5 <= ratio <= 5, (table, match)


def test_an_index_on_each_column_costs_no_more_than_a_filter(db):
    """In buffers, which the index on the version would multiply."""
    load_graph(db)
    db.execute("""
        CREATE INDEX ON releases (project); CREATE INDEX by_version ON releases (version);
        CREATE INDEX ON releases (key)""")
    each = """SELECT (SELECT count(*) FROM releases WHERE project = requires AND {})
              FROM {} LIMIT 500"""
    for match in (
        "version <@ specifier",
        "pep440_key_matches(key, text)",
        "version ~= pep440_series(pep440_lower_bound(specifier), 2)",
    ):
        query, filtered = (each.format(m, "requirements") for m in (match, f"({match}) IS TRUE"))
        assert db.rows(query) == db.rows(filtered)
        assert db.buffers(query) <= 1.1 * db.buffers(filtered), match
    assert "by_version" in db.plan(each.format("version <@ specifier", "all_pins"))
