"""The planner's row estimates, against the true counts."""

import random

from support import reference, shared


def test_within_a_factor_of_two_on_real_releases(db):
    valid = [(v,) for _, v in shared.table("releases") if reference.version(v)]

    # ANALYZE would draw 30,000 rows at random.  Drawing them here makes the run repeatable.
    random.Random(0).shuffle(valid)
    key = "key bytea GENERATED ALWAYS AS (pep440_sort_key(version::text)) STORED"
    db.load("releases", f"version pep440, {key}", valid[:30_000])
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
