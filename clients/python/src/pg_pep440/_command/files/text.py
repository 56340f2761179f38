"""A file's text, however an editor or a shell saved it."""

import codecs
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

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


def as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Names and versions are ASCII, so a wrong guess at an 8-bit encoding changes only prose."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


UNSTATED = "utf-8", "pg_pep440.windows"
codecs.register_error(UNSTATED[1], as_windows_1252)


def encoding_of(start: bytes) -> tuple[str, str]:
    """The encoding, and the handler for bytes that are not in it."""
    if start.startswith((b'{"', b"{\n")):  # as thousands of files in a row do
        return UNSTATED
    if start.startswith(b"\x1f\x8b"):
        raise BadFile("it is compressed with gzip: unpack it first")
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding, "strict"
    if start[:4:2] == b"\0\0":
        return "utf-16-be", "strict"
    if start[1:4:2] == b"\0\0":
        return "utf-16-le", "strict"
    if declared := DECLARATION.match(start, 0, 1000):
        return declared[1].decode(), "strict"
    return UNSTATED


def undecodable(encoding: str, error: Exception) -> BadFile:
    if isinstance(error, LookupError):
        return BadFile(f"its encoding, {encoding}, is not known")
    return BadFile(f"it is not valid {encoding}, or is cut short")


def checked(text: str) -> str:
    if "\0" in text:
        raise BadFile("it is not text, or it mixes two encodings")
    return text.lstrip("\ufeff")  # Files that were joined have a mark each.


def decode(data: bytes) -> str:
    encoding, errors = encoding_of(data)
    try:
        return checked(data.decode(encoding, errors)).replace("\r\n", "\n").replace("\r", "\n")
    except (LookupError, UnicodeError) as error:
        raise undecodable(encoding, error) from None


@contextmanager
def opened(path: str, may_be_pipe: bool) -> Iterator[io.BufferedReader]:
    """A pipe that the user did not name might never end."""
    if not may_be_pipe and os.path.exists(path) and not os.path.isfile(path):
        raise BadFile("it is not a regular file")
    is_input = may_be_pipe and path == "-"
    with open(0 if is_input else path, "rb", closefd=not is_input) as file:
        if os.fstat(file.fileno()).st_size > MAX_FILE:
            raise too_large(MAX_FILE)
        yield file


def read_bytes(path: str, may_be_pipe: bool = False) -> bytes:
    pieces: list[bytes] = []
    with opened(path, may_be_pipe) as file:
        while piece := file.read(MB):
            pieces.append(piece)
            if len(pieces) * MB > MAX_FILE:  # A pipe has no size to ask for.
                raise too_large(MAX_FILE)
    return b"".join(pieces)


def read_lines(path: str, may_be_pipe: bool = False) -> Iterator[str]:
    """Each ends in a newline, unless the file does not."""
    with opened(path, may_be_pipe) as file:
        encoding, errors = encoding_of(file.peek())
        room = MAX_FILE
        try:
            with io.TextIOWrapper(file, encoding, errors) as text:
                while line := text.readline(room + 1):
                    if (room := room - len(line)) < 0:
                        raise too_large(MAX_FILE)
                    yield checked(line)
        except (LookupError, UnicodeError) as error:
            raise undecodable(encoding, error) from None
