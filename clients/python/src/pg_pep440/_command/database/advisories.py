"""Loading advisories.  Each entry is read once, during the load."""

from collections.abc import Iterable, Iterator

from pg_pep440._command.database import ranges, tables
from pg_pep440._command.database.session import Database
from pg_pep440._command.records import Advisory, LoadedAdvisories

# Small enough for a socket's buffer, so that the server reads one while Python parses the next.
BATCH = 150_000

# A quarter of all entries repeat another, as when one release fixes several faults.  So each
# comes once, with the records that have it.
GIVEN = """
SELECT e -> 0 AS entry, e -> 1 AS records, e #>> '{1,0,4}' AS problem
FROM jsonb_array_elements(%s::jsonb) AS e
"""

# Only the extension repairs.
READ = f"""
SELECT g.*, r.*, affected IS NOT NULL AND EXISTS (
    SELECT FROM jsonb_array_elements_text(
        jsonb_path_query_array(entry, '$.ranges[*] ? (@.type != "GIT").events[*].*', silent => true)
    ) AS bound
    WHERE NOT pep440_is_valid(bound) AND strpos(bound, '*') = 0) AS repaired
FROM ({GIVEN} OFFSET 0) AS g,
LATERAL (SELECT pep440_osv_affected_try(CASE WHEN problem IS NULL THEN entry END) OFFSET 0)
    AS a (affected),
LATERAL ({ranges.OF_MULTIRANGE}) AS r
OFFSET 0
"""

# With the portable edition this reads every entry.  With the extension it takes what it can from
# those that could not be read whole, and the reason.  An entry that is refused is tried again
# without its malformed parts, and if it is too large even so, with nothing.
READ_THE_REST = f"""
DO $$
DECLARE
    unread record;
    taken record;
    readable jsonb;
    fault text;
    part jsonb;
    parts jsonb[];
BEGIN
FOR unread IN SELECT n, entry FROM pep440_advisories WHERE problem IS NULL AND lows = '{{NULL}}'
LOOP
    readable := unread.entry;
    fault := NULL;
    FOR attempt IN 1 .. 3 LOOP
        BEGIN
            SELECT * INTO taken FROM ({ranges.OF_KEYS}) AS r;
            EXIT;
        EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
            IF attempt = 3 THEN
                RAISE;
            ELSIF attempt = 2 THEN
                readable := '{{}}';
                CONTINUE;
            END IF;
            GET STACKED DIAGNOSTICS fault = PG_EXCEPTION_DETAIL;
            fault := concat_ws('. ', SQLERRM, nullif(fault, ''));
        END;

        parts := '{{}}';
        FOR part IN SELECT jsonb_path_query(readable, '$.ranges[*]') LOOP
            BEGIN
                PERFORM FROM pep440_osv_key_ranges(
                    jsonb_build_object('ranges', jsonb_build_array(part)));
                parts := array_append(parts, part);
            EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
            END;
        END LOOP;
        readable := jsonb_build_object('ranges', parts, 'versions',
            jsonb_path_query_array(readable, '$.versions[*] ? (@.type() == "string")'));
    END LOOP;

    UPDATE pep440_advisories
    SET (lows, highs, ranges) = (taken.lows, taken.highs, taken.ranges),
        problem = CASE WHEN fault IS NOT NULL OR taken.is_partial IS NOT TRUE THEN fault
                       WHEN entry @? '$.ranges[*] ? (@.type != "GIT")'
                           THEN 'a bound cannot be read as a version'
                       WHEN entry @? '$.versions[*]' THEN 'it lists no valid version'
                       WHEN entry @? '$.ranges[*]' THEN 'it names commits, and no versions'
                       ELSE 'it names no versions' END
    WHERE n = unread.n;
END LOOP;
END $$
"""

# Not TRUNCATE, after which an audit that had begun would find the table empty.
DELETE = """
WITH deleted AS (DELETE FROM pep440_advisories RETURNING id)
SELECT count(DISTINCT id COLLATE "C") FROM deleted
"""

TOTALS = """
SELECT count(DISTINCT id), count(DISTINCT project),
       count(DISTINCT id) FILTER (WHERE problem IS NOT NULL),
       count(DISTINCT id) FILTER (WHERE repaired)
FROM pep440_advisories
"""


def insert(is_extension: bool, is_migrated: bool) -> str:
    """A record is an Advisory less its entry."""
    values = {
        "id": "record ->> 0",
        "aliases": "ARRAY(SELECT jsonb_array_elements_text(record -> 1))",
        "summary": "record ->> 2",
        "project": "record ->> 3",
        "problem": "problem",
        "entry": "entry",
    }
    if is_extension:
        values |= {name: name for name in ("lows", "highs", "ranges", "repaired")}
    for name, kind in tables.ADDED.items() if is_migrated else ():
        values[name] = f"(record ->> {Advisory._fields.index(name)})::{kind}"
    return f"""
        INSERT INTO pep440_advisories ({", ".join(values)}) SELECT {", ".join(values.values())}
        FROM ({READ if is_extension else GIVEN}) AS g, jsonb_array_elements(records) AS record"""


def batches(db: Database, advisories: Iterable[Advisory]) -> Iterator[list[str]]:
    entries: dict[str, list[object]] = {}

    def parameters() -> list[str]:
        pairs = (f"[{entry},{db.to_json(records)}]" for entry, records in entries.items())
        return [f"[{','.join(pairs)}]"]

    size = 0
    for each in advisories:
        entry = db.to_json(each.entry)
        size += len(each.summary or "") + (0 if entry in entries else len(entry)) + 120
        entries.setdefault(entry, []).append(each[:-1])
        if size > BATCH:
            yield parameters()
            entries, size = {}, 0
    yield parameters()


def replace(db: Database, advisories: Iterable[Advisory]) -> LoadedAdvisories:
    tables.claim(db, "pep440_advisories")
    statement = insert(db.is_extension, tables.migrate(db))
    cursor = db.connection.cursor()
    [(replaced,)] = cursor.execute(DELETE)
    if db.is_extension:
        cursor.executemany(statement, batches(db, advisories))
        cursor.execute(READ_THE_REST)
    else:
        for batch in batches(db, advisories):
            cursor.execute(statement, batch)
            cursor.execute(READ_THE_REST)
    [totals] = cursor.execute(TOTALS)
    return LoadedAdvisories(replaced, *totals)
