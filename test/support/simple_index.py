"""A package index in a folder, and what the real pip takes from it."""

import html
import json
import os
import sys
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from support.cluster import run

# No configuration file or variable may give pip another index.
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
ENVIRONMENT["PIP_CONFIG_FILE"] = os.devnull

DRY_RUN = "install --dry-run --report - --quiet --ignore-installed --no-cache-dir"


class File(NamedTuple):
    filename: str
    version: str
    yanked: bool = False
    requires_python: str | None = None
    metadata: tuple[str, ...] = ()


def publish(folder, project, files):
    """A page of PEP 503.  A dry run needs no archive, only its metadata (PEP 658)."""
    (folder / project).mkdir()
    links = []
    for file in files:
        lines = ["Metadata-Version: 2.4", f"Name: {project}", f"Version: {file.version}"]
        metadata = "\n".join([*lines, *file.metadata, ""])
        (folder / project / f"{file.filename}.metadata").write_text(metadata)
        attributes = 'data-core-metadata="true"' + ' data-yanked=""' * file.yanked
        if file.requires_python is not None:
            attributes += f' data-requires-python="{html.escape(file.requires_python)}"'
        links.append(f'<a href="{quote(file.filename)}" {attributes}>{file.filename}</a>')
    page = "\n".join(["<!DOCTYPE html>", *links])
    (folder / project / "index.html").write_text(page, encoding="utf-8")


def json_page(project, files):
    """The same page as PEP 691 has it."""
    entries = [
        {"filename": file.filename, "url": quote(file.filename), "hashes": {}}
        | {"yanked": file.yanked, "requires-python": file.requires_python}
        for file in files
    ]
    return json.dumps({"meta": {"api-version": "1.0"}, "name": project, "files": entries})


def pip(commands):
    program = Path(__file__).with_name("pip_runs.py")
    commands = [["--disable-pip-version-check", *command] for command in commands]
    done = run(sys.executable, "-IB", program, input=json.dumps(commands), env=ENVIRONMENT)
    return json.loads(done.stdout)


def reports(folder, commands):
    """For each list of arguments, pip's report, or None if it finds no file."""
    common = [*DRY_RUN.split(), "--index-url", folder.as_uri()]
    for status, output, errors in pip([*common, *command] for command in commands):
        assert status == 0 or "No matching distribution found" in errors, errors
        yield json.loads(output) if status == 0 else None


def filenames(report):
    return [unquote(item["download_info"]["url"].rpartition("/")[2]) for item in report["install"]]
