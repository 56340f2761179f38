"""What is printed, and text that must stay text."""

import json
import pty
import re
import subprocess
import sys
import termios
from pathlib import Path

import pytest
from support.cluster import run
from support.command import ENVIRONMENT, Command, entry, main, record, write_lines

HOSTILE = "'); DROP TABLE pep440_pins; --%s $$ \\u0000 \x1b[2J\x9b\x7f\r\n\u202e \N{SNAKE} é"


def test_the_table(cli):
    Path("a.txt").write_text("Web==4.2.10rc1\nweb-forms==1.0+cpu\n-e .\nsafe==3.0\n")
    Path("b.txt").write_text("safe==3.0\n")
    cli.db.execute("UPDATE pep440_advisories SET loaded_at = '2026-07-01 01:02:03+02'")
    totals = " 8 advisories, loaded 2026-06-30 23:02 UTC.\n"
    assert cli("audit", "a.txt", "b.txt") == (
        1,
        "a.txt\n\n"
        "Project    Version    State     Advisory               Affected range  Fixed in\n"
        "---------  ---------  --------  ---------------------  --------------  --------\n"
        "web        4.2.10rc1  affected  WEB-1 (CVE-1, GHSA-1)  <4.2.10         4.2.10\n"
        "web-forms  1.0+cpu    affected  FORMS-1                1.0             -\n"
        "-          -          unknown   a.txt:3: editable: .\n\n"
        "5 packages: 2 affected (2 findings), 1 unknown." + totals,
        "",
    )
    clean = "1 package: 0 affected (0 findings), 0 unknown." + totals
    assert cli("audit", "b.txt", "--strict") == (0, clean, "")
    assert cli("audit", "b.txt", "--json") == (0, "[]\n", "")


def test_the_table_of_stored_pins(cli):
    Path("a.txt").write_text("safe==3.0\norm==0.9\n")
    cli.ok("load-pins", "a.txt", "--name", "shop")
    cli.db.execute("UPDATE pep440_pins SET loaded_at = '2020-01-02 03:04Z'")
    cli.ok("load-pins", "a.txt", "--name", "wiki")
    lines = cli("audit").out.splitlines()
    assert lines[:5] == [
        "shop",
        "",
        "Project  Version  State     Advisory  Affected range  Fixed in  File",
        "-------  -------  --------  --------  --------------  --------  -------",
        "orm      0.9      affected  ORM-1     <=0.9           -         a.txt:2",
    ]
    assert lines[-2] == "2 sources, the oldest loaded 2020-01-02 03:04 UTC."
    shown = cli.ok("load-pins", "a.txt", "--name", "shop")
    assert shown.endswith(" They replace 2 loaded 2020-01-02 03:04 UTC.\n")


def test_it_says_when_nothing_was_checked(cli):
    Path("a.txt").write_text("Unauthorized\n")
    done = cli("audit", "a.txt", "--json")
    assert (done.status, done.err[:31]) == (0, "pg-pep440: nothing was checked:")


def test_a_finding_as_json(cli):
    Path("a.txt").write_text("\nWeb==4.2.10RC1\n")
    assert json.loads(cli("audit", "a.txt", "--json").out) == [
        {
            "source": "a.txt",
            "file": "a.txt",
            "line": 2,
            "project": "web",
            "version": "4.2.10RC1",
            "state": "affected",
            "id": "WEB-1",
            "aliases": ["CVE-1", "GHSA-1"],
            "summary": None,
            "range": "vers:pypi/<4.2.10",
            "fix": "4.2.10",
            "reason": None,
            "vulnerability": "WEB-1",
            "severity": None,
        }
    ]


def check_hostile_text(cli):
    odd = HOSTILE + "\0\ud800"
    readable = entry("orm", "introduced 0", versions=[odd], database_specific={odd: odd})
    records = [
        record(odd, readable, aliases=[odd], summary=odd),
        record("B", entry("orm", f"x{odd}")),
    ]
    name = HOSTILE + "\udcff"
    Path(name).write_text(
        json.dumps([{"name": n, "version": v} for n, v in [("orm", "1"), (odd, odd)]])
    )
    results = [
        cli("load-advisories", write_lines(Path("osv"), records)),
        cli("load-pins", name),
        cli("load-pins", name, name),
        cli("load-pins", name, "--name", HOSTILE),
        cli("audit"),
        cli("audit", name),
        cli("audit", "--json"),
        cli("audit", name + "absent"),
    ]
    assert [each.status for each in results] == [0, 0, 0, 0, 1, 1, 1, 2]
    for _, out, err in results:
        assert (out + err).replace("\n", "").isprintable()
    assert (
        results[4]
        .out.splitlines()[-1]
        .startswith("4 packages: 2 affected (2 findings), 4 unknown.")
    )
    return cli.findings(keys=("source", "id"))[0]


def test_text_stays_text(either):
    assert check_hostile_text(either) == (HOSTILE, HOSTILE + r"\x00\ud800")


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_in_a_database_of_another_encoding(server, encoding):
    with server.new_database(f"ENCODING {encoding} TEMPLATE template0") as db:
        source, _ = check_hostile_text(Command(db))
    assert source.endswith(r"\U0001f40d é" if encoding == "LATIN1" else "\N{SNAKE} é")


@pytest.mark.parametrize(
    ("encoding", "stored"),
    [("EUC_KR", "\ud55c \\ub620 \\u3164 \\xa5"), ("EUC_JP", r"\ud55c \ub620 \u3164 \xa5")],
)
def test_characters_that_a_codec_would_change(server, encoding, stored):
    odd = record("A", entry("orm", "introduced 0"), summary="\ud55c \ub620 \u3164 \xa5")
    Path("pins").write_text("orm==1")
    with server.new_database(f"ENCODING {encoding} TEMPLATE template0") as db:
        cli = Command(db)
        cli.ok("load-advisories", write_lines(Path("osv"), [odd]))
        assert cli.findings("pins", keys=["summary"]) == [(stored,)]
        if encoding == "EUC_KR":  # Another client can store what Python cannot read.
            db.execute("UPDATE pep440_advisories SET summary = %s", ["\u3164 and on"])
            assert "is in EUC_KR, and has text that" in cli.error("audit", "pins", "--json")


def test_bad_arguments(cli):
    gates = [["audit", "--fail-on=severe"], ["audit", "--max-age=-1"], ["audit", "--max-age=nan"]]
    for arguments in [[], ["audit", "--\x1b[2J"], ["load-pins"], *gates]:
        done = run(*cli.process(*arguments), env=ENVIRONMENT, check=False)
        assert (done.returncode, done.stdout) == (2, "")
        assert "usage: pg-pep440" in done.stderr
        assert "\x1b" not in done.stderr


def test_output_that_cannot_be_written(cli):
    Path("é").write_text("".join(f"orm==0.0.{n}\n" for n in range(3000)))
    options = {"env": ENVIRONMENT | {"PYTHONIOENCODING": "ascii"}, "stderr": subprocess.PIPE}
    with subprocess.Popen(cli.process("audit", "é"), stdout=subprocess.PIPE, **options) as audit:
        assert audit.stdout.readline() == b"\\xe9\n"
        audit.stdout.close()
        assert (audit.stderr.read(), audit.wait()) == (b"", 2)
    with open("/dev/full", "w") as full:
        done = subprocess.run(cli.process("audit", "é"), stdout=full, check=False, **options)
    assert done.returncode == 2
    assert done.stderr == b"pg-pep440: cannot write the report: No space left on device\n"


def test_without_the_extra(cli):
    block = (
        "import runpy, sys; sys.modules['psycopg'] = None; runpy.run_module('pg_pep440._command')"
    )
    done = run(sys.executable, "-B", "-c", block, "audit", env=ENVIRONMENT, check=False)
    assert done.returncode == 2
    assert done.stderr.endswith("pg-pep440[cli].\n")


def test_progress_is_shown_on_a_terminal(cli, osv, monkeypatch):
    monkeypatch.setattr("pg_pep440._command.output.terminal.DELAY", 0)
    assert cli("load-advisories", osv).err == ""

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    with open(ours, "rb", buffering=0) as screen, open(theirs, "w") as terminal:
        monkeypatch.setattr("sys.stderr", terminal)
        assert main(["--dsn", cli.dsn, "load-advisories", str(osv)]) == 0
        print("done", file=terminal, flush=True)
        assert re.match(rb"\r\d+ records", screen.read(1000))
