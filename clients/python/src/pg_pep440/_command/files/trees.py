"""The files in a folder or a zip, less the hidden ones."""

import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from pg_pep440._command.files import MAX_FILE, MAX_UNPACKED, BadFile, reading, too_large
from pg_pep440._command.files.text import read_bytes

# What zipfile lets through from a damaged archive.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)


class File(NamedTuple):
    name: str
    read: Callable[[], bytes]


def is_hidden(name: str) -> bool:
    return name == "__MACOSX" or (name.startswith(".") and name not in (".", ".."))


def in_folder(folder: str, endings: tuple[str, ...]) -> Iterator[File]:
    pending, seen = [folder], set()
    while pending:
        folder = pending.pop()
        if (real := os.path.realpath(folder)) in seen:  # Links may lead in a circle.
            continue
        seen.add(real)
        with reading(folder):
            names = sorted(os.listdir(folder))
        for path in (os.path.join(folder, name) for name in names if not is_hidden(name)):
            if os.path.isdir(path):
                pending.append(path)
            elif path.lower().endswith(endings):
                yield File(path, partial(read_bytes, path))


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\3\4", b"PK\5\6"))


def in_zip(name: str, data: bytes, endings: tuple[str, ...]) -> list[File]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except DAMAGE:
        raise BadFile("the zip is damaged, or is cut short") from None
    wanted = [
        each
        for each in archive.infolist()
        if each.filename.lower().endswith(endings)
        and not any(map(is_hidden, each.filename.split("/")))
    ]
    for each in wanted:
        if each.file_size > MAX_FILE:
            raise too_large(MAX_FILE, f"unpacked, {each.filename} is")
    if sum(each.file_size for each in wanted) > MAX_UNPACKED:
        raise too_large(MAX_UNPACKED, "unpacked, it is")
    return [File(f"{name}: {each.filename}", partial(unpack, archive, each)) for each in wanted]


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # Only with these does zipfile stop at the size that the archive states.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise BadFile("it is not compressed with deflate: unpack the zip, and load the folder")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except DAMAGE as error:
        raise BadFile(f"it cannot be unpacked: {error}") from None
