"""The tables of input and output in the README and the docs hold what the server answers.

Any page may use either form:

- A column "Example" of SQL expressions, followed by a column "Result".
- A comment on the line above the table, which holds an expression.  Its $1 stands for the first
  code in a row.  The answers are in the column "Result", or in each column whose heading is code.
  That code is $2.

An answer is yes, no, NULL, error, or the value's text as code.
"""

import re

import psycopg
import pytest
from support.cluster import ROOT

TABLE = re.compile(r"^(?:<!-- (.*) -->\n+)?((?:\|.*\n)+)", re.MULTILINE)
CODE = re.compile(r"`([^`]*)`")
WORDS = {True: "yes", False: "no", None: "NULL"}


def cells(line):
    return [cell.strip().replace(r"\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1]]


def examples(text):
    """Each expression in a page's tables, and the answer that is shown for it."""
    for template, table in TABLE.findall(text):
        headings, _, *rows = map(cells, table.splitlines())
        if not template and headings[:2] != ["Example", "Result"]:
            continue
        answers = [heading for heading in headings if heading == "Result" or CODE.match(heading)]
        assert answers, table
        for row in rows:
            shown = dict(zip(headings, row, strict=True))
            given = CODE.search(" ".join(row))[1]
            for heading in answers:
                expression = (template or "$1").replace("$2", heading.strip("`"))
                yield expression.replace("$1", given), shown[heading]


def answer(db, expression):
    try:
        with db.transaction():
            [(value, text)] = db.rows(f"SELECT x, concat(x) FROM (SELECT {expression}) AS t (x)")
    except psycopg.DataError:  # A misspelt name is not one, and fails the test.
        return "error"
    return WORDS[value] if value is None or isinstance(value, bool) else f"`{text}`"


def wrong_cells(db, text):
    answers = [(expression, shown, answer(db, expression)) for expression, shown in examples(text)]
    return [(expression, shown, found) for expression, shown, found in answers if shown != found]


PAGES = {
    str(path.relative_to(ROOT)): path.read_text()
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
WITH_TABLES = [page for page, text in PAGES.items() if any(examples(text))]


@pytest.mark.parametrize("page", WITH_TABLES)
def test_tables(db, page):
    assert wrong_cells(db, PAGES[page]) == []


def test_no_table_is_passed_over():
    assert {f"docs/{name}.md" for name in ("reference", "ranges", "markers", "legacy")} <= set(
        WITH_TABLES
    )
    for page in WITH_TABLES:
        for template, table in TABLE.findall(PAGES[page]):
            headings = cells(table.splitlines()[0])
            if "Result" in headings or CODE.match(headings[-1]):
                assert template or headings[:2] == ["Example", "Result"], (page, headings)


@pytest.mark.parametrize(
    ("table", "right"),
    [
        ("| Example | Result |\n|-|-|\n| `pep440_trim('1.0')` | {} |\n", "`1`"),
        ("| Example | Result |\n|-|-|\n| `pep440_try('x')` | {} |\n", "NULL"),
        ("<!-- '$1'::pep440 -->\n| Text | Result |\n|-|-|\n| `x` | {} |\n", "error"),
        ("<!-- $1 < $2 -->\n| | `1` | `3` |\n|-|-|-|\n| `2` | {} | yes |\n", "no"),
        ("<!-- $1 < $2 -->\n| | `1` | `3` |\n|-|-|-|\n| `2` | no | {} |\n", "yes"),
    ],
)
def test_a_wrong_cell_is_found(db, table, right):
    for shown in ["`1`", "`1.0`", "NULL", "error", "yes", "no", ""]:
        assert len(wrong_cells(db, table.format(shown))) == (shown != right)
