"""Getting each kind of object onto the extension's names, as docs/portable.md says to."""

import re

import pytest
from psycopg import errors
from support import manual, pages
from support.editions import CLEAN_UP, MOVE_UP, PORTABLE
from support.tenants import functions, notices

WAYS = {kind: (manual.code(example), blocks) for kind, example, blocks in manual.table("Object")}

OBJECTS = """
CREATE DOMAIN version AS text CONSTRAINT valid CHECK (pep440_is_valid(VALUE));
CREATE TABLE releases (
    version text CONSTRAINT valid CHECK (pep440_is_valid(version)), previous version,
    key bytea GENERATED ALWAYS AS (pep440_sort_key(version)) STORED,
    floor bytea DEFAULT pep440_sort_key('0'));
INSERT INTO releases VALUES ('1.0');
CREATE INDEX by_key ON releases (pep440_sort_key(version));
CREATE POLICY modern ON releases USING (pep440_key_matches(pep440_sort_key(version), '>=1'));
CREATE TRIGGER quiet BEFORE UPDATE ON releases FOR EACH ROW WHEN (pep440_is_valid(NEW.version))
    EXECUTE FUNCTION suppress_redundant_updates_trigger();
CREATE STATISTICS keys ON pep440_sort_key(version) FROM releases;
CREATE VIEW normal AS SELECT pep440_normalize(version) FROM releases;
CREATE MATERIALIZED VIEW newest AS
    SELECT version FROM releases ORDER BY pep440_sort_key(version) DESC LIMIT 1;
CREATE FUNCTION is_early(v text) RETURNS boolean
    RETURN pep440_key_is_prerelease(pep440_sort_key(v))"""

BLOCKS = """
SELECT CASE WHEN bool_or(mode = 'AccessExclusiveLock') THEN 'Reads and writes'
            WHEN bool_or(mode ~ '^(Share|ShareRowExclusive|Exclusive)Lock') THEN 'Writes'
            ELSE 'Nothing' END
FROM pg_locks WHERE relation = 'releases'::regclass AND pid = pg_backend_pid()"""


def clean_up(db):
    """The objects that its notices name."""
    with notices(db) as messages:
        db.execute(CLEAN_UP)
    return {re.fullmatch(r"(.*) uses public\.portable_pep440_\w+", text)[1] for text in messages}


def follow(db, kind):
    statements, blocks = WAYS[kind]
    if kind == "Index":
        for statement in statements:
            db.execute(statement)
        return
    if "by a trigger" in kind:
        trigger = pages.step("docs/migration.md", "-- The trigger")
        trigger = re.sub("(BEGIN|COMMIT);", "", trigger)
        statements = [*statements, trigger.replace("uploads", "releases")]
    file = "SELECT pg_relation_filenode('releases')"
    before = db.value(file)
    with db.transaction():
        db.execute(";".join(statements))
        assert blocks.startswith(db.value(BLOCKS)), kind
    assert (db.value(file) != before) == ("rewritten" in blocks), kind


@pytest.mark.parametrize("way", [kind for kind in WAYS if kind.startswith("Generated")])
def test_each_kind_of_object(server, way):
    with server.new_database(extension=False) as db:
        if "PostgreSQL 17" in way and db.info.server_version < 170000:
            with pytest.raises(errors.SyntaxError):
                db.execute(WAYS[way][0][0])
            return
        for script in (PORTABLE, OBJECTS, MOVE_UP):
            db.execute(script)
        left = clean_up(db)
        for kind in WAYS:
            if kind == way or not kind.startswith("Generated"):
                follow(db, kind)
                before, left = left, clean_up(db)
                [named] = before - left
                assert kind.split()[0].strip(",").lower().replace("check", "table") in named
        assert left == set()
        assert not [name for name in functions(db) if "pep440" in name]
        added = "INSERT INTO releases VALUES ('2rc1') RETURNING key = pep440_sort_key(version)"
        assert db.value(added)

        dump = server.tool("pg_dump", "--table=releases", server.conninfo(db.info.dbname)).stdout
        assert "public.pep440_sort_key" in dump
        assert "portable_" not in dump
        db.execute("DROP TABLE releases CASCADE; DROP DOMAIN version; DROP FUNCTION is_early")
        db.execute("DROP EXTENSION pep440")


def test_the_wrong_schema_is_not_taken_for_a_clean_one(empty):
    for script in (PORTABLE, MOVE_UP, "CREATE SCHEMA other; SET LOCAL search_path = other"):
        empty.execute(script)
    with notices(empty) as messages:
        empty.execute(CLEAN_UP)
    assert messages == ["schema other has nothing to clean up, but public has"]


def test_partitions(empty):
    columns = "(version text, CONSTRAINT valid CHECK (pep440_is_valid(version)))"
    keyed = f"{columns} PARTITION BY RANGE (pep440_sort_key(version))"
    bounds = {
        name: f"FOR VALUES FROM (pep440_sort_key('{n}')) TO (pep440_sort_key('{n + 1}'))"
        for n, name in enumerate(["first", "copied", "original"])
    }
    empty.execute(PORTABLE)
    empty.execute(f"""
        CREATE TABLE releases {keyed}; CREATE TABLE first PARTITION OF releases {bounds["first"]};
        INSERT INTO releases VALUES ('0.5')""")
    with notices(empty) as messages:
        empty.execute(MOVE_UP)
    assert [text.split(" constraints ")[1] for text in messages] == [
        "may not attach to public.releases"
    ]

    empty.execute(f"""
        CREATE TABLE copied (LIKE releases INCLUDING ALL); CREATE TABLE original {columns};
        ALTER TABLE releases ATTACH PARTITION copied {bounds["copied"]}""")
    attach = f"ALTER TABLE releases ATTACH PARTITION original {bounds['original']}"
    with pytest.raises(errors.DatatypeMismatch), empty.transaction():
        empty.execute(attach)
    empty.execute(";".join([*WAYS["Check constraint"][0], attach]))
    assert clean_up(empty) == {"the partition key of public.releases"}

    empty.execute(f"CREATE TABLE anew {keyed}")
    for name, bound in bounds.items():
        empty.execute(f"""
            ALTER TABLE releases DETACH PARTITION {name};
            ALTER TABLE anew ATTACH PARTITION {name} {bound}""")
    empty.execute("DROP TABLE releases")
    assert (clean_up(empty), functions(empty)) == (set(), [])
    assert empty.column("TABLE anew") == ["0.5"]
