"""The GiST class finds what a scan does, and reads far less."""

import pytest
from support import contents, generate
from support.cluster import SERVERS, Cluster

LONG = "1." * 20


def add(db, seed):
    """Also some whose cuts are too long for an index key, and some at the size limit."""
    texts = generate.specifiers(seed, 6000) + [s for _, s in contents.at_the_limits()]
    texts += [f">={LONG}{n},<{LONG}{n + 3}" for n in range(300)]
    db.execute(
        "INSERT INTO s (project, specifier) SELECT 'p' || n %% 5, t"
        " FROM unnest(%s::pep440_specifier[]) WITH ORDINALITY AS u (t, n)",
        [texts],
    )


@pytest.mark.parametrize("columns", ["specifier", "project, specifier"])
@pytest.mark.parametrize("buffering", ["off", "on"])
def test_same_rows_as_a_scan(db, columns, buffering):
    conditions = [f"specifier @> '{v}'" for v in [*generate.small_versions(33, 15), LONG + "7"]]
    conditions += [f"specifier && '{s}'" for s in [*generate.specifiers(34, 15), f"=={LONG}9.*"]]
    conditions += [f"specifier && '{s}'" for _, s in contents.at_the_limits()[1:]]
    conditions += ["'1.0'::pep440 <@ specifier", "pep440_matches('1.0', specifier)"]

    def compare():
        for condition in conditions:
            query = f"SELECT id FROM s WHERE project = 'p1' AND {condition}"
            db.set(enable_seqscan="on", enable_indexscan="off", enable_bitmapscan="off")
            scanned = sorted(db.column(query))
            db.set(enable_seqscan="off", enable_indexscan="on", enable_bitmapscan="on")
            assert "specifier" in db.plan(query).partition("Index Cond")[2].splitlines()[0]
            assert sorted(db.column(query)) == scanned, condition

    db.execute("CREATE EXTENSION btree_gist")
    db.execute("CREATE TABLE s (id serial, project text, specifier pep440_specifier)")
    add(db, 35)
    db.execute(f"CREATE INDEX i ON s USING gist ({columns}) WITH (buffering = {buffering})")
    compare()

    size = db.value("SELECT pg_relation_size('i')")
    add(db, 36)
    assert db.value("SELECT pg_relation_size('i')") > size * 1.5
    db.execute("DELETE FROM s WHERE id % 3 = 0 OR specifier @> '2.1'")
    db.execute("VACUUM s")
    add(db, 37)
    compare()


def test_a_million_specifiers():
    with Cluster(SERVERS[0], shared_buffers="256MB") as cluster, cluster.new_database() as db:
        db.execute("""
            SELECT setseed(0.44);
            CREATE UNLOGGED TABLE s AS
            SELECT format((ARRAY['~=%1$s.%2$s.%3$s', '==%1$s.%2$s.*', '==%1$s.%2$s.%3$s',
                                 '>=%1$s.%2$s,!=%1$s.%2$s.%3$s,<%1$s.%4$s'])[n % 4 + 1],
                          major, minor, n % 9, minor + 2)::pep440_specifier AS specifier
            FROM (SELECT n, (random() * 99)::int AS major, (random() * 99)::int AS minor
                  FROM generate_series(1, 1000000) AS n) AS numbers;
            ANALYZE s""")
        queries = [
            f"SELECT FROM s WHERE specifier @> '{v}'" for v in ("3.7.5", "50.50.4", "97.2.6")
        ]
        scans = [(db.buffers(query), len(db.rows(query))) for query in queries]
        db.execute("CREATE INDEX ON s USING gist (specifier)")
        for query, (buffers, rows) in zip(queries, scans, strict=True):
            print(rows, "rows:", db.buffers(query), "buffers, against", buffers)
            assert 70 < rows == len(db.rows(query)) < 140
            assert db.buffers(query) * 10 <= buffers


@pytest.mark.parametrize(
    "forms",
    [
        ["==%s.%s.%s"] * 30 + [">=%s.%s.%s", "<%s.%s.%s", ""],
        [">=%s.%s.%s", "~=%s.%s.%s", ">=%s.%s,<9.%s", "!=%s.%s.%s"],
        ["==2.1.0.1.dev2024%s%s%s", "==1!%s.%s+cu%s"],
    ],
    ids=["pins", "ranges", "nightly"],
)
def test_a_sorted_build_is_as_cheap_to_probe(db, forms):
    """With buffering on, the server inserts the rows one by one."""
    db.execute("SELECT setseed(0.44)")
    db.execute(
        """CREATE TABLE s AS
           SELECT format((%s::text[])[n %% %s + 1], (random() * 20)::int, (random() * 20)::int,
                         (random() * 20)::int)::pep440_specifier AS specifier
           FROM generate_series(1, 60000) AS n""",
        [forms, len(forms)],
    )
    db.set(enable_seqscan="off", enable_indexscan="off")
    versions = [f"{form}{n}" for form in ("3.7.", "15.2.", "2.1.0.1.dev202411") for n in range(9)]
    buffers = {}
    for buffering in ("on", "auto"):
        db.execute(f"CREATE INDEX i ON s USING gist (specifier) WITH (buffering = {buffering})")
        probes = [f"SELECT FROM s WHERE specifier @> '{version}'" for version in versions]
        buffers[buffering] = sum(map(db.index_buffers, probes))
        db.execute("DROP INDEX i")
    assert buffers["on"] != buffers["auto"] <= 1.25 * buffers["on"], buffers
