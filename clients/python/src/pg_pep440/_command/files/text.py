"""A file's text, however an editor or a shell saved it."""

import codecs
import os
import re

from pg_pep440._command.files import MAX_FILE, MB, BadFile, too_large

# The mark of UTF-32 starts with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
DECLARATION = re.compile(rb"(?:[^\n]*\n)??#[^\n]*?coding[:=][ \t]*([-\w.]+)")


def read_bytes(path: str) -> bytes:
    with open(path, "rb") as file:
        if os.fstat(file.fileno()).st_size > MAX_FILE:
            raise too_large(MAX_FILE)
        pieces: list[bytes] = []
        while piece := file.read(MB):  # A pipe has no size to ask for.
            pieces.append(piece)
            if len(pieces) * MB > MAX_FILE:
                raise too_large(MAX_FILE)
    return b"".join(pieces)


def stated_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    if data[:4:2] == b"\0\0":
        return "utf-16-be"
    if data[1:4:2] == b"\0\0":
        return "utf-16-le"
    declared = DECLARATION.match(data, 0, 1000)
    return declared[1].decode() if declared else None


def decode(data: bytes) -> str:
    """Names and versions are ASCII, so a wrong guess at an 8-bit encoding changes only prose."""
    encoding = None if data.startswith(b'{"') else stated_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise BadFile(f"its encoding, {encoding}, is not known") from None
    except UnicodeError:
        if encoding:
            raise BadFile(f"it is not valid {encoding}, or is cut short") from None
        text = data.decode("cp1252", "replace")
    if "\0" in text:
        raise BadFile("it is not text, or it mixes two encodings")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
