"""make help, and the check on includes."""

import re
import shutil

import pytest
from support.cluster import ROOT, run


def test_help_lists_every_target_and_needs_no_postgresql():
    shown = run("make", "-C", ROOT, "help", "PG_CONFIG=false").stdout
    [targets] = re.findall(r"^SCRIPTED = (.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)
    assert set(targets.split()) <= set(re.findall(r"^make (\S+)", shown, re.MULTILINE))


@pytest.mark.parametrize(
    ("header", "allowed"),
    [
        ('"core/base/paste.h"', True),
        ('"number.h"', True),
        ('"core/specifier/sets.h"', False),
        ("<core/specifier/sets.h>", False),
        ('"../specifier/sets.h"', False),
        ('"core/base/../legacy/repair.h"', False),
        ('"pg/datum.h"', False),
        ('"postgres.h"', False),
    ],
)
def test_includes_point_down(tmp_path, header, allowed):
    shutil.copytree(ROOT / "src", tmp_path / "src")
    with (tmp_path / "src/core/version/key.c").open("a") as file:
        print("#include", header, file=file)
    done = run(ROOT / "tools/includes.sh", tmp_path / "src", check=False)
    assert (done.returncode == 0) == allowed
    assert ("key.c" in done.stdout) != allowed
