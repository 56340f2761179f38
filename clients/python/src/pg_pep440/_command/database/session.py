"""One connection and one transaction, in a database that has either edition."""

import json
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

import orjson
import psycopg

from pg_pep440._command import Failure

# An extension is used wherever it is.  Anyone may make a function, so the portable edition
# counts only on the path.  The function that is sought came with version 1.2 of both.
EDITIONS = """
SELECT e.extversion, n.nspname::text,
       e.oid IS NOT NULL OR pg_function_is_visible(p.oid) AS is_visible,
       has_schema_privilege(n.oid, 'USAGE'),
       EXISTS (SELECT FROM pg_proc WHERE (proname, pronamespace) = ('pep440_osv_key_ranges', n.oid))
FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace
LEFT JOIN pg_extension e ON (e.extname, e.extnamespace) = ('pep440', n.oid)
WHERE p.proname = CASE WHEN e.oid IS NULL THEN '_pep440_edition' ELSE 'pep440_in' END
ORDER BY e.oid NULLS LAST, is_visible DESC
"""

SETTINGS = """
SELECT current_schema()::text, extract(epoch FROM now())::float8, set_config('jit', 'off', true),
       set_config('cursor_tuple_fraction', '1', true), set_config('DateStyle', 'ISO', true),
       set_config('search_path', concat_ws(
           ', ', nullif(current_setting('search_path'), ''), quote_ident(%s)), true)
"""

# It would add its own account of a lost connection.
logging.getLogger("psycopg").addHandler(logging.NullHandler())

UNUSUAL = re.compile(r"[^\x01-\x7f]")

LOAD_PORTABLE = '    python -c "import pg_pep440; print(pg_pep440.portable_sql())" | psql'


@lru_cache(maxsize=10_000)
def storable_character(character: str, encoding: str) -> str:
    """Some codecs take a character that they lack for a similar one, or spell it with several."""
    with suppress(UnicodeError):
        data = character.encode(encoding)
        if character != "\0" and len(data) <= 4 and data.decode(encoding) == character:
            return character
    return ascii(character)[1:-1]


@dataclass
class Database:
    connection: psycopg.Connection[Any]
    is_extension: bool
    home: str | None  # the first schema of the user's search_path
    now: datetime  # by the server's clock

    def storable(self, value: Any) -> Any:
        """With escapes for the characters that the server would refuse."""
        if isinstance(value, str):
            if value.isascii():
                return value.replace("\0", "\\x00")
            encoding = self.connection.info.encoding
            return UNUSUAL.sub(lambda found: storable_character(found[0], encoding), value)
        if isinstance(value, dict):
            return {self.storable(key): self.storable(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [self.storable(each) for each in value]
        return value

    def to_json(self, value: Any) -> str:
        with suppress(orjson.JSONEncodeError):  # It is fast, but takes less.
            data = orjson.dumps(value)
            if data.isascii() and b"\\u" not in data:
                return data.decode()
        return json.dumps(self.storable(value), ensure_ascii=False, default=datetime.isoformat)


def explain(error: psycopg.Error) -> list[str]:
    """Without the context, which would quote our statement and the user's data."""
    text = f"{error.diag.message_primary or error}\n{error.diag.message_detail or ''}"
    return [line.strip() for line in text.strip().split("\n")]


def open_connection(dsn: str) -> psycopg.Connection[Any]:
    try:
        connection = psycopg.connect(
            dsn,
            client_encoding="UTF8",
            prepare_threshold=None,
            fallback_application_name="pg-pep440",
        )
    except psycopg.OperationalError as error:
        raise Failure(
            *explain(error),
            "Name the database with --dsn, or with PGHOST, PGDATABASE, PGUSER and so on.",
        ) from None
    except (psycopg.ProgrammingError, UnicodeError):  # Its message may quote the password.
        raise Failure(
            "--dsn is not a connection string",
            'It looks like "host=db dbname=scans" or postgresql://db/scans.',
        ) from None
    return connection


def use_edition(connection: psycopg.Connection[Any]) -> Database:
    found = connection.execute(EDITIONS).fetchall()
    for version, schema, is_visible, may_use, is_current in found:
        if is_visible and may_use and is_current:
            [(home, now, *_)] = connection.execute(SETTINGS, [schema])
            return Database(connection, version is not None, home, datetime.fromtimestamp(now, UTC))

    for version, schema, is_visible, may_use, _ in found:
        if not may_use:
            raise Failure(f'pep440 is in the schema "{schema}", on which this role needs USAGE')
        if version is not None:
            raise Failure(
                f"the database has version {version} of pep440, and this needs 1.2 or later",
                "Install the new files on the server, and run: ALTER EXTENSION pep440 UPDATE",
            )
        if is_visible:
            raise Failure(
                "the database has an older portable edition of pep440, and this needs 1.2 or later",
                "Load it again, which keeps your data:",
                LOAD_PORTABLE,
            )
        raise Failure(f'pep440 is in the schema "{schema}": add that to search_path')
    raise Failure(
        f'the database "{connection.info.dbname}" has neither edition of pep440',
        "Run CREATE EXTENSION pep440 there, or load the portable edition:",
        LOAD_PORTABLE,
    )


@contextmanager
def connect(dsn: str, read_only: bool = False) -> Iterator[Database]:
    """An audit reads one snapshot.  A load must see the rows of any load that it waited for."""
    levels = psycopg.IsolationLevel
    try:
        with open_connection(dsn) as connection:
            connection.isolation_level = (
                levels.REPEATABLE_READ if read_only else levels.READ_COMMITTED
            )
            connection.read_only = read_only or None
            # Then Python knows what the server can hold.  SQL_ASCII holds any bytes.
            encoding = connection.info.parameter_status("server_encoding")
            connection.execute(
                "SELECT set_config('client_encoding', %s, true)",
                ["UTF8" if encoding == "SQL_ASCII" else encoding],
            )
            try:
                yield use_edition(connection)
            except UnicodeError as error:
                raise Failure(
                    f"the database is in {encoding}, and has text that cannot be read: {error}",
                    "Use a database in UTF8.",
                ) from None
    except psycopg.Error as error:
        raise Failure(*explain(error)) from None
