"""Installing either edition."""

from support.cluster import ROOT

PORTABLE = (ROOT / "sql/portable/pep440_portable.sql").read_text()
MOVE_UP = (ROOT / "sql/portable/pep440_move_up.sql").read_text()

EDITIONS = {"extension": "CREATE EXTENSION pep440", "portable": PORTABLE}


def add_portable(db, schema="portable"):
    """Beside the extension, in a schema that is not on the path."""
    db.execute(f"CREATE SCHEMA {schema}; SET search_path = {schema}")
    db.execute(PORTABLE)
    db.execute("RESET search_path")
