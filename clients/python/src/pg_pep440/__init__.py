"""The pep440 PostgreSQL extension for Python.  Each driver has a module of its own."""

from importlib.resources import files

from pg_pep440._catalog import MissingExtensionError

__all__ = ["MissingExtensionError", "portable_sql"]


def portable_sql() -> str:
    """The portable edition: one statement, with no parameters and no percent signs."""
    return files(__name__).joinpath("pep440_portable.sql").read_text(encoding="utf-8")
