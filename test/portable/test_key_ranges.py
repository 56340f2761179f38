"""Both editions read an OSV entry as the same ranges of keys, or raise the same error."""

import json
import random
import re

import pytest
from support import editions, osv_entries
from support.cluster import SERVERS
from support.reference import assert_agree

# The rows in the order returned, or the error.  Only a version's limit is worded otherwise.
OUTCOME = """
CREATE FUNCTION {schema}_ranges(entry jsonb) RETURNS text
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    detail text;
BEGIN
    RETURN ARRAY(SELECT concat(encode(low, 'hex'), '-', encode(high, 'hex'))
                 FROM {schema}.pep440_osv_key_ranges(entry));
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
    RETURN concat_ws(' ', SQLSTATE, SQLERRM, CASE WHEN SQLERRM !~ '^version' THEN detail END);
END $$"""


def prepare(db):
    editions.add_portable(db)
    for schema in ("public", "portable"):
        db.execute(OUTCOME.format(schema=schema))


@pytest.fixture(scope="module")
def db(server):
    with server.new_database() as db:
        prepare(db)
        yield db


def both(db, entries):
    """The outcomes, once the editions have agreed on them."""
    texts = [json.dumps(entry, ensure_ascii=False) for entry in entries]
    rows = db.each("public.portable_ranges(t::jsonb), public.public_ranges(t::jsonb)", texts)
    assert_agree([text[:1000] for text in texts], *zip(*rows, strict=True))
    return [outcome for outcome, _ in rows]


def entry_of(*events, type="ECOSYSTEM", **more):
    return {"ranges": [{"type": type, "events": [dict([event]) for event in events]}], **more}


def test_real_records(server, db):
    """Of both years.  The servers share the entries among them."""
    outcomes = both(db, osv_entries.real()[SERVERS.index(server.programs) :: len(SERVERS)])
    assert all(outcome.startswith("{") for outcome in outcomes)
    assert sum(outcome.endswith("-}") for outcome in outcomes) < len(outcomes) / 20


def test_an_entry_that_lists_no_valid_version_is_checked_by_hand(db):
    lists = [["1.0-final"], ["1.0-final", "0.dev0"]]
    alone, beside_a_valid_one = both(db, [{"versions": each} for each in lists])
    assert alone.endswith(",-}")
    assert alone.count(",") == beside_a_valid_one.count(",") == 1
    assert not beside_a_valid_one.endswith(",-}")


KINDS = ["introduced"] * 4 + ["fixed"] * 3 + ["last_affected"] * 3 + ["limit"]

# Few versions, so that events tie.
POOLS = [
    ["1", "2", "3"],
    ["0", "0.0", "0a1", "0.dev0", "0+x", "1", "*"],
    ["1", "1.0+a", "1+b", "1+b.0", "1.post0.dev0", "2", "2+a"],
    ["0", "1.dev1", "1a1", "1A1+x", "1.post1", "1.post1.dev2+x", "V1", " 1\n", "1!1", "12345.1"],
    ["0", "1", "1+a", "2", "*", "2.*", "1.0-NA", "1.0.0-0", "trunk", "TRUNK", "", "é", "\x11"],
]


def generated(rng):
    pool = rng.choice(POOLS)
    ranges = []
    for _ in range(rng.choice([0, 1, 1, 1, 1, 2, 3])):
        kinds = ["introduced", *rng.choices(KINDS, k=rng.randrange(7))]
        if rng.random() < 0.5:
            rng.shuffle(kinds)
        [type] = rng.choices(["ECOSYSTEM", "SEMVER", "GIT"], [8, 1, 1])
        ranges.append({"type": type, "events": [{kind: rng.choice(pool)} for kind in kinds]})
    return {"ranges": ranges, "versions": rng.choices(pool, k=rng.choice([0, 0, 0, 1, 3]))}


def test_generated_entries(server, db):
    rng = random.Random(SERVERS.index(server.programs))
    scrambled = [osv_entries.scrambled(rng, repaired=n < 100)[0] for n in range(500)]
    outcomes = both(db, [generated(rng) for _ in range(1500)] + scrambled)
    assert {"{}", "{-}"} < set(outcomes)
    assert len(set(outcomes)) > 300


def damaged(rng, value):
    """With one of its parts replaced, removed or given another member."""
    junk = rng.choice([None, 1, True, "x", "GIT", [], [1], ["1"], {}, {"fixed": "1"}, "9" * 1025])
    if not value or not isinstance(value, dict | list) or rng.random() < 0.1:
        return junk
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    value, choice = value.copy(), rng.random()
    if choice < 0.1:
        del value[key]
    elif choice < 0.2 and isinstance(value, dict):
        value[rng.choice([*KINDS, "events", "affected"])] = junk
    else:
        value[key] = damaged(rng, value[key])
    return value


def test_malformed_entries(db):
    rng = random.Random(63)
    entries = [damaged(rng, damaged(rng, generated(rng))) for _ in range(1500)]
    outcomes = both(db, [*entries, {"affected": []}, {"events": []}, {}])
    complaints = {outcome.rpartition("must")[2] for outcome in outcomes if outcome[0] != "{"}
    assert len(complaints) == 10, complaints
    assert db.rows("SELECT public_ranges(NULL), portable_ranges(NULL)") == [("{}", "{}")]


def test_versions_at_the_limit(db):
    versions = ["9" * 1024, "9" * 1025, "9" * 1020 + "adev", "x" * 1024, "*" * 1024, "*" * 1025]
    versions += ["1.post" + "9" * 1018, "1+" + "a" * 1022, " " * 1024 + "1"]
    entries = [{"versions": [version]} for version in versions] + [
        entry_of(("introduced", "1"), (kind, version), type=type)
        for version in versions
        for kind in sorted(set(KINDS))
        for type in ("ECOSYSTEM", "SEMVER")
    ]
    assert {"54000 version is too long", "{-}"} < set(both(db, entries))


def test_entries_at_the_limits(db):
    commits = [{"type": "GIT"}] * 10
    too_many = [
        {"versions": [0] * 100_001},
        {"ranges": commits, "versions": [0] * 99_991},
        {"ranges": [*commits, {"type": "SEMVER", "events": [0] * 99_990}]},
    ]
    outcomes = both(db, [{"ranges": commits, "versions": [0] * 99_990}, *too_many])
    assert [outcome[:5] for outcome in outcomes] == ["22023", "54000", "54000", "54000"]

    # A table compresses these.
    db.execute("""
        CREATE TEMP TABLE large AS
        SELECT jsonb_build_object('x', repeat('x', 16777199 + n)) AS entry
        FROM generate_series(0, 1) AS n""")
    fits, too_large = db.rows("SELECT public_ranges(entry), portable_ranges(entry) FROM large")
    assert fits == ("{-}", "{-}")
    assert too_large == ("54000 OSV entry is too large The limit is 16777216 bytes.",) * 2


@pytest.mark.parametrize("schema", ["public", "portable"])
def test_a_join_reads_only_its_ranges_of_the_index(db, schema):
    entry = entry_of(("introduced", "7.90"), ("fixed", "7.95"), versions=["trunk", "8.1"])
    with db.transaction(force_rollback=True):
        db.execute("""
            CREATE TABLE releases AS
            SELECT project, pep440_sort_key(n / 100 || '.' || n % 100) AS key
            FROM generate_series(750, 849) AS n, generate_series(1, 200) AS project;
            INSERT INTO releases VALUES (1, pep440_sort_key('trunk')), (1, pep440_sort_key('tip'));
            CREATE INDEX by_key ON releases (project, key); ANALYZE releases""")
        advisories = [(project, json.dumps(entry)) for project in (1, 100, 200)]
        db.load("advisories", "project int, entry jsonb", advisories)
        query = f"""
            SELECT count(*) FROM advisories a, {schema}.pep440_osv_key_ranges(entry), releases r
            WHERE r.project = a.project AND key >= low AND key < high"""
        assert db.value(query) == 3 * 6 + 1
        assert re.search("Index Cond: .*project =.*key >=.*key <", db.plan(query)), db.plan(query)
