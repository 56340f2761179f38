"""make demo and make test without GNU's tools, and with GNU make under another name."""

import os
import re
import shutil

import pytest
from support.cluster import ROOT, WORK, run

# What busybox does not stand in for.  Some builds of it have no su.
BORROWED = ["bash", "cc", "gcc", "as", "ld", "iconv", "getconf", "su"]


@pytest.fixture(scope="module")
def gmake():
    busybox = shutil.which("busybox") or pytest.skip("busybox is not installed")
    tools = WORK / "busybox"
    tools.mkdir()
    real = {name: shutil.which(name, path=os.defpath) for name in BORROWED}
    real |= dict.fromkeys(run(busybox, "--list").stdout.split(), busybox)
    real["gmake"] = shutil.which("make")
    for name, program in real.items():
        (tools / name).symlink_to(program)
    caches = [folder for folder in os.get_exec_path() if folder.endswith("/ccache")]
    env = os.environ | {"PATH": os.pathsep.join([*caches, str(tools)])}
    return lambda *arguments, **options: run("gmake", "-C", ROOT, *arguments, env=env, **options)


def test_make_test(gmake):
    shown = gmake("test", merge=True).stdout
    assert re.search(r"^\d+ passed, 0 failed$", shown, re.MULTILINE)
    assert {"core", "pg_regress", "libpq"} == set(re.findall(r"^== (\w+)", shown, re.MULTILINE))
    assert not re.search("not found|unrecognized option|invalid option|BusyBox", shown)


def test_make_demo(gmake, tmp_path):
    # A mark, a backslash, a tab and each kind of line end.
    text = "\ufeffproject\tversion\tnote\r\nweb\t1.9\t\\.\rweb\t1.10\t\\\nweb\ttrunk\té\r\n"
    (tmp_path / "data").write_bytes(text.encode())
    done = gmake("demo", f"DATA={tmp_path}/data")
    assert "Releases read: 2. Projects: 1. Rows not read: 1." in done.stdout
    assert "Index Cond" in done.stdout
    assert re.fullmatch(r"Building pep440 for .*\n", done.stderr)


def test_a_binary_file_is_refused(gmake, tmp_path):
    (tmp_path / "data").write_bytes(b"web,1.0\n\0")
    assert "not a text file" in gmake("demo", f"DATA={tmp_path}/data", check=False).stderr


# Debian has neither bash 3.2 nor BSD's tools, and busybox takes some of GNU's forms.
UNPORTABLE = {
    "an empty array, which bash 3.2 takes as unset": r"=\(\)",
    "bash 4": r"\b(mapfile|readarray|coproc|wait -n)\b|(declare|local) -[Agn]|\|&|&>>|;&"
    r"|\$\{\w+(,|\^|@[A-Z]|\[-)|\[\[ -v ",
    "GNU's sed": r"\bsed\b[^|\n]*( -i|(?<!\\)\\[xtrswb+?|])",
    "GNU's options": r"\bgrep -\w*P|\b(realpath|readlink|stat|nproc)\b"
    r"|\b(cat|chmod|cp|cut|env|grep|head|ln|mkdir|mktemp|rm|sed|sort|tail|xargs) --\w",
}


@pytest.mark.parametrize("form", UNPORTABLE)
def test_forms_that_macos_and_the_bsds_lack(form):
    scripts = ["tools/demo.sh", "tools/psql.sh", "tools/demo/load.sh", "tools/cluster.sh"]
    scripts += ["tools/packages.sh", "test/run.sh", "test/tally.sh", "test/core/core.sh"]
    for script in scripts:
        assert not re.search(UNPORTABLE[form], (ROOT / script).read_text()), script
