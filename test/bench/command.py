"""pg-pep440: loading a zip, the query behind an audit, and the audit's memory."""

import importlib
import json
import random
import sys
import zipfile
from pathlib import Path
from typing import Any

from packaging.version import Version
from support import advisories
from support.cluster import WORK, Database
from support.cluster import run as run_program
from support.command import ENVIRONMENT, Command, write_zip

from bench import data
from bench.measure import ROUNDS, heading, interleave, milliseconds, python_timer, ratio, row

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
            assert db.cursor(binary=True).execute(audit.OF_STORED).rowcount > 0  # They all arrive.

    db.set(work_mem="4MB")  # The command takes the server's, and this is the default.
    counts.add(db.value(f"SELECT sum(cardinality(hits)) FROM ({audit.OF_STORED}) AS f"))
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


def run(db: Database, size: int) -> None:
    cli, records = Command(db), data.osv_records()
    loading(cli, write_zip(WORK / "all.zip", records))
    pins = random.Random(440).choices(data.releases(), k=size)
    memory(cli, pins)
    querying(db, records, pins)
