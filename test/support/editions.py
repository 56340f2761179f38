"""Installing either edition."""

from support import releases
from support.cluster import ROOT

PORTABLE = (ROOT / "sql/portable/pep440_portable.sql").read_text()
MOVE_UP = (ROOT / "sql/portable/pep440_move_up.sql").read_text()
CLEAN_UP = (ROOT / "sql/portable/pep440_clean_up.sql").read_text()

EDITIONS = {"extension": "CREATE EXTENSION pep440", "portable": PORTABLE}


# The releases that had a portable edition
RELEASED = releases.since("1.1")


def of(release, script="pep440_portable.sql"):
    """A script as it was released."""
    return releases.file_of(release, f"sql/portable/{script}")


def add_portable(db, schema="portable"):
    """Beside the extension, in a schema that is not on the path."""
    db.execute(f"CREATE SCHEMA {schema}; SET search_path = {schema}")
    db.execute(PORTABLE)
    db.execute("RESET search_path")
