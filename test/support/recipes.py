"""The SQL of docs/recipes.md and docs/metadata.md, taken from the pages."""

import re

from support import pages

BLOCKS = [code for page in ("recipes", "metadata") for code, _ in pages.examples(f"docs/{page}.md")]


def install(db):
    """Make all that the pages define, without their sample rows."""
    for code in BLOCKS:
        if code.startswith(("CREATE", "PREPARE")):
            db.execute(re.split(r"^(?:INSERT|EXECUTE|CALL)\b", code, flags=re.MULTILINE)[0])


def step(words, without=""):
    """The one block that has these words, less a condition that keeps its output short."""
    [code] = [code for code in BLOCKS if words in code]
    assert without in code
    return code.replace(without, "")


def add_releases(db, rows):
    columns = "project, version, requires_dist, provides_extra"
    with db.cursor().copy(f"COPY releases ({columns}) FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)
    db.execute("REFRESH MATERIALIZED VIEW requirements; ANALYZE releases, requirements")
