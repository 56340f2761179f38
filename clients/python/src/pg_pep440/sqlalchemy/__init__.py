"""SQLAlchemy: column types, reflection, and types for the functions under sqlalchemy.func."""

from pg_pep440.sqlalchemy import functions
from pg_pep440.sqlalchemy.hooks import register, render_item
from pg_pep440.sqlalchemy.ranges import Pep440MultiRange, Pep440Range
from pg_pep440.sqlalchemy.types import Pep440, Pep440Specifier

__all__ = [
    "Pep440",
    "Pep440MultiRange",
    "Pep440Range",
    "Pep440Specifier",
    "functions",
    "register",
    "render_item",
]
