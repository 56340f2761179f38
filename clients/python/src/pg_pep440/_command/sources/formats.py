"""Reading files of pins, whose format is told from their content."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from pg_pep440._command import Failure
from pg_pep440._command.files import BadFile, documents, reading
from pg_pep440._command.files.text import decode, read_bytes
from pg_pep440._command.records import Pin
from pg_pep440._command.sources import installed, locks, requirements, sboms

MAX_SOURCE = 1000  # bytes, so that a btree can hold it

OTHER_FORMAT = "it is {}, but not a lock, a list of installed packages or an SBOM that can be read"


def in_json(document: Any) -> Iterable[Pin]:
    match document:
        case {"_meta": dict()}:
            return locks.pipenv(document)
        case {"installed": _}:
            return installed.pip_inspect(document)
        case {"bomFormat": "CycloneDX"}:
            return sboms.cyclonedx(document)
        case {"spdxVersion": _}:
            return sboms.spdx(document)
        case {"sbom": {"spdxVersion": _} as inner}:  # as GitHub's API returns it
            return sboms.spdx(inner)
        case [] | [{"name": _, "version": _}, *_]:
            return installed.pip_list(document)
    raise BadFile(OTHER_FORMAT.format("JSON"))


def in_toml(document: documents.Object) -> Iterable[Pin]:
    match document:
        case {"lock-version": _}:
            return locks.pylock(document)
        case {"metadata": {"content-hash": _}}:
            return locks.poetry(document)
        case {"metadata": {"lock_version": _}}:
            return locks.pdm(document)
        case {"version": int(), "requires-python": _} | {
            "package": [{"source": {"registry": _}}, *_]
        }:
            return locks.uv(document)
    raise BadFile(OTHER_FORMAT.format("TOML") + ", or it is cut short")


def in_file(path: str) -> list[Pin]:
    with reading(path):
        text = decode(read_bytes(path))
        if documents.is_json(text):
            pins = [pin for each in documents.from_json(text) for pin in in_json(each)]
        elif documents.is_toml(text):
            pins = list(in_toml(documents.from_toml(text)))
        else:
            pins = requirements.read(path, text)
        if not pins:
            raise BadFile("no Python package was found in it")
    return [pin if pin.file else pin._replace(file=path) for pin in pins]


def read(paths: Sequence[str], name: str | None = None) -> dict[str, list[Pin]]:
    """The pins of each source.  One that is stated again, as for an extra, is kept once."""
    if name is not None and not name.strip():
        raise Failure("--name is empty")
    sources: dict[str, dict[tuple[object, ...], Pin]] = {}
    for path in paths:
        source = name or path
        if len(os.fsencode(source)) > MAX_SOURCE:
            raise Failure(f"{source}: the name is longer than the limit of {MAX_SOURCE:,} bytes")
        pins = sources.setdefault(source, {})
        for pin in in_file(path):
            pins.setdefault((pin.project, pin.version, pin.specifier, pin.problem), pin)
    return {source: list(pins.values()) for source, pins in sources.items()}
