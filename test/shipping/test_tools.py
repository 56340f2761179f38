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
    ("name", "header", "allowed"),
    [
        ("core/version/key.c", '"core/base/paste.h"', True),
        ("core/version/key.c", '"number.h"', True),
        ("core/version/key.c", '"core/specifier/sets.h"', False),
        ("core/version/key.c", "<core/specifier/sets.h>", False),
        ("core/version/key.c", '"../specifier/sets.h"', False),
        ("core/version/key.c", '"core/base/../legacy/repair.h"', False),
        ("core/version/key.c", '"pg/base/datum.h"', False),
        ("core/version/key.c", '"postgres.h"', False),
        ("pg/index/brin.c", '"pg/types/match.h"', True),
        ("pg/index/brin.c", '"core/advisory/osv.h"', True),
        ("pg/index/brin.c", '"utils/acl.h"', True),
        ("pg/index/brin.c", '"pg/planner/guards.h"', False),
        ("pg/index/brin.c", '"../planner/guards.h"', False),
        ("pg/base/memo.c", '"pg/types/order.h"', False),
        ("pg/stray.c", '"pg/base/datum.h"', False),
    ],
)
def test_includes_point_down(tmp_path, name, header, allowed):
    shutil.copytree(ROOT / "src", tmp_path / "src")
    with (tmp_path / "src" / name).open("a") as file:
        print("#include", header, file=file)
    done = run(ROOT / "tools/includes.sh", tmp_path / "src", check=False)
    assert (done.returncode == 0) == allowed
    assert (name in done.stdout) != allowed
