"""The pep440 PostgreSQL extension for Python.  Each driver has a module of its own."""

from importlib.resources import files
from pathlib import Path

from pg_pep440._catalog import MissingExtensionError

__all__ = ["MissingExtensionError", "portable_sql"]


def portable_sql() -> str:
    """The portable edition: one statement, with no parameters and no percent signs."""
    script = files(__name__) / "pep440_portable.sql"
    if not script.is_file():  # An editable installation reads the checkout's.
        script = Path(__file__).resolve().parents[4] / "sql/portable" / script.name
    return script.read_text(encoding="utf-8")
