"""make help, and the checks on includes and exports."""

import re
import shutil

import pytest
from support.cluster import ROOT, SERVERS, major_version, run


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


MARKED = "extern PGDLLEXPORT Datum f(PG_FUNCTION_ARGS);"
PLAIN = "PG_FUNCTION_INFO_V1(f); Datum f(PG_FUNCTION_ARGS) { return 0; }"
INIT = "void _PG_init(void) {}"


@pytest.mark.parametrize(
    ("code", "lacking"),
    [
        (MARKED + PLAIN, None),
        (PLAIN, "f"),
        ("extern Datum f(PG_FUNCTION_ARGS);" + MARKED + PLAIN, "f"),
        ("extern PGDLLEXPORT void _PG_init(void);" + INIT, None),
        ("extern void _PG_init(void);" + INIT, "_PG_init"),
    ],
)
def test_exports_for_msvc(tmp_path, pg_config, code, lacking):
    if major_version(SERVERS[0]) != 15:
        pytest.skip("later headers mark these functions themselves")
    (tmp_path / "pg/types").mkdir(parents=True)
    (tmp_path / "pg/types/f.c").write_text(f'#include "postgres.h"\n#include "fmgr.h"\n{code}\n')
    headers = run(pg_config, "--includedir-server").stdout.strip()
    done = run(ROOT / "tools/exports.sh", tmp_path, f"-I{headers}", check=False)
    assert re.findall(r"of (\S+) lacks", done.stdout) == ([lacking] if lacking else [])
    assert (done.returncode != 0) == bool(lacking)
