"""Finding the extension's types, in whichever schema they are."""

from collections.abc import Iterable
from typing import Any, NamedTuple

# The multirange type is found through its range: it can be in a schema of its own.
QUERY = """
SELECT t.typname, n.nspname, pg_catalog.format('%I.%I', n.nspname, t.typname), t.oid, t.typarray
FROM pg_catalog.pg_extension e
JOIN pg_catalog.pg_type own ON own.typnamespace = e.extnamespace
     AND own.typname IN ('pep440', 'pep440_specifier', 'pep440range')
LEFT JOIN pg_catalog.pg_range r ON r.rngtypid = own.oid
JOIN pg_catalog.pg_type t ON t.oid IN (own.oid, r.rngmultitypid)
JOIN pg_catalog.pg_namespace n ON n.oid = t.typnamespace
WHERE e.extname = 'pep440'
"""


class MissingExtensionError(LookupError):
    """The database does not have the extension."""


class Type(NamedTuple):
    name: str
    schema: str
    qualified: str
    oid: int
    array_oid: int


def types_by_name(rows: Iterable[Iterable[Any]]) -> dict[str, Type]:
    """From the rows of QUERY.  With SQL_ASCII, psycopg returns text as bytes."""
    found = [Type._make(v.decode() if isinstance(v, bytes) else v for v in row) for row in rows]
    if not found:
        raise MissingExtensionError(
            'this database does not have the pep440 extension: run "CREATE EXTENSION pep440".'
            " The portable edition has no types, and needs no call of register."
        )
    return {each.name: each for each in found}
