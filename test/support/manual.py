"""The tables of docs/portable.md, whose cells hold SQL."""

import re

from support.cluster import ROOT


def table(heading):
    """The rows of the table whose first column has this heading."""
    page = (ROOT / "docs/portable.md").read_text()
    [text] = re.findall(rf"^\| {heading} \|.*?\n\n", page, re.DOTALL | re.MULTILINE)
    return [line.strip("| ").split(" | ") for line in text.strip().splitlines()[2:]]


def code(cell):
    return re.findall("`(.*?)`", cell)
