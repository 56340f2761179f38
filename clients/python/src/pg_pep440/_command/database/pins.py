"""Loading pins, and finding the version that a specifier pins."""

from itertools import groupby

from pg_pep440._command.database import tables
from pg_pep440._command.database.session import Database
from pg_pep440._command.output.terminal import progress
from pg_pep440._command.records import LoadedPins, Pins

# The rows of pep440_pins, from the rows of a Batch.  One clause pins whatever it
# names, valid or not.  Of several, the greatest version that all of them admit is the pin.
GIVEN = r"""
SELECT n, p ->> 0 AS source, p ->> 1 AS project, version,
       p ->> 5 AS file, (p ->> 6)::integer AS line,
       CASE WHEN p ->> 4 IS NOT NULL THEN p ->> 4
            WHEN NOT pep440_is_valid(version) THEN 'not a valid version'
            WHEN version IS NOT NULL THEN NULL
            WHEN NOT pep440_specifier_is_valid(specifier)
                THEN 'not a valid specifier: ' || left(specifier, 120)
            ELSE concat_ws(': ', 'no exact version', nullif(left(specifier, 120), ''))
       END AS problem
FROM jsonb_array_elements(%s::jsonb) WITH ORDINALITY AS e (p, n),
     jsonb_extract_path_text(p, '3') AS specifier,
     coalesce(
         p ->> 2,
         substring(specifier, E'^===?\\s*([^\\s,*]+)$'),
         CASE WHEN pep440_specifier_is_valid(specifier) THEN (
             SELECT named[1] FROM regexp_matches(specifier, E'===?\\s*([^\\s,]+)', 'g') AS named
             WHERE CASE WHEN pep440_is_valid(named[1])
                        THEN pep440_key_matches(pep440_sort_key(named[1]), specifier) END
             ORDER BY pep440_sort_key(named[1]) DESC LIMIT 1) END) AS version
"""

DELETE = """
WITH deleted AS (DELETE FROM pep440_pins WHERE source = %s RETURNING loaded_at)
SELECT count(*), max(loaded_at) FROM deleted
"""

INSERT = f"""
WITH inserted AS (
    INSERT INTO pep440_pins (source, project, version, file, line, problem)
    SELECT source, project, version, file, line, problem FROM ({GIVEN}) AS g
    RETURNING problem)
SELECT count(problem) FROM inserted
"""


def replace(db: Database, pins: Pins) -> list[LoadedPins]:
    tables.claim(db, "pep440_pins")
    cursor, loaded = db.connection.cursor(), []
    for source, batches in groupby(progress(pins.batches, "batches"), lambda each: each.source):
        [replaced] = cursor.execute(DELETE, [db.storable(source)])
        total = unknown = 0
        for batch in batches:
            [(problems,)] = cursor.execute(INSERT, [db.to_json(batch.rows())])
            total, unknown = total + len(batch.pins), unknown + problems
        loaded.append(LoadedPins(source, total, unknown, *replaced))
    return loaded
