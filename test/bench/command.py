"""pg-pep440: loading a zip, the query behind an audit, and the audit's memory."""

import json
import random
import sys
import zipfile
from pathlib import Path
from typing import Any

from packaging.version import Version
from support import advisories, shared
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
assert subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode == 1
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


# An installed command has been compiled.
COMPILED = ENVIRONMENT | {"PYTHONPYCACHEPREFIX": str(WORK / "compiled")}


def osv_records() -> list[dict[str, Any]]:
    if data.IS_REAL:
        return list(shared.records("osv_2026"))
    records = data.osv_records()
    for record in records:
        record["affected"][0]["package"]["ecosystem"] = "PyPI"
    return records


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
    from pg_pep440._command.database.findings import HASH_JOINS, OF_STORED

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
            db.execute(HASH_JOINS)
            assert db.cursor(binary=True).execute(OF_STORED).rowcount > 0  # They all arrive.

    db.set(work_mem="4MB")  # The command takes the server's, and this is the default.
    counts.add(db.value(f"SELECT sum(cardinality(hits)) FROM ({OF_STORED}) AS f"))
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


def run(db: Database, size: int) -> None:
    cli, records = Command(db), osv_records()
    loading(cli, write_zip(WORK / "all.zip", records))

    (WORK / "pins").write_text("a==1\n")
    cli.ok("load-pins", WORK / "pins")
    pins = random.Random(440).choices(data.releases(), k=size)
    peaks = []
    for count in (size // 10, size):
        store(db, pins[:count])
        command = [sys.executable, "-c", PEAK, *cli.process("audit", "--json")]
        peaks.append((count, int(run_program(*command, env=ENVIRONMENT).stdout)))
    heading("The memory of an audit", "Pins", "Peak", "Over the first")
    for count, peak in peaks:
        row(f"{count:,}", f"{peak // 1024} MB", peak / peaks[0][1])
    querying(db, records, pins)
