"""The code blocks of the README and the docs."""

import re

from support.cluster import ROOT


def blocks(page):
    """Each block's language and text."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)


def examples(page, wanted="sql"):
    """Each block in a language, and the output in the text block that follows it, if one does."""
    found = blocks(page)
    return [
        (code, shown if following == "text" else "")
        for (language, code), (following, shown) in zip(found, [*found, ("", "")][1:], strict=True)
        if language == wanted
    ]


def step(page, words):
    """The one SQL block that has these words."""
    [code] = [code for code, _ in examples(page) if words in code]
    return code


def tidy(output):
    return "\n".join(line.rstrip() for line in output.splitlines() if line.strip())


def check_examples(cluster, database, steps, directory):
    """Run the blocks in one psql session.  Errors are output like any other."""
    done = cluster.tool(
        "psql",
        *["-X", "--quiet", "--pset=footer=off", cluster.conninfo(database)],
        input="\\echo <next>\n".join(code for code, _ in steps),
        cwd=directory,
        merge=True,
    )
    for (code, shown), output in zip(steps, done.stdout.split("<next>\n"), strict=True):
        assert tidy(output) == tidy(shown), f"\n{code}\nprinted\n{output}\nand not\n{shown}"
