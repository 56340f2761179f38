"""Loading advisories.  Each entry is read once, into the ranges of keys that both editions use."""

from collections.abc import Iterable, Iterator

from pg_pep440._command.database import tables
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
COLUMNS = "id, aliases, summary, project, problem, entry"
VALUES = """
record ->> 0, ARRAY(SELECT jsonb_array_elements_text(record -> 1)), record ->> 2, record ->> 3,
problem, entry
"""

INSERT_UNREAD = f"""
INSERT INTO pep440_advisories ({COLUMNS})
SELECT {VALUES} FROM ({GIVEN}) AS g, jsonb_array_elements(records) AS record
"""

# Only the extension repairs.  The keys are those that pep440_osv_key_ranges would give: 01ff08
# is above every version, and the least key above another is that key and a zero.
READ = f"""
SELECT g.*, r.*, affected IS NOT NULL AND EXISTS (
    SELECT FROM jsonb_array_elements_text(
        jsonb_path_query_array(entry, '$.ranges[*] ? (@.type != "GIT").events[*].*', silent => true)
    ) AS bound
    WHERE NOT pep440_is_valid(bound) AND strpos(bound, '*') = 0) AS repaired
FROM ({GIVEN} OFFSET 0) AS g,
LATERAL (SELECT pep440_osv_affected_try(CASE WHEN problem IS NULL THEN entry END) OFFSET 0)
    AS a (affected),
LATERAL (
    SELECT coalesce(array_agg(low), '{{}}') AS lows, coalesce(array_agg(high), '{{}}') AS highs,
           coalesce(array_agg(vers), '{{}}') AS ranges
    FROM (SELECT CASE WHEN lower_inf(r) THEN pep440_sort_key('0.dev0')
                      WHEN lower_inc(r) THEN pep440_sort_key(lower(r)::text)
                      ELSE pep440_sort_key(lower(r)::text) || decode('00', 'hex') END,
                 CASE WHEN upper_inf(r) THEN decode('01ff08', 'hex')
                      WHEN upper_inc(r) THEN pep440_sort_key(upper(r)::text) || decode('00', 'hex')
                      ELSE pep440_sort_key(upper(r)::text) END,
                 pep440_to_vers(multirange(r))
          FROM unnest(affected) AS r
          UNION ALL SELECT NULL, NULL, NULL WHERE affected IS NULL) AS s (low, high, vers)) AS r
"""

INSERT_READ = f"""
INSERT INTO pep440_advisories ({COLUMNS}, lows, highs, ranges, repaired)
SELECT {VALUES}, lows, highs, ranges, repaired
FROM ({READ} OFFSET 0) AS g, jsonb_array_elements(records) AS record
"""

# With the portable edition this reads every entry.  With the extension it takes what it can from
# those that could not be read whole, and the reason.  A key cannot be printed, so a range is
# written with the versions that the entry names next to its ends.
READ_THE_REST = """
DO $$
DECLARE
    unread record;
    taken record;
    detail text;
BEGIN
FOR unread IN SELECT n, entry FROM pep440_advisories WHERE problem IS NULL AND lows = '{NULL}' LOOP
    BEGIN
        WITH given AS (SELECT * FROM pep440_osv_key_ranges(unread.entry)),
        valid AS (SELECT * FROM given WHERE low >= pep440_sort_key('0.dev0')),
        points (key, rank, low, name) AS (
            SELECT high, 0, low, NULL FROM valid
            UNION ALL SELECT low, 1, low, NULL FROM valid
            UNION ALL SELECT pep440_sort_key(name), 1 + n, NULL, name FROM (
                SELECT n, jsonb_path_query(unread.entry, path, silent => true) #>> '{}' AS name
                FROM unnest(ARRAY['$.ranges[*] ? (@.type != "GIT").events[*].*',
                                  '$.versions[*]']::jsonpath[])
                     WITH ORDINALITY AS u (path, n)) AS names
            WHERE octet_length(name) < 500),
        neighbours AS (
            SELECT *, lag(name) OVER w AS below, lead(name) OVER w AS above,
                   lead(key) OVER w = key AS is_named
            FROM points WINDOW w AS (ORDER BY key, rank, name COLLATE "C")),
        ends AS (
            SELECT low, (array_agg(key ORDER BY rank))[1] AS high,
                   pep440_normalize(max(above) FILTER (WHERE rank = 1 AND is_named)) AS first,
                   pep440_normalize(max(above) FILTER (WHERE rank = 0 AND is_named)) AS fix,
                   pep440_normalize(max(below) FILTER (
                       WHERE rank = 0 AND key < decode('01ff08', 'hex'))) AS last
            FROM neighbours WHERE rank < 2 GROUP BY low),
        written (low, high, vers) AS (
            SELECT low, high, 'vers:pypi/' || replace(CASE
                WHEN coalesce(first, fix, last) IS NULL THEN '*'
                WHEN high = low || decode('00', 'hex') AND first IS NOT NULL THEN first
                WHEN fix IS NULL AND low = pep440_sort_key(last) THEN split_part(last, '+', 1)
                ELSE concat_ws('|', '>=' || first, coalesce('<' || fix, '<=' || last))
                END, '!', '%21')
            FROM ends
            UNION ALL SELECT NULL, NULL, NULL FROM given WHERE low IS NULL)
        SELECT coalesce(array_agg(low ORDER BY low), '{}') AS lows,
               coalesce(array_agg(high ORDER BY low), '{}') AS highs,
               coalesce(array_agg(vers ORDER BY low), '{}') AS ranges,
               CASE WHEN NOT bool_or(low IS NULL) OR count(*) = 0 THEN NULL
                    WHEN unread.entry @? '$.ranges[*] ? (@.type != "GIT")'
                        THEN 'a bound cannot be read as a version'
                    WHEN unread.entry @? '$.versions[*]' THEN 'it lists no valid version'
                    WHEN unread.entry @? '$.ranges[*]' THEN 'it names commits, and no versions'
                    ELSE 'it names no versions' END AS problem
        INTO taken FROM written;
    EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
        GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
        UPDATE pep440_advisories SET problem = concat_ws('. ', SQLERRM, nullif(detail, ''))
        WHERE n = unread.n;
        CONTINUE;
    END;
    UPDATE pep440_advisories
    SET (lows, highs, ranges, problem) = (taken.lows, taken.highs, taken.ranges, taken.problem)
    WHERE n = unread.n;
END LOOP;
END $$
"""

TOTALS = """
SELECT count(DISTINCT id), count(DISTINCT project),
       count(DISTINCT id) FILTER (WHERE problem IS NOT NULL),
       count(DISTINCT id) FILTER (WHERE repaired)
FROM pep440_advisories
"""


def batches(db: Database, advisories: Iterable[Advisory]) -> Iterator[list[str]]:
    entries: dict[str, list[object]] = {}

    def parameters() -> list[str]:
        pairs = (f"[{entry},{db.to_json(records)}]" for entry, records in entries.items())
        return [f"[{','.join(pairs)}]"]

    size = 0
    for each in advisories:
        entry = db.to_json(each.entry)
        size += len(each.summary or "") + (0 if entry in entries else len(entry)) + 50
        record = each.id, each.aliases, each.summary, each.project, each.problem
        entries.setdefault(entry, []).append(record)
        if size > BATCH:
            yield parameters()
            entries, size = {}, 0
    yield parameters()


def replace(db: Database, advisories: Iterable[Advisory]) -> LoadedAdvisories:
    tables.claim(db, "pep440_advisories")
    cursor = db.connection.cursor()
    # Not TRUNCATE, after which an audit that had begun would find the table empty.
    cursor.execute("DELETE FROM pep440_advisories")
    if db.is_extension:
        cursor.executemany(INSERT_READ, batches(db, advisories))
        cursor.execute(READ_THE_REST)
    else:
        for batch in batches(db, advisories):
            cursor.execute(INSERT_UNREAD, batch)
            cursor.execute(READ_THE_REST)
    [totals] = cursor.execute(TOTALS)
    return LoadedAdvisories(*totals)
