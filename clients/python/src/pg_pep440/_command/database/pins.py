"""Loading pins."""

from itertools import groupby

from pg_pep440._command.database import tables
from pg_pep440._command.database.session import Database
from pg_pep440._command.output.terminal import progress
from pg_pep440._command.records import LoadedPins, Pins

# The rows of pep440_pins, from the rows of a Batch.
GIVEN = """
SELECT n, p ->> 0 AS source, p ->> 1 AS project, version,
       p ->> 4 AS file, (p ->> 5)::integer AS line,
       CASE WHEN p ->> 3 IS NOT NULL THEN p ->> 3
            WHEN version IS NULL THEN 'no exact version'
            WHEN NOT pep440_is_valid(version) THEN 'not a valid version'
       END AS problem
FROM jsonb_array_elements(%s::jsonb) WITH ORDINALITY AS e (p, n),
     jsonb_extract_path_text(p, '2') AS version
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
        loaded.append(LoadedPins(source, total, unknown, pins.left_out[source], *replaced))
    return loaded
