"""The tables, which docs/formats.md describes.  They are users' data: add, and never change.

They have PostgreSQL's own types only and name no function of ours, so they need neither edition.
"""

import zlib

from psycopg import errors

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
    # It has no key, and without a replica identity a publication would forbid changes to it.
    "pep440_exceptions": """
CREATE TABLE pep440_exceptions (
    id text NOT NULL,
    source text,
    reason text NOT NULL CONSTRAINT reason_is_given CHECK (reason COLLATE "C" ~ '[^[:space:]]'),
    until date);
ALTER TABLE pep440_exceptions REPLICA IDENTITY FULL;
COMMENT ON TABLE pep440_exceptions IS 'the vulnerabilities that pg-pep440 audit accepts';
""",
}

# The columns of pep440_advisories that came with version 1.3.  A new table gets them as an old
# one does.
ADDED = {
    "severity": "text",
    "published": "timestamptz",
    "modified": "timestamptz",
    "withdrawn": "timestamptz",
}

MISSING = """
SELECT name FROM unnest(%s::text[], %s::text[]) AS added (name, type)
WHERE NOT EXISTS (
    SELECT FROM pg_attribute
    WHERE (attrelid, attname, atttypid) = (to_regclass('pep440_advisories'), name, type::regtype))
"""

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


def missing_columns(db: Database) -> list[str]:
    return [name for (name,) in db.connection.execute(MISSING, [[*ADDED], [*ADDED.values()]])]


def migrate(db: Database) -> bool:
    """True if the advisories have all columns.  A role that could load before still can."""
    try:
        with db.connection.transaction():
            claim(db, "pep440_exceptions")
    except errors.InsufficientPrivilege:
        say(f"this role cannot create pep440_exceptions in {db.home}: load once as one that can")
    try:
        if missing := missing_columns(db):
            with db.connection.transaction():
                additions = ", ".join(f"ADD {name} {ADDED[name]}" for name in missing)
                db.connection.execute(f"ALTER TABLE pep440_advisories {additions}")
    except (errors.InsufficientPrivilege, errors.DuplicateColumn) as error:
        say(
            f"severities and dates are not stored: {error.diag.message_primary}",
            f"A load by the table's owner adds these columns: {', '.join(missing)}.",
        )
        return False
    return True
