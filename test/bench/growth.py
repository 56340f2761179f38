"""The SQL of the manual's pages, with real rows added to their tables: once, and ten times over."""

import copy
import json
import re
import statistics
from pathlib import Path

from packaging.version import Version
from support import pages
from support.cluster import WORK, Cluster, Database
from support.command import Command
from support.editions import EDITIONS

from bench import data
from bench.measure import ROUNDS, heading, row

TYPED = "(project, version) SELECT project, version::pep440 FROM real.releases"
TEXT = "(project, version) TABLE real.releases"

# For each page its edition, and what to add after its own INSERT into a table.
PAGES: list[tuple[str, str, dict[str, str]]] = [
    ("README.md", "", {"releases": TYPED}),
    ("docs/latest.md", "extension", {"releases": TYPED, "uploads": TEXT}),
    ("docs/migration.md", "extension", {"releases": TEXT}),
    ("docs/advisories.md", "extension", {}),
    *(
        ("docs/portable.md", edition, {"pins": "TABLE real.pins", "osv": "TABLE real.osv"})
        for edition in EDITIONS
    ),
]


def load(db: Database, copies: int, folder: Path) -> None:
    """Each copy has projects of its own.  The folder gets the files that the pages read.

    The records lack aliases and severities, so each two share an alias, and a tenth are critical.
    """
    distinct = {(project, Version(text)): (project, text) for project, text in data.releases()}
    releases = [(f"{p}-{n}", text) for n in range(copies) for p, text in distinct.values()]
    records = []
    for n in range(copies):
        for i, record in enumerate(copy.deepcopy(data.osv_records())):
            record["id"] += f"-{n}"
            record["aliases"] = [f"CVE-{i // 2}-{n}"]
            record["database_specific"] = {"severity": "CRITICAL" if i % 10 == 0 else "LOW"}
            for entry in record["affected"]:
                entry["package"]["name"] += f"-{n}"
            records.append(json.dumps(record))
    db.execute("CREATE SCHEMA real")
    db.load("real.releases", "project text, version text", releases)
    db.load("real.pins", "project text, version text", releases[::10])
    db.load("real.osv", "record jsonb", zip(records))
    (folder / "osv.jsonl").write_text("\n".join(records))
    (folder / "pins").write_text("\n".join(map("==".join, releases[::10])))
    (folder / "releases.csv").write_text("".join(f"new-{p},{text}\n" for p, text in releases))


def script(page: str, additions: dict[str, str]) -> tuple[list[str], str]:
    """The first words of each block, and a script that prints the time before and after each."""
    clock = "SELECT extract(epoch FROM clock_timestamp()) AS now \\gset\n\\echo :now\n"
    names, text, additions = [], "\\o /dev/null\n", dict(additions)
    for code, _ in pages.examples(page):
        for table in list(additions):
            if found := re.search(rf"INSERT INTO {table}\b.*?;\n", code, re.DOTALL):
                text += f"{code[: found.end()]}INSERT INTO {table} {additions.pop(table)};\n"
                code = code[found.end() :]
        if code.strip():
            names.append(" ".join(code.split())[:60].replace("|", "/"))
            text += f"VACUUM ANALYZE;\n{clock}{code}{clock}"
    assert not additions
    return names, text


def seconds(cluster: Cluster, template: str, page: str, edition: str, text: str) -> list[float]:
    folder = WORK / template
    with cluster.new_database(f"TEMPLATE {template}", extension=False) as db:
        name = db.info.dbname
        if edition:
            db.execute(EDITIONS[edition])
        if page == "docs/advisories.md":
            Command(db).ok("load-advisories", folder / "osv.jsonl")
            Command(db).ok("load-pins", folder / "pins")
    options = ["-Xq", "--set=ON_ERROR_STOP=1", f"{cluster.conninfo(name)} options=-cwork_mem=4MB"]
    clock = list(map(float, cluster.tool("psql", *options, input=text, cwd=folder).stdout.split()))
    with cluster.connect() as admin:
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
    return [end - start for start, end in zip(clock[::2], clock[1::2], strict=True)]


def run(cluster: Cluster) -> None:
    templates = []
    for copies in (1, 10):
        with cluster.new_database(extension=False) as db:
            templates.append(db.info.dbname)
            (WORK / db.info.dbname).mkdir()
            load(db, copies, WORK / db.info.dbname)
    for page, edition, additions in PAGES:
        names, text = script(page, additions)
        rounds = [
            [seconds(cluster, template, page, edition, text) for template in templates]
            for _ in range(max(1, ROUNDS // 3))
        ]
        heading(f"{page} {edition}", "Block", "At ten times the data", "Over the time at once")
        for n, name in enumerate(names):
            time = statistics.median(large[n] for _, large in rounds)
            growth = statistics.median(large[n] / small[n] for small, large in rounds)
            row(name, f"{time * 1000:,.0f} ms", growth)
