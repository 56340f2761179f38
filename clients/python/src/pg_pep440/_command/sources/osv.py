"""OSV records, from a zip, a folder or a file.  What an entry covers is the database's business."""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

from pg_pep440._command import Failure
from pg_pep440._command.files import BadFile, reading, trees
from pg_pep440._command.files.documents import Object, from_json, is_json
from pg_pep440._command.files.text import decode, read_bytes
from pg_pep440._command.output.terminal import progress, say
from pg_pep440._command.records import Advisory, highest
from pg_pep440._command.sources import severities
from pg_pep440._command.sources.packages import project_name
from pg_pep440._command.sources.sboms import project_of

YAML = (".yaml", ".yml")
ENDINGS = (".json", ".jsonl", ".ndjson", *YAML)

FIELDS = {"affected", "modified", "published", "withdrawn", "aliases", "details", "summary"}
WHOLE = tuple("\n]}'\"")  # the ends of a line of YAML that has not been cut
PYPI = re.compile(r"\s*pypi\b", re.IGNORECASE)
NAMED_BY_ID = re.compile(r"[A-Z]+-[^/\\]+$")

# Some writers put the year 1 for "never".
YEAR = re.compile(r"[1-9]\d{3}")


def is_record(document: Any) -> bool:
    return (
        isinstance(document, dict) and isinstance(document.get("id"), str) and document["id"] != ""
    )


def in_yaml(name: str, text: str, was_found: bool) -> list[Any]:
    from pg_pep440._command.files.yaml_documents import from_yaml

    documents = from_yaml(text)
    match documents:
        case [dict() as only] if was_found and not only.keys() & {"id", *FIELDS}:
            # A clone has settings beside its records.
            if not NAMED_BY_ID.search(name):
                say(f"{name}: passed over, since it is not an OSV record")
                return []
        case [*_, [*_, last]] | [*_, last] if is_record(last):
            # Most of the ways to cut YAML short leave valid YAML.
            if (
                not last.get("affected")
                and not last.get("withdrawn")
                and last.get("affected") != []
            ):
                raise BadFile('it is cut short: the record has no "affected"')
            if list(last)[-1] == "affected" and not text.endswith(WHOLE):
                raise BadFile('it seems cut short in "affected". If not, end its last line.')
    return documents or [None]


def in_file(name: str, data: bytes, was_found: bool) -> Iterator[Object]:
    """was_found is for a file in a folder or a zip, which the user did not name."""
    text = decode(data)
    if not text or text.isspace():
        raise BadFile("it is empty")
    documents: Iterable[Any]
    if is_json(text) or name.lower().endswith(ENDINGS[:3]):
        documents = from_json(text)
    else:
        documents = in_yaml(name, text, was_found)
    for document in documents:
        if isinstance(document, dict) and "id" not in document:
            if document.get("next_page_token"):
                say(f"{name}: it is one page of an answer, so make sure to name the others too")
            document = document.get("vulns", document)  # as OSV's API answers
        for record in document if isinstance(document, list) else [document]:
            if not is_record(record):
                raise BadFile('it holds something that is not an OSV record: there is no "id"')
            yield record


def in_source(name: str, data: bytes, was_found: bool = False) -> Iterator[Object]:
    if not trees.is_zip(data):
        if name.lower().endswith(".zip"):
            raise BadFile("it is not a zip")
        yield from in_file(name, data, was_found)
        return
    for file in trees.in_zip(name, data, ENDINGS):
        with reading(file.name):
            yield from in_file(file.name, file.read(), was_found=True)


def records(source: str) -> Iterator[Object]:
    if os.path.isdir(source):
        for file in trees.in_folder(source, (*ENDINGS, ".zip")):
            with reading(file.name):
                yield from in_source(file.name, file.read(), was_found=True)
    else:
        with reading(source):
            yield from in_source(source, read_bytes(source, may_be_pipe=True))


def subject(entry: Any) -> tuple[str | None, str | None] | None:
    """An entry's project, and what is wrong with it.  None if it is not about PyPI."""
    match entry:
        case {"package": {"ecosystem": "PyPI"}}:
            problem = None
        case {"package": {"ecosystem": str(ecosystem)}} if ecosystem.strip():
            if not PYPI.match(unicodedata.normalize("NFKC", ecosystem)):
                return None
            problem = None
        case {"package": {"purl": str(purl)}}:
            if not purl.lower().startswith("pkg:pypi/"):
                return None
            problem = None
        case {"package": dict()}:
            problem = "it names no ecosystem"
        case {"ranges": [{"type": "GIT"}, *_]} if entry.get("package") is None:
            return None  # It is about a repository.
        case _:
            return None, "it names no package"
    package = entry["package"]
    project = project_name(package.get("name"))
    if project is None and "purl" in package:
        project = project_of(package["purl"])
    return project, problem if project else "it names no valid project"


def moment(value: object) -> datetime | None:
    """A time with no zone is in UTC."""
    if not isinstance(value, str):
        return None
    try:
        parsed = datetime.fromisoformat(value.strip().upper())
        parsed = parsed.astimezone(UTC) if parsed.tzinfo else parsed.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
    return parsed if parsed.year >= 1000 else None


def withdrawal(value: object) -> datetime | None:
    """If only its year can be read, it is at the end of that."""
    if value is None:
        return None
    year = YEAR.match(str(value))
    return moment(value) or (moment(f"{year[0]}-12-31T23:59:59") if year else None)


def entries(record: Object, withdrawn: datetime | None) -> Iterator[Advisory]:
    aliases, summary, affected = (
        record.get("aliases"),
        record.get("summary"),
        record.get("affected"),
    )
    if not isinstance(aliases, list):
        aliases = [aliases]
    published, modified = moment(record.get("published")), moment(record.get("modified"))
    for entry in affected if isinstance(affected, list) else [affected] if affected else []:
        if about := subject(entry):
            own = severities.stated(entry) if isinstance(entry, dict) else []
            yield Advisory(
                record["id"],
                [alias for alias in aliases if isinstance(alias, str)],
                summary if isinstance(summary, str) else None,
                *about,
                highest(severities.stated(record) + own),
                published,
                modified,
                withdrawn,
                entry,
            )


def read(sources: Sequence[str], now: datetime) -> Iterator[Advisory]:
    """A record that is still to be withdrawn is kept, with that time.

    A withdrawn record cancels no other copy of it.
    """
    has_any = False
    for source in sources:
        record, has_some, stands = None, False, False
        for record in progress(records(source), "records"):
            withdrawn = withdrawal(record.get("withdrawn"))
            if withdrawn is None or withdrawn > now:
                stands = True
                for advisory in entries(record, withdrawn):
                    has_some, has_any = True, has_any or advisory.problem is None
                    yield advisory
        if record is None:
            raise Failure(f"{source}: no OSV record was found in it")
        if stands and not has_some and len(sources) > 1:
            say(f"{source}: none of its advisories is for PyPI")
    if not has_any:
        raise Failure(f"{', '.join(sources[:3])}: no advisory for PyPI was found that still stands")
