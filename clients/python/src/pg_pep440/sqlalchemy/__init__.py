"""SQLAlchemy: column types, reflection, and types for the functions under sqlalchemy.func."""

from pg_pep440.sqlalchemy import functions
from pg_pep440.sqlalchemy.alembic import render_item
from pg_pep440.sqlalchemy.connections import register
from pg_pep440.sqlalchemy.keys import Pep440SortKey
from pg_pep440.sqlalchemy.ranges import Pep440MultiRange, Pep440Range
from pg_pep440.sqlalchemy.types import Pep440, Pep440Specifier

__all__ = [
    "Pep440",
    "Pep440MultiRange",
    "Pep440Range",
    "Pep440SortKey",
    "Pep440Specifier",
    "functions",
    "register",
    "render_item",
]

# Alembic names a type by its module, in migrations that outlive a change to ours.
for _each in (Pep440, Pep440MultiRange, Pep440Range, Pep440SortKey, Pep440Specifier):
    _each.__module__ = __name__
