"""Reading files of pins, whose format is told from their content."""

import os
import pickle
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from tempfile import SpooledTemporaryFile
from typing import Any

from pg_pep440._command import Failure
from pg_pep440._command.files import MB, BadFile, documents, reading
from pg_pep440._command.files.text import read_lines
from pg_pep440._command.output.terminal import progress, say
from pg_pep440._command.records import BATCH, Batch, LeftOut, Named, Pin, Pins
from pg_pep440._command.sources import installed, locks, requirements, sboms, unread
from pg_pep440._command.sources.packages import with_claim

MAX_SOURCE = 1000  # bytes, so that a btree can hold it

NO_PACKAGE = "no Python package was found in it"


def not_empty(found: Iterable[Named]) -> Iterator[Named]:
    """Only a lock can say that there is no package.  Any other file may just have lost them."""
    has_any = False
    for each in found:
        if isinstance(each, Pin) and not has_any:
            has_any = not (each.problem or "").startswith(requirements.NOT_DOWNLOADED)
        yield each
    if not has_any:
        raise BadFile(NO_PACKAGE)


def in_json(document: Any) -> Iterable[Named]:
    match document:
        case {"installed": _}:
            return installed.pip_inspect(document)
        case {"install": _, "pip_version": _} | {"install": [{"metadata": _}, *_]}:
            return installed.pip_report(document)
        case {"bomFormat": "CycloneDX"}:
            return sboms.cyclonedx(document)
        case {"spdxVersion": _}:
            return sboms.spdx(document)
        case {"sbom": {"spdxVersion": _} as inner}:  # as GitHub's API returns it
            return sboms.spdx(inner)
        case [] | [{"name": _, "version": _}, *_]:
            return installed.listed(document)
        case {"packages": [{"channel": _}, *_] as inner}:  # as micromamba lists them
            return installed.listed(inner)
    raise unread.refusal(document, "JSON")


def in_all_json(text: str) -> Iterator[Named]:
    """Several documents may follow each other, and it is enough that one says something."""
    says_something = False
    for document in documents.from_json(text):
        match document:
            case {"_meta": dict()}:
                yield from locks.pipenv(document)
                says_something = True
            case _:
                for each in in_json(document):
                    says_something = True
                    yield each
    if not says_something:
        raise BadFile(NO_PACKAGE)


def in_toml(document: documents.Object) -> Iterable[Named]:
    match document:
        case {"lock-version": _}:
            return locks.pylock(document)
        case {"metadata": {"content-hash": _}}:
            return locks.poetry(document)
        case {"metadata": {"lock_version": _}} | {"root": {"meta_version": _}}:
            return locks.pdm(document)
        case {"version": int(), "requires-python": _} | {
            "package": [{"source": {"registry": _}}, *_]
        }:
            return locks.uv(document)
    raise unread.refusal(document, "TOML")


def in_xml(text: str) -> Iterable[Named]:
    from pg_pep440._command.files.xml_documents import from_xml

    root = from_xml(text)
    if not re.fullmatch(r"(?:https?://cyclonedx\.org/schema/bom/\S+ )?bom", root.tag):
        raise unread.refusal(root.tag, "XML")
    return not_empty(sboms.cyclonedx_xml(root))


def in_lines(path: str, lines: Iterator[str]) -> Iterable[Named]:
    start = [""]
    for line in lines:
        start.append(line)
        if line.strip()[:1] not in ("", "#"):
            break
    first = start[-1]
    start += islice(lines, 500)
    whole = chain(start, lines)
    if documents.is_json(first):
        return in_all_json("".join(whole))
    unread.refuse_text(first, "".join(start))
    if documents.is_toml(first):
        return in_toml(documents.from_toml("".join(whole)))
    if documents.is_xml(first):
        return in_xml("".join(whole))
    return not_empty(requirements.read(path, whole))


def in_file(path: str, left_out: Counter[str]) -> Iterator[Pin]:
    with reading(path):
        for each in in_lines(path, read_lines(path, may_be_pipe=True)):
            if isinstance(each, LeftOut):
                left_out[each.kind] += 1
                continue
            pin = each if each.file else each._replace(file=path)
            yield from with_claim(pin) if pin.problem else (pin,)


def batches(source: str, paths: Iterable[str], left_out: Counter[str]) -> Iterator[Batch]:
    """A pin that is stated again, as for an extra, is kept once."""
    if len(os.fsencode(source)) > MAX_SOURCE:
        raise Failure(f"{source}: the name is longer than the limit of {MAX_SOURCE:,} bytes")
    distinct: dict[tuple[object, ...], Pin] = {}
    for pin in chain.from_iterable(in_file(path, left_out) for path in paths):
        key = pin.project, pin.version, pin.problem
        if len(distinct) == BATCH and key not in distinct:
            yield Batch(source, list(distinct.values()))
            distinct.clear()
        distinct.setdefault(key, pin)
    yield Batch(source, list(distinct.values()))


@contextmanager
def read(paths: Sequence[str], name: str | None = None) -> Iterator[Pins]:
    """All are read first, so that nothing is kept of a bad file.  Very many wait on disk."""
    if name is not None and not name.strip():
        raise Failure("--name is empty")
    sources = {name: paths} if name else {path: [path] for path in paths}
    left_out: dict[str, Counter[str]] = {}
    sizes: list[int] = []
    with SpooledTemporaryFile(MB) as spool:
        with reading("a temporary file"):
            for source, files in progress(sources.items(), "files"):
                offset, kept = spool.tell(), len(sizes)
                left_out[source] = Counter()
                try:
                    for batch in progress(batches(source, files, left_out[source]), "batches"):
                        pickle.dump(batch, spool)
                        sizes.append(len(batch.pins))
                except Failure as failure:
                    say(*failure.args)
                    spool.seek(offset)
                    del sizes[kept:], left_out[source]
            spool.seek(0)
        found = (pickle.load(spool) for _ in sizes)
        yield Pins(sum(sizes), found, left_out, len(sources) - len(left_out))
