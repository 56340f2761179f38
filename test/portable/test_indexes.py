"""In both editions, a match reads only its range of an index."""

import random

import pytest
from psycopg import errors
from support import generate, manual
from support.editions import EDITIONS, PORTABLE

KEYS = {"stored": "key", "expression": "pep440_sort_key(version)"}


@pytest.fixture(scope="module", params=EDITIONS)
def module_db(server, request):
    with server.new_database(extension=False) as db:
        db.execute(EDITIONS[request.param])
        db.execute("""
            CREATE TABLE releases (
                version varchar(20),
                key bytea GENERATED ALWAYS AS (pep440_sort_key(version)) STORED);
            INSERT INTO releases
            SELECT n / 100 || '.' || n % 100 FROM generate_series(0, 9999) AS n;
            INSERT INTO releases VALUES ('trunk');
            CREATE INDEX ON releases (key);
            CREATE INDEX ON releases (pep440_sort_key(version));
            CREATE TABLE wanted (s text);
            ANALYZE;
            SET enable_bitmapscan = off;
            SET plan_cache_mode = force_generic_plan""")
        yield db


def rows_read(node):
    """From releases, whether or not a filter then kept them."""
    if node.get("Relation Name") == "releases":
        return (node["Actual Rows"] + node.get("Rows Removed by Filter", 0)) * node["Actual Loops"]
    return sum(rows_read(child) for child in node.get("Plans", []))


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize(
    ("specifier", "matches", "read"),
    [
        ("~=7.90", 10, 10),
        (">7.90,!=7.95,<8", 8, 9),
        ("<0.3", 3, 3),
        (">99.97", 2, 2),
        (">2,<1", 0, 0),
    ],
)
def test_only_the_range_is_read(db, key, specifier, matches, read):
    match = f"SELECT count(*) FROM releases {{}} WHERE pep440_key_matches({KEYS[key]}, {{}})"
    db.execute("INSERT INTO wanted VALUES (%s)", [specifier])
    db.execute("ANALYZE wanted; DEALLOCATE ALL; PREPARE q (text) AS " + match.format("", "$1"))
    for query in [
        match.format("", f"'{specifier}'"),
        f"EXECUTE q('{specifier}')",
        match.format(", wanted", "s"),
    ]:
        assert db.value(query) == matches
        assert rows_read(db.analyze(query)) == read, db.plan(query)


def test_unchecked_specifiers(db):
    db.execute("INSERT INTO wanted VALUES ('~=7.90'), ('bad'), (NULL); ANALYZE wanted")
    guarded = "pep440_key_matches(key, CASE WHEN pep440_specifier_is_valid(s) THEN s END)"
    beside = "pep440_specifier_is_valid(s) AND pep440_key_matches(key, s)"
    joins = [f"LEFT JOIN releases ON {guarded}", f"JOIN releases ON {beside}"]
    if db.value("SELECT count(*) FROM pg_extension WHERE extname = 'pep440'"):
        joins.append(f"LEFT JOIN releases ON {beside}")
    for join in joins:
        query = f"SELECT count(key) FROM wanted {join}"
        assert db.value(query) == 10
        assert rows_read(db.analyze(query)) < 20
    for specifier in ("s", "'bad'"):
        with pytest.raises(errors.InvalidTextRepresentation), db.transaction():
            db.execute(f"SELECT FROM wanted, releases WHERE pep440_key_matches(key, {specifier})")


def test_row_level_security(db):
    db.execute("""
        CREATE POLICY some_rows ON releases USING (version <> '7.91');
        ALTER TABLE releases ENABLE ROW LEVEL SECURITY;
        SET LOCAL ROLE pg_read_all_data""")
    query = "SELECT count(*) FROM releases WHERE pep440_key_matches(key, '~=7.90')"
    assert (db.value(query), rows_read(db.analyze(query))) == (9, 10)
    prepare = "DEALLOCATE ALL; PREPARE q (text) AS " + query.replace("'~=7.90'", "$1")
    db.execute(prepare)
    assert rows_read(db.analyze("EXECUTE q('~=7.90')")) == 10
    assert (db.value("EXECUTE q('~=7.90')"), db.value("EXECUTE q(NULL)")) == (9, 0)
    with pytest.raises(errors.InvalidTextRepresentation), db.transaction():
        db.execute("EXECUTE q('bad')")
    joined = "SELECT FROM releases, unnest('{~=7.90}'::text[]) s WHERE pep440_key_matches(key, s)"
    assert "Index Cond" not in db.plan(joined)
    query = query.replace("(key,", f"({KEYS['expression']},")
    assert (db.value(query), rows_read(db.analyze(query))) == (9, 10_001)


def test_the_keys_that_the_page_lists(empty):
    empty.execute(PORTABLE)
    empty.execute("""
        CREATE TABLE releases AS
        SELECT version, pep440_sort_key(version) AS key,
               jsonb_build_object('info', jsonb_build_object('version', version)) AS doc
        FROM generate_series(0, 999) AS n, concat(n / 100, '.', n % 100) AS version""")
    keys = {manual.code(key)[0]: verdict for key, verdict in manual.table("The key")}
    [longest] = [key for key in keys if "the most" in keys[key]]
    keys[longest.replace("lower(", "lower(lower(") + ")"] = "No"
    for key, verdict in keys.items():
        empty.execute(f"CREATE INDEX by_key ON releases ({key})")
        query = f"SELECT count(*) FROM releases WHERE pep440_key_matches({key}, '~=7.90')"
        if verdict.startswith("Yes"):
            assert (empty.value(query), rows_read(empty.analyze(query))) == (10, 10), key
        else:
            assert "Seq Scan" in empty.plan(query), key
        empty.execute("DROP INDEX by_key")


def test_a_prepared_match_keeps_its_custom_plan(empty):
    """A generic one would parse the specifier for each row."""
    empty.execute(PORTABLE)
    empty.execute("""
        CREATE TABLE releases AS
        SELECT CASE WHEN n % 30 = 0 THEN 0 ELSE n % 601 END AS project, repeat(' ', 100) AS notes,
               pep440_sort_key(n / 10000 || '.' || n / 100 % 100 || '.' || n % 100) AS key
        FROM generate_series(0, 29999) AS n;
        CREATE INDEX ON releases (key); CREATE INDEX ON releases (project, key);
        ANALYZE releases""")
    for condition in ("$1 = 0", "project = $1"):
        for specifier in (">=1.4,<5,!=1.5.*", "!=1", ">=0a1", "", "==1.1.1"):
            empty.execute(f"""
                PREPARE q (int, text) AS SELECT count(notes) FROM releases
                WHERE {condition} AND pep440_key_matches(key, $2)""")
            for _ in range(7):
                empty.plan(f"EXECUTE q(0, '{specifier}')")
            plans = empty.rows("SELECT generic_plans, custom_plans FROM pg_prepared_statements")
            empty.execute("DEALLOCATE q")
            assert plans == [(0, 7)], (condition, specifier)


def test_comparisons_admit_just_what_the_call_does(empty):
    """So an index whose predicate was evaluated one way is right for the other."""
    versions = generate.small_versions(30, 60)
    specifiers = ["", ">2,<1", "===1.0", "===x", "!=1+a", "===1.0,!=2", "!=0.dev0", "<=1,!=1+a"]
    rng = random.Random(30)
    for _ in range(150):
        clauses = [rng.choice(["!=", "!=", ">", "<=", "==="]) + v for v in rng.sample(versions, 3)]
        specifiers.append(",".join(clauses[: rng.randint(1, 3)]))
    empty.execute("CREATE EXTENSION pep440; SET LOCAL constraint_exclusion = on")
    empty.execute(
        r"""CREATE TABLE keys AS
            SELECT DISTINCT substr(pep440_sort_key(v), 1, n) || ending AS key
            FROM unnest(%s::text[]) AS v, generate_series(0, 12) AS n,
                 unnest('{"", \\x00, \\x08, \\x09, \\x1008, \\xff08, NULL}'::bytea[]) AS ending""",
        [[*versions, "1.0", "1+a", "trunk"]],
    )
    valid = empty.column(
        "SELECT s FROM unnest(%s::text[]) AS s WHERE pep440_specifier_is_valid(s)", specifiers
    )
    assert len(valid) > 60
    for specifier in valid:
        query = f"""SELECT count(*) FROM keys WHERE pep440_key_matches(key, '{specifier}')
                    IS DISTINCT FROM pep440_key_matches(key, (SELECT '{specifier}'))"""
        assert empty.value(query) == 0, specifier
    assert "key >= " in empty.plan(query)


def test_comparisons_lift_no_refusal(empty):
    empty.execute("""
        CREATE EXTENSION pep440; CREATE TABLE t (key bytea);
        CREATE INDEX modern ON t (key) WHERE pep440_key_matches(key, '>=2');
        REVOKE ALL ON FUNCTION pep440_key_matches FROM PUBLIC; SET LOCAL enable_seqscan = off;
        PREPARE matching AS SELECT FROM t WHERE pep440_key_matches(key, '>=3')""")
    assert "modern" in empty.plan("EXECUTE matching")
    with pytest.raises(errors.InsufficientPrivilege, match="key_matches"), empty.transaction():
        empty.execute("SET LOCAL ROLE pg_read_all_data; EXECUTE matching")
    empty.execute("DEALLOCATE matching")
