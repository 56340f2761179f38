"""Reading files of pins, whose format is told from their content."""

import os
import pickle
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import Any

from pg_pep440._command import Failure
from pg_pep440._command.files import MB, BadFile, documents, reading
from pg_pep440._command.files.text import read_lines
from pg_pep440._command.output.terminal import progress
from pg_pep440._command.records import BATCH, Batch, Pin, Pins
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


def in_lines(path: str, lines: Iterator[str]) -> Iterable[Pin]:
    start = [""]
    for line in lines:
        start.append(line)
        if line.strip()[:1] not in ("", "#"):
            break
    whole = chain(start, lines)
    if documents.is_json(start[-1]):
        return chain.from_iterable(map(in_json, documents.from_json("".join(whole))))
    if documents.is_toml(start[-1]):
        return in_toml(documents.from_toml("".join(whole)))
    if start[-1].startswith("<?xml"):
        raise BadFile("it is XML, and an SBOM must be in JSON")
    return requirements.read(path, whole)


def in_file(path: str) -> Iterator[Pin]:
    with reading(path):
        has_any = False
        for pin in in_lines(path, read_lines(path, may_be_pipe=True)):
            has_any = has_any or not (pin.problem or "").startswith(requirements.NOT_DOWNLOADED)
            yield pin if pin.file else pin._replace(file=path)
        if not has_any:
            raise BadFile("no Python package was found in it")


def batches(source: str, paths: Iterable[str]) -> Iterator[Batch]:
    """A pin that is stated again, as for an extra, is kept once."""
    if len(os.fsencode(source)) > MAX_SOURCE:
        raise Failure(f"{source}: the name is longer than the limit of {MAX_SOURCE:,} bytes")
    distinct: dict[tuple[object, ...], Pin] = {}
    for pin in chain.from_iterable(map(in_file, paths)):
        key = pin.project, pin.version, pin.specifier, pin.problem
        if len(distinct) == BATCH and key not in distinct:
            yield Batch(source, list(distinct.values()))
            distinct.clear()
        distinct.setdefault(key, pin)
    yield Batch(source, list(distinct.values()))


@contextmanager
def read(paths: Sequence[str], name: str | None = None) -> Iterator[Pins]:
    """All are read first, so that a bad file leaves no half report.  Very many wait on disk."""
    if name is not None and not name.strip():
        raise Failure("--name is empty")
    sources = {name: paths} if name else {path: [path] for path in paths}
    with SpooledTemporaryFile(MB) as spool:
        sizes = []
        with reading("a temporary file"):
            found = chain.from_iterable(batches(*each) for each in sources.items())
            for batch in progress(found, "batches"):
                pickle.dump(batch, spool)
                sizes.append(len(batch.pins))
            spool.seek(0)
        yield Pins(sum(sizes), (pickle.load(spool) for _ in sizes))
