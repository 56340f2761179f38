"""What pip says is installed: pip inspect, and pip list --format json."""

from collections.abc import Iterator

from pg_pep440._command.files.documents import Object, member, members
from pg_pep440._command.records import Pin
from pg_pep440._command.sources.packages import EDITABLE, FROM_FOLDER, FROM_VCS, package


def pip_inspect(report: Object) -> Iterator[Pin]:
    for each in members(report, "installed"):
        metadata, origin = member(each, "metadata"), member(each, "direct_url")
        problem = FROM_VCS if "vcs_info" in origin else None
        if "dir_info" in origin:
            problem = EDITABLE if member(origin, "dir_info").get("editable") else FROM_FOLDER
        yield package(metadata.get("name"), metadata.get("version"), problem)


def pip_list(packages: list[object]) -> Iterator[Pin]:
    for each in members({"the list": packages}, "the list"):
        problem = EDITABLE if each.get("editable_project_location") else None
        yield package(each.get("name"), each.get("version"), problem)
