"""The commands and recipes of docs/advisories.md, on the page's own files and on real records."""

import json
import os
import random
import re
import shlex
import sys
from datetime import UTC, datetime

import pytest
from command.make_locks import write_project, write_wheel
from support import pages, shared
from support.cluster import run
from support.command import ENVIRONMENT, PROGRAM, Command, write, write_lines, write_zip
from support.editions import EDITIONS

PAGE = "docs/advisories.md"
FILES = dict(pages.blocks(PAGE))
RECORDS = [json.loads(line) for line in FILES["json"].splitlines()]
JOB, RESOLVING = (code for code, _ in pages.examples(PAGE, "bash"))


def undated(text):
    return re.sub(r"loaded \d{4}-\d\d-\d\d \d\d:\d\d UTC", "", text)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_zip(tmp_path / "all.zip", RECORDS)
    write(dict.fromkeys(["requirements.txt", "shop/requirements.txt"], FILES["requirements"]))


def in_shell(server, db, script):
    """Less the lines that name a host.  pip has no index."""
    commands = {"pg-pep440": PROGRAM, "pip": [sys.executable, "-B", "-m", "pip"]}
    lines = [f'{name}() {{ {shlex.join(words)} "$@"; }}' for name, words in commands.items()]
    lines += [line for line in script.splitlines() if not line.startswith(("curl ", "export "))]
    env = ENVIRONMENT | server.environment(db.info.dbname)
    env |= {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "wheels", "PIP_CONFIG_FILE": os.devnull}
    return run("bash", "-c", "\n".join(lines), env=env, check=False)


@pytest.mark.parametrize("edition", EDITIONS)
def test_examples(server, tmp_path, edition):
    with server.new_database(extension=False) as db:
        db.execute(EDITIONS[edition])
        for code, shown in pages.examples(PAGE, "sh"):
            results = [Command(db)(*shlex.split(line)[1:]) for line in code.splitlines()]
            assert undated("".join(each.out + each.err for each in results)) == undated(shown)
        Command(db).ok(*shlex.split(JOB.splitlines()[-1])[1:])
        steps = pages.examples(PAGE)[: -1 if edition == "portable" else None]
        pages.check_examples(server, db.info.dbname, steps, tmp_path)


def test_the_job(server, tmp_path):
    with server.new_database() as db:
        assert in_shell(server, db, JOB).returncode == 2  # The records are old.
        now = {"modified": datetime.now(UTC).isoformat()}
        write_zip(tmp_path / "all.zip", [each | now for each in RECORDS])
        assert in_shell(server, db, JOB).returncode == 1
        db.execute(pages.step(PAGE, "INSERT INTO pep440_exceptions").replace("wiki/", "shop/"))
        done = in_shell(server, db, JOB)
        assert (done.returncode, done.stderr) == (0, "")
        assert db.column("SELECT DISTINCT source FROM pep440_pins") == ["shop/requirements.txt"]


def test_auditing_what_pip_resolves(server, tmp_path):
    write_project(tmp_path, ["web>=4"], "")
    write_wheel(tmp_path / "wheels", "web", "4.2", [])
    with server.new_database() as db:
        Command(db).ok("load-advisories", "all.zip")
        of_project = in_shell(server, db, RESOLVING)
        of_file = in_shell(server, db, RESOLVING.replace(" . ", " -r requirements.in "))
    for done in (of_project, of_file):
        assert (done.returncode, "1 package: 1 affected" in done.stdout) == (1, True), done


def test_the_queries_agree_with_the_command_on_real_records(server, tmp_path):
    rng = random.Random(440)
    records = [
        each
        | {"aliases": [f"CVE-{rng.randrange(4000)}" for _ in range(rng.randrange(3))]}
        | {"database_specific": {"severity": rng.choice(["CRITICAL", "HIGH", "LOW", None])}}
        for each in shared.records("osv_affected")
    ]
    write({"pins": "\n".join(map("==".join, shared.table("releases")[::80]))})
    with server.new_database() as db:
        cli = Command(db)
        cli.ok("load-advisories", write_lines(tmp_path / "osv", records))
        for name in ("shop", "wiki"):
            cli.ok("load-pins", "pins", "--name", name)
        db.execute("""
            INSERT INTO pep440_exceptions
            SELECT 'CVE-' || n, ('{shop,wiki}'::text[])[n / 4 % 3], 'Yes.', current_date - n / 4 % 2
            FROM generate_series(0, 4000, 4) AS n; ANALYZE""")
        keys = ("source", "project", "version", "id", "state", "severity")
        found = [each for each in cli.findings(keys=keys) if each[3]]

        db.execute(pages.step(PAGE, "CREATE VIEW findings"))
        valid = "pep440_is_valid(version)"
        in_view = db.rows(f"SELECT source, project, version, id FROM findings WHERE {valid}")
        query = pages.step(PAGE, "WITH RECURSIVE").rstrip(";\n")
        unaccepted = db.rows(f"SELECT * FROM ({query}) AS q WHERE {valid}")
    assert {each[:4] for each in found} == set(in_view)
    critical = [each for each in found if each[5] == "critical"]
    assert {each[:4] for each in critical if each[4] != "ignored"} == set(unaccepted)
    assert 300 < len(unaccepted) < len(critical) - 100
