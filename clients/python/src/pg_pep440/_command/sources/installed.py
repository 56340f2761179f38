"""What is installed, or would be: pip inspect, pip install --report, and lists by pip or conda."""

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from pg_pep440._command.files import BadFile
from pg_pep440._command.files.documents import Object, member, members
from pg_pep440._command.records import Named, Pin
from pg_pep440._command.sources.packages import (
    EDITABLE,
    FROM_CONDA,
    FROM_FOLDER,
    FROM_VCS,
    OWN,
    as_version,
    package,
    project_name,
)

# Only conda, mamba and pixi list any of these.
CONDA_KEYS = {"base_url", "build_number", "build_string", "channel", "dist_name"}

USE_IGNORE_INSTALLED = "run pip with --ignore-installed"


def distribution(each: Object, origin: Object) -> Pin:
    metadata = member(each, "metadata")
    problem = FROM_VCS if "vcs_info" in origin else None
    if "dir_info" in origin:
        problem = EDITABLE if member(origin, "dir_info").get("editable") else FROM_FOLDER
    return package(metadata.get("name"), metadata.get("version"), problem)


def pip_inspect(report: Object) -> Iterator[Pin]:
    for each in members(report, "installed"):
        yield distribution(each, member(each, "direct_url"))


def needs(metadata: Object) -> Iterator[str | None]:
    """The projects that it requires whatever the platform and the extras."""
    lines = metadata.get("requires_dist")
    for line in map(str, lines if isinstance(lines, list) else ()):
        if ";" not in line:
            yield project_name(re.split(r"[^\w.-]", line.strip(), maxsplit=1)[0])


def is_here(origin: Object) -> bool:
    """A report does not say that pip was given ".", so only the current folder passes for it."""
    return (
        "dir_info" in origin
        and "subdirectory" not in origin
        and unquote(str(origin.get("url"))).rstrip("/") == unquote(Path.cwd().as_uri())
    )


def pip_report(report: Object) -> Iterator[Named]:
    """pip leaves out what is installed already, unless it is told not to."""
    items = members(report, "install")
    if not items:
        raise BadFile(f"it reports nothing to install: {USE_IGNORE_INSTALLED}")
    pins = [distribution(each, member(each, "download_info")) for each in items]
    reported = {None, *(pin.project for pin in pins)}
    for each, pin in zip(items, pins, strict=True):
        yield OWN if is_here(member(each, "download_info")) else pin
        for name in needs(member(each, "metadata")):
            if name not in reported:
                yield Pin(name, problem=f"required, and not in the report: {USE_IGNORE_INSTALLED}")


def listed(packages: object) -> Iterator[Pin]:
    """In conda's list, what pip has installed is in the channel "pypi"."""
    for each in members({"the list": packages}, "the list"):
        problem = EDITABLE if each.get("editable_project_location") else None
        if each.keys() & CONDA_KEYS or each.get("kind") == "conda":
            problem = None if "pypi" in (each.get("channel"), each.get("kind")) else FROM_CONDA
        yield (pin := package(each.get("name"), each.get("version"), problem))
        if pin.problem == FROM_CONDA and as_version(pin.version or ""):
            yield pin._replace(problem=None)  # Most have the same name, so that counts too.
