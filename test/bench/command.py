"""pg-pep440: loading a zip, the query behind an audit, its memory, and its time over 1.2's."""

import importlib
import json
import random
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

import pytest  # type: ignore[import-not-found]
from packaging.version import Version
from support import advisories, releases
from support.cluster import WORK, Database
from support.cluster import run as run_program
from support.command import ENVIRONMENT, SOURCE, Command, write_zip

from bench import data
from bench.measure import ROUNDS, Timer, heading, interleave, milliseconds, python_timer, ratio, row

PARSE = """
import json, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as archive:
    for name in archive.namelist():
        json.loads(archive.read(name))
"""

# A child's peak includes that of the process that started it, so a small one does.
PEAK = """
import resource, subprocess, sys
assert subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode == ("audit" in sys.argv)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


# An installed command has been compiled.
COMPILED = ENVIRONMENT | {
    "PYTHONPYCACHEPREFIX": str(WORK / "compiled"),
    "PYTHONDONTWRITEBYTECODE": "",
}


def loading(cli: Command, archive: Path) -> None:
    def parse() -> None:
        with zipfile.ZipFile(archive) as files:
            for name in files.namelist():
                json.loads(files.read(name))

    def load() -> float:
        cli.db.execute("VACUUM")
        return python_timer(lambda: cli.ok("load-advisories", archive))()

    def whole_load() -> float:
        cli.db.execute("VACUUM")
        command = [word for word in cli.process("load-advisories", archive) if word != "-B"]
        return python_timer(lambda: run_program(*command, env=COMPILED))()

    whole_load()
    whole_parse = python_timer(lambda: run_program(sys.executable, "-c", PARSE, archive))
    times = interleave(
        {"parse": python_timer(parse), "load": load, "Parse": whole_parse, "Load": whole_load}
    )
    heading("Loading a zip", "Timed", "Time", "Over unzipping and parsing it")
    row("Within Python", milliseconds(times, "load"), ratio(times, "load", "parse"))
    row("As a process", milliseconds(times, "Load"), ratio(times, "Load", "Parse"))


def store(db: Database, pins: data.Releases) -> None:
    """Each source has 200."""
    db.execute("TRUNCATE pep440_pins")
    with db.cursor().copy("COPY pep440_pins (source, project, version) FROM STDIN") as copy:
        for n, pin in enumerate(pins):
            copy.write_row((f"service-{n // 200}", *pin))
    db.execute("VACUUM (FREEZE, ANALYZE)")


def querying(db: Database, records: list[dict[str, Any]], pins: data.Releases) -> None:
    audit = importlib.import_module("pg_pep440._command.database.findings")
    entries = advisories.by_project(db, [each for each in records if not each.get("withdrawn")])
    versions = {text: Version(text) for text in {text for _, text in pins}}
    parsed = [(project, versions[text]) for project, text in pins]
    counts = set()
    standing = "(SELECT * FROM pep440_advisories WHERE (withdrawn <= now()) IS NOT TRUE)"
    of_stored = audit.FINDINGS.format(pins=audit.STORED, advisories=standing)

    def loop() -> None:
        counts.add(
            sum(
                entry.is_blank or entry.covers(version)
                for project, version in parsed
                for _, entry in entries.get(project, ())
            )
        )

    def query() -> None:
        with db.transaction():
            db.execute(audit.HASH_JOINS)
            assert db.cursor(binary=True).execute(of_stored).rowcount > 0  # They all arrive.

    db.set(work_mem="4MB")  # The command takes the server's, and this is the default.
    counts.add(db.value(f"SELECT sum(cardinality(hits)) FROM ({of_stored}) AS f"))
    timers = {"Python": python_timer(loop), "query": python_timer(query)}
    times = interleave(timers, max(1, ROUNDS // 3))
    [found] = counts
    heading("Auditing stored pins", "Pins", "Findings", "The query", "Times faster than Python")
    row(
        f"{len(pins):,}",
        f"{found:,}",
        milliseconds(times, "query"),
        ratio(times, "Python", "query"),
    )


def memory(cli: Command, pins: data.Releases) -> None:
    """The pins of the file are all different.  It leaves the others stored."""

    def peak(*arguments: object) -> int:
        command = [sys.executable, "-c", PEAK, *cli.process(*arguments)]
        return int(run_program(*command, env=ENVIRONMENT).stdout)

    file, peaks = WORK / "pins", []
    for count in (len(pins) // 10, len(pins)):
        file.write_text("".join(f"{p}=={v}+{n}\n" for n, (p, v) in enumerate(pins[:count])))
        of_file = peak("audit", file), peak("load-pins", file)
        store(cli.db, pins[:count])
        peaks.append((peak("audit", "--json"), *of_file))
    heading("Peak memory", "Work", f"{len(pins):,} pins", "Over a tenth of them")
    names = ("Auditing stored pins", "Auditing a file", "Loading a file")
    for name, few, many in zip(names, *peaks, strict=True):
        row(name, f"{many // 1024} MB", many / few)


def described(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """With what published records have beside their ranges.  Pairs of them share an alias."""
    rng = random.Random(440)
    metrics = {"AV": "NAL", "AC": "LH", "PR": "NLH", "UI": "NR", "S": "UC"}
    metrics |= dict.fromkeys("CIA", "HN")

    def vector() -> str:
        return "CVSS:3.1/" + "/".join(f"{m}:{rng.choice(v)}" for m, v in metrics.items())

    return [
        {
            "aliases": [f"CVE-{n // 2}"],
            "summary": "A fault in the way that it reads a request",
            "published": f"2025-01-05T10:{n % 60:02}:00Z",
            "modified": f"2026-01-05T10:{n % 60:02}:00.{n:06}Z",
            "severity": [{"type": "CVSS_V3", "score": vector()}],
            "database_specific": {"severity": "MODERATE"},
            **each,
        }
        for n, each in enumerate(records)
    ]


def against_release(db: Database, records: list[dict[str, Any]], pins: data.Releases) -> None:
    """Each command, as a process, has the tables that it makes in a schema of its own."""
    try:
        sources = {"old": str(releases.source_of("1.2") / "clients/python/src"), "new": SOURCE}
    except pytest.skip.Exception as reason:
        print(f"\nNot compared with 1.2: {reason}")
        return
    archive = write_zip(WORK / "described.zip", described(records))
    small, large = WORK / "small", WORK / "large"
    small.write_text("".join(f"{p}=={v}\n" for p, v in pins[:200]))
    large.write_text("".join(f"{p}=={v}+{n}\n" for n, (p, v) in enumerate(pins)))

    def timer(name: str, arguments: list[object]) -> Timer:
        cli = Command(db, f"options=-csearch_path={name},public")
        command = [word for word in cli.process(*arguments) if word != "-B"]
        env = COMPILED | {"PYTHONPATH": sources[name]}

        def work() -> None:
            done = subprocess.run(command, env=env, stdout=subprocess.DEVNULL, check=False)
            assert done.returncode == ("audit" in arguments)

        def timed() -> float:
            db.execute("VACUUM ANALYZE")
            return python_timer(work)()

        timed()
        return timed

    works: dict[str, list[object]] = {
        "Loading the advisories": ["load-advisories", archive],
        f"Loading {len(pins):,} pins": ["load-pins", large],
        "Auditing a file of 200": ["audit", small],
        f"Auditing a file of {len(pins):,}": ["audit", large],
        "Auditing those as stored pins, to JSON": ["audit", "--json"],
    }
    db.execute("CREATE SCHEMA old; CREATE SCHEMA new")
    heading("The command", "Work", "Time", "Over that of 1.2")
    for title, arguments in works.items():
        times = interleave({name: timer(name, arguments) for name in sources})
        row(title, milliseconds(times, "new"), ratio(times, "new", "old"))
    db.execute("DROP SCHEMA old, new CASCADE")


def run(db: Database, size: int) -> None:
    cli, records = Command(db), data.osv_records()
    pins = random.Random(440).choices(data.releases(), k=size)
    against_release(db, records, pins[: size // 20])
    loading(cli, write_zip(WORK / "all.zip", records))
    memory(cli, pins)
    querying(db, records, pins)
