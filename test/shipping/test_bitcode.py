"""make, for a server that was built with LLVM, where LLVM's tools may be missing."""

import re
import shutil
from pathlib import Path

import pytest
from support.cluster import ROOT, run

NOTICE = "pep440 is built without LLVM bitcode, since /missing/"

# One file is enough to make a library and its bitcode.
SMALL = "OBJS=src/core/version/number.o"


@pytest.fixture
def make(tmp_path, pg_config):
    """Runs make with a copy of the server's PGXS, in which some settings are replaced."""
    pgxs = Path(run(pg_config, "--pgxs").stdout.strip()).parents[2]
    original = (pgxs / "src/Makefile.global").read_text()
    if not re.search(r"^with_llvm\s*= yes", original, re.MULTILINE):
        pytest.skip("the server was built without LLVM")
    shutil.copytree(pgxs, tmp_path / "pgxs")
    for folder in ("src", "sql"):
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.o", "*.bc")
        )
    for name in ("Makefile", "pep440.control"):
        shutil.copy(ROOT / name, tmp_path)

    def make(*arguments, check=True, **settings):
        text = original
        for name, value in settings.items():
            text = re.sub(rf"(?m)^{name}\s*=.*", f"{name} = {value}", text, count=1)
        (tmp_path / "pgxs/src/Makefile.global").write_text(text)
        options = [f"PG_CONFIG={pg_config}", f"PGXS={tmp_path}/pgxs/src/makefiles/pgxs.mk", SMALL]
        return run(
            "make", *options, f"DESTDIR={tmp_path}/to", *arguments, cwd=tmp_path, check=check
        )

    return make


def installed(tmp_path, pattern):
    return list((tmp_path / "to").rglob(pattern))


@pytest.mark.parametrize("tool", ["CLANG", "LLVM_BINPATH"])
def test_without_a_tool_it_builds_and_says_so(make, tmp_path, tool):
    assert NOTICE in make(**{tool: "/missing/it"}).stdout
    make("install", **{tool: "/missing/it"})
    assert installed(tmp_path, "pep440.so")
    assert not installed(tmp_path, "*.bc")


@pytest.mark.parametrize("goal", ["install", "uninstall"])
def test_earlier_bitcode_is_not_left_behind(make, tmp_path, goal):
    assert "without LLVM" not in make("install").stdout
    assert installed(tmp_path, "pep440.index.bc")
    make(goal, CLANG="/missing/clang")
    assert not installed(tmp_path, "*.bc")


def test_the_command_line_decides(make, tmp_path):
    assert make("with_llvm=yes", CLANG="/missing/clang", check=False).returncode != 0
    assert "without LLVM" not in make("with_llvm=no", CLANG="/missing/clang").stdout
    assert "without LLVM" not in make(with_llvm="no", CLANG="").stdout
    assert NOTICE in make("CLANG=/missing/clang").stdout
