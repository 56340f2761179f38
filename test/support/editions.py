"""Installing either edition."""

import functools

import pytest

from support.cluster import ROOT, run

PORTABLE = (ROOT / "sql/portable/pep440_portable.sql").read_text()
MOVE_UP = (ROOT / "sql/portable/pep440_move_up.sql").read_text()
CLEAN_UP = (ROOT / "sql/portable/pep440_clean_up.sql").read_text()

EDITIONS = {"extension": "CREATE EXTENSION pep440", "portable": PORTABLE}


@functools.cache
def of_1_1(script="pep440_portable.sql"):
    """A script as version 1.1 released it."""
    done = run("git", "-C", ROOT, "show", f"c242c55:sql/portable/{script}", check=False)
    if done.returncode != 0:
        pytest.skip("the history of this checkout does not reach version 1.1")
    return done.stdout


def add_portable(db, schema="portable"):
    """Beside the extension, in a schema that is not on the path."""
    db.execute(f"CREATE SCHEMA {schema}; SET search_path = {schema}")
    db.execute(PORTABLE)
    db.execute("RESET search_path")
