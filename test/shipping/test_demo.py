"""make demo and make psql, as a newcomer runs them."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from support import shared
from support.cluster import ROOT, WORK, run, shell, wait_until

LOADED = [("my-app", "1.10"), ("web", "2.0rc1")]

FILES = {
    "tabs": b"My_App\t1.10\nweb\t2.0rc1",
    "spreadsheet": 'name,version\r\n"my.app","1.10"\r\n,\r\nweb, 2.0rc1 \r\n'.encode("utf-8-sig"),
    "UTF-16": "Project\tVersion\r\nmy-app\t1.10\r\nWEB\t2.0rc1\r\n".encode("utf-16"),
    "semicolons": "my-app;1.10;café\rweb;2.0rc1;\r".encode("cp1252"),
    "more columns": b'note,version,package\n"a, ""b""",1.10,my-app\n\\.,2.0rc1,web\n',
    "pip freeze": b"## a note, of pip's\nMy_App==1.10\nweb===2.0rc1\n",
    "pip freeze in PowerShell": "My_App==1.10\r\nweb==2.0rc1\r\n".encode("utf-16"),
    "pins": b"my-app[a,b] == 1.10 ; os_name == 'nt'\nweb==2.0rc1 \\\n  --hash=sha256:00\n",
    "hashes": b"my-app==1.10 --hash=sha256:00 --hash sha256:01\nweb==2.0rc1\t--hash=sha256:02 \\\n",
}


@pytest.fixture
def scratch():
    """The commands' temporary directory.  They must leave it empty, and no process behind."""
    directory = WORK / "t"
    directory.mkdir()
    yield directory
    assert list(directory.iterdir()) == []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        assert not os.path.exists(link) or not os.readlink(link).startswith(f"{directory}/")
    directory.rmdir()


def make(scratch, *arguments, cwd=ROOT, **options):
    env = os.environ | {"TMPDIR": str(scratch), "PWD": str(cwd)}
    return run("make", "-C", ROOT, *arguments, cwd=cwd, env=env, **options)


def test_as_an_ordinary_user_in_a_folder_with_spaces():
    copy = WORK / "my copy"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*"))
    run("chmod", "-R", "a+rX", copy)
    # That user cannot reach CI's compiler cache.
    shown = shell("as_server", "env", "CCACHE_DISABLE=1", "make", "-C", copy, "demo").stdout
    assert "(version >= '1.4'::pep440) AND (version < '2.dev0'::pep440)" in shown
    assert "pip             | 24.0          | 24.1b1       | 9.0.3" in shown
    assert "django   | >=3.2,<5  | 4.2.7" in shown
    for result in ("2 | 1.3 | 1.4", "<=4.2.11", "pyarrow  | >=4.0     | true", "1.16.0  | wheel"):
        assert result in shown


def test_portable(scratch):
    shown = make(scratch, "demo", "PORTABLE=1").stdout
    assert "Copies of the extension that this server has: 0" in shown
    assert ["pip", "|", "24.0", "|", "9.0.3"] in map(str.split, shown.splitlines())
    assert r"(key >= '\x01212408'::bytea) AND (key < '\x0122012008'::bytea)" in shown
    affected = shown.partition("== An invented OSV advisory")[2]
    assert ["1.4", "|", r"\x0120012008"] in [line.split()[:3] for line in affected.splitlines()]


@pytest.mark.parametrize("version", ["1", "1!2rc1", "V3.1.4"])
def test_portable_on_a_users_file(scratch, tmp_path, version):
    (tmp_path / "data").write_text(f"a,{version}\na,trunk\n")
    shown = make(scratch, "demo", "PORTABLE=1", f"DATA={tmp_path}/data").stdout
    assert "Releases read: 1. Projects: 1. Rows not read: 1." in shown
    assert "Index Cond" in shown


def test_real_releases(scratch):
    shared.table("releases")
    shown = make(scratch, "demo", f"DATA={shared.SHARED}/data/releases.tsv").stdout
    assert "Releases read: 35227. Projects: 652. Rows not read: 75." in shown
    assert "Index Cond" in shown


def test_the_prompt_has_the_rows_and_names_stay_text(scratch, tmp_path):
    name = "it's $(x) `y`.csv"
    (tmp_path / name).write_text("o'x; \\q,1.0\nweb,2.0-final\nweb\nweb,1,5\nWeb,3\n")
    queries = "\\pset format csv\nTABLE releases;\nSELECT line, problem, suggestion FROM unread;"
    shown = make(scratch, "psql", f"DATA={name}", cwd=tmp_path, input=queries).stdout
    assert "project,version\nweb,3\n" in shown
    assert "1,invalid name,\n2,invalid version,2.0\n3,no version,\n4,too many columns,\n" in shown


def test_pip_freeze_reports_what_it_does_not_pin(scratch, tmp_path):
    lines = ["Django==4.2", "django==5.0", "-e git+https://example.org/a#egg=a", "b @ file:///b"]
    (tmp_path / "data").write_text("\n".join([*lines, "café==1", "pytz===2004d"]))
    queries = "\\pset format csv\nSELECT line, problem, suggestion FROM unread;"
    shown = make(scratch, "psql", f"DATA={tmp_path}/data", input=queries).stdout
    assert "Releases read: 2. Projects: 1. Rows not read: 4." in shown
    assert "3,no version,\n4,no version,\n5,invalid name,\n6,invalid version,2004.4\n" in shown


@pytest.mark.parametrize("form", FILES)
def test_files_as_people_save_them(server, form, tmp_path):
    (tmp_path / "data").write_bytes(FILES[form])
    load = 'source "$ROOT/tools/demo/load.sh"; read_data; run_sql load.sql <"$WORK/lines"'
    with server.new_database(extension=False) as db:
        shown = shell(
            "eval",
            f"export PGHOST={server.directory} PGUSER=postgres PGDATABASE={db.info.dbname}; {load}",
            env=os.environ
            | {
                "PEP440_DATA": f"{tmp_path}/data",
                "WORK": str(tmp_path),
                "BIN": str(server.programs),
            },
        )
        assert "Rows not read: 0." in shown.stdout
        assert db.rows("TABLE releases ORDER BY 1") == LOADED


@pytest.mark.parametrize(
    ("content", "message"),
    [(None, "cannot read"), (b"PK\3\4\0\0", "not a text file"), (b"", "no release could be read")],
    ids=["missing", "binary", "empty"],
)
def test_a_failure_is_explained(scratch, tmp_path, content, message):
    if content is not None:
        (tmp_path / "data").write_bytes(content)
    done = make(scratch, "demo", f"DATA={tmp_path}/data", check=False)
    assert done.returncode != 0
    assert message in done.stderr


def test_ctrl_c_cleans_up(scratch, tmp_path):
    (tmp_path / "data").write_text("web,1.0\n" * 1_000_000)
    demo = subprocess.Popen(
        ["make", "-C", ROOT, "demo", f"DATA={tmp_path}/data"],
        env=os.environ | {"TMPDIR": str(scratch)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_until(lambda: list(scratch.glob("*/data/.s.PGSQL.5432")))
    os.killpg(demo.pid, signal.SIGINT)
    assert demo.wait() != 0
