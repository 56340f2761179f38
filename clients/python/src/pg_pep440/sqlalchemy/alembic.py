"""Writing the types into Alembic's migrations."""

from typing import Any, Literal

from pg_pep440.sqlalchemy.operands import variants


def render_item(kind: str, item: object, autogen_context: Any) -> str | Literal[False]:
    """For Alembic's context.configure, so that a migration imports the types that it names."""
    if kind != "type" or not type(item).__module__.startswith("pg_pep440."):
        return False
    autogen_context.imports.add("import pg_pep440.sqlalchemy")
    if variants(item):
        return False  # Alembic writes these, and asks us for each.
    return f"pg_pep440.sqlalchemy.{item!r}"
