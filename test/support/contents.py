"""A database with everything that has to survive a dump, an upgrade or a replica."""

import random

from support import generate

SCHEMA = """
CREATE EXTENSION amcheck;
CREATE EXTENSION btree_gist;
CREATE TABLE releases (
    id int PRIMARY KEY, spelling text, requires pep440_specifier,
    version pep440 GENERATED ALWAYS AS (pep440_try(spelling)) STORED,
    later pep440range GENERATED ALWAYS AS (pep440range(pep440_try(spelling), NULL)) STORED,
    history pep440[] DEFAULT '{1.0, 1.0.0}',
    gaps pep440multirange DEFAULT '{[1,2), [3a1,)}',
    CHECK (version <@ '!=77.*'));
CREATE INDEX by_btree ON releases (version);
CREATE INDEX by_hash ON releases USING hash (version);
CREATE INDEX by_brin ON releases USING brin (version) WITH (pages_per_range = 1);
CREATE INDEX by_gist ON releases USING gist (id, requires);
CREATE INDEX by_specifier_hash ON releases USING hash (requires);
CREATE INDEX by_specifier ON releases (requires) WHERE id < 2000;
CREATE INDEX by_range ON releases USING gist (later) WHERE id < 2000;
CREATE INDEX by_sort_key ON releases (pep440_sort_key(spelling));
CREATE INDEX by_multirange ON releases USING gist (gaps) WHERE id < 20;
CREATE TABLE parted (version pep440) PARTITION BY HASH (version);
CREATE TABLE part0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE part1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE VIEW latest AS
    SELECT pep440_latest(version), pep440_best(version, requires) FROM releases
    WHERE version ~= '1.0' AND pep440_matches(version, '!=1.1') AND requires && '>1';
CREATE VIEW summary AS
    SELECT min(version), max(version), pep440_best(version, '<2', false),
           pep440_intersection(requires ORDER BY id) FILTER (WHERE id < 50), range_agg(later)
    FROM releases;
"""

LOOKUPS = {
    "by_btree": "version ~= '1.1'",
    "by_hash": "version = '1.0'",
    "by_brin": "version <@ '>=2,<3'",
    "by_gist": "requires @> '1.0'",
    "by_specifier_hash": "requires = '>=1'",
    "by_specifier": "id < 2000 AND requires = '>=1'",
    "by_range": "id < 2000 AND later @> '1'::pep440",
    "by_multirange": "id < 20 AND gaps @> '1'::pep440",
    "by_sort_key": "pep440_sort_key(spelling) < pep440_sort_key('0.dev0')",
}


def at_the_limits():
    """Versions of 1,024 bytes, and specifiers of 16,384 that compress well and badly."""
    rng = random.Random(30)
    noise = ",".join(f"!={rng.randrange(10**28, 10**29)}" for _ in range(511))
    specifiers = [noise + ",>=" + "1" * 30, "!=1," * 4095 + ">=11", "===" + "x" * 16381]
    versions = ["9" * 1024, "9" * 1022 + "!9", "11" + ".0" * 511, "1+11" + ".1" * 510]
    assert {len(text) for text in versions + specifiers} == {1024, 16384}
    return list(zip(versions, [*specifiers, ""], strict=True))


def fill(db):
    versions = [*generate.small_versions(31, 1995), "1.0", "1.0.0", "trunk", "2004d", None]
    rows = [*zip(versions, [">=1", *generate.specifiers(32, 1999)], strict=True), *at_the_limits()]
    db.execute(SCHEMA)
    with db.cursor().copy("COPY releases (id, spelling, requires) FROM STDIN") as copy:
        for n, row in enumerate(rows):
            copy.write_row((n, *row))
    db.execute("INSERT INTO parted SELECT version FROM releases")
    assert db.value(
        "SELECT pg_relation_size(reltoastrelid) > 0 FROM pg_class WHERE oid = 'releases'::regclass"
    )


def snapshot(db):
    """As text, so that 1.0 and 1.0.0 differ."""
    return [
        db.rows("SELECT r::text FROM releases r ORDER BY id"),
        db.rows("SELECT tableoid::regclass::text, version::text FROM parted ORDER BY 1, 2"),
        db.rows("SELECT pep440_trim(pep440_latest), pep440_trim(pep440_best) FROM latest"),
        db.rows(
            "SELECT pep440_trim(min), pep440_trim(max), pep440_trim(pep440_best),"
            " pep440_intersection, range_agg = '{[0.dev0,)}' FROM summary"
        ),
    ]


def verify_indexes(db):
    """amcheck for the heap and the btrees; every index must also find what a scan does."""
    assert db.rows("SELECT * FROM verify_heapam('releases', check_toast => true)") == []
    for index in ("by_btree", "by_specifier", "by_sort_key"):
        db.execute("SELECT bt_index_parent_check(%s::regclass, true, true)", [index])

    for index, condition in LOOKUPS.items():
        query = f"SELECT id FROM releases WHERE {condition}"
        with db.transaction(force_rollback=True):
            for other in LOOKUPS.keys() - {index}:
                db.execute(f"DROP INDEX {other}")
            db.execute("ALTER TABLE releases DROP CONSTRAINT releases_pkey")
            db.set(enable_seqscan="off")
            assert index in db.plan(query)
            found = sorted(db.column(query))
            db.execute(f"DROP INDEX {index}")
            assert found
            assert found == sorted(db.column(query))
