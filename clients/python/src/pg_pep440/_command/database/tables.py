"""The tables, which docs/formats.md describes.  They are users' data: add, and never change.

They have PostgreSQL's own types only and name no function of ours, so they need neither edition.
"""

import zlib

from pg_pep440._command import Failure
from pg_pep440._command.database.session import Database
from pg_pep440._command.output.terminal import say

DEFINITIONS = {
    "pep440_advisories": """
CREATE TABLE pep440_advisories (
    n bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id text NOT NULL,
    aliases text[] NOT NULL DEFAULT '{}',
    summary text,
    project text,
    entry jsonb,
    lows bytea[] NOT NULL DEFAULT '{NULL}',
    highs bytea[] NOT NULL DEFAULT '{NULL}',
    ranges text[] NOT NULL DEFAULT '{NULL}',
    repaired boolean NOT NULL DEFAULT false,
    problem text,
    loaded_at timestamptz NOT NULL DEFAULT now());
ALTER TABLE pep440_advisories ALTER entry SET STORAGE EXTERNAL, ALTER entry SET STATISTICS 0;
CREATE INDEX ON pep440_advisories (project);
COMMENT ON TABLE pep440_advisories IS 'entries of OSV records, from pg-pep440 load-advisories';
""",
    "pep440_pins": """
CREATE TABLE pep440_pins (
    n bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    source text NOT NULL,
    project text CONSTRAINT normalized CHECK (project COLLATE "C" ~ '^[a-z0-9]+(-[a-z0-9]+)*$'),
    version text,
    file text,
    line integer,
    problem text,
    loaded_at timestamptz NOT NULL DEFAULT now());
CREATE INDEX ON pep440_pins (source);
CREATE INDEX ON pep440_pins (project);
COMMENT ON TABLE pep440_pins IS 'the packages of each source, from pg-pep440 load-pins';
""",
}

IN_SCHEMA = """
SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = %s AND c.relname = %s
"""


def is_on_path(db: Database, table: str) -> bool:
    [(found,)] = db.connection.execute("SELECT to_regclass(%s) IS NOT NULL", [table])
    return bool(found)


def claim(db: Database, table: str) -> None:
    """Wait for any other load of the table, and make it if this is the first.  Readers go on."""
    if db.home is None:
        raise Failure("search_path names no schema that this role can use, to put the tables in")
    lock = zlib.crc32(f"{db.home}.{table}".encode()) >> 1
    db.connection.execute("SELECT pg_advisory_xact_lock(440, %s::integer)", [lock])
    if not db.connection.execute(IN_SCHEMA, [db.home, table]).fetchall():
        if is_on_path(db, table):
            say(f"the new {table} in {db.home} will hide one that is later in search_path")
        db.connection.execute(DEFINITIONS[table])
