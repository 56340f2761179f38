"""A file in pip's requirements format, with those that its -r and -c include."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from pg_pep440._command.files import MAX_NESTING, BadFile, reading, too_deep
from pg_pep440._command.files.text import read_lines
from pg_pep440._command.output.terminal import say
from pg_pep440._command.records import BATCH, Named, Pin
from pg_pep440._command.sources.packages import EDITABLE, quote
from pg_pep440._command.sources.requirement_lines import (
    CONSTRAINT,
    MAY_BRING,
    NOT_A_REQUIREMENT,
    OPTIONS,
    URL,
    brought,
    dropped,
    is_marker,
    logical_lines,
    requirement,
    strays,
)

AFTER_A_COMMENT = "after a comment that ends in a backslash, where pip ignores it"
NOT_DOWNLOADED = "not downloaded"


def beside(parent: str, name: str) -> str:
    """The path of an included file.  pip removes ".." before it follows any link."""
    if URL.match(name):
        from urllib.request import url2pathname

        name = url2pathname(re.sub(r"(?i)^file:(?://[^/]*)?", "", name))
    path = os.path.join(os.path.dirname(parent), name.replace("\0", "%00"))
    plain = os.path.normpath(path)
    is_same = os.path.exists(path) and os.path.realpath(path) == os.path.realpath(plain)
    return path if is_same else plain


def identity(path: str) -> tuple[str, str]:
    """A file that is linked from another folder includes that folder's files."""
    return os.path.realpath(path), os.path.realpath(os.path.dirname(path))


class Reader:
    """Of one file and those that it includes, each once.

    A constraint installs nothing, but it decides the version of a requirement that has no pin.  So
    a file of constraints is first searched for -r, and its own lines are read at the end.
    """

    def __init__(self) -> None:
        self.within: list[str] = []
        self.required: set[tuple[str, str]] = set()
        self.constraints: dict[tuple[str, str], tuple[str, str]] = {}  # and what includes it
        self.unpinned: set[str | None] = set()  # Beyond BATCH names, it stands for all.

    def read(self, path: str, lines: Iterable[str], is_constraints: bool) -> Iterator[Named]:
        """Any word is a requirement, so in a file of another kind some lines would pass for one."""
        self.within.append(os.path.realpath(path))
        has_pin, stray = False, None
        for number, line, is_hidden in logical_lines(lines):
            words = OPTIONS.split(line, maxsplit=1)[0]
            options = line[len(words) :]
            found: Iterable[Named] = ()
            if is_hidden:
                if words or MAY_BRING.search(f" {line}"):
                    found = [Pin(None, problem=f"{AFTER_A_COMMENT}: {quote(words or line)}")]
            elif not words:
                found = self.follow(path, number, line)
            elif not is_constraints:
                pin, specifier = requirement(words)
                has_pin = has_pin or (specifier or "").startswith("==")
                found = self.require(pin, specifier, words, options)
            for each in chain(found, strays(options)) if options else found:
                if isinstance(each, Pin):
                    if not each.file:
                        each = Pin(each.project, each.version, each.problem, path, number)
                    elif not each.problem:  # An included file has a pin.
                        has_pin = True
                    if each.problem and not stray and each.problem.startswith(NOT_A_REQUIREMENT):
                        stray = each
                yield each
        if stray and not has_pin and not is_constraints:
            raise BadFile(f"its format is not known, and line {stray.line} is {stray.problem}")
        self.within.pop()

    def require(self, pin: Pin, specifier: str | None, words: str, options: str) -> list[Named]:
        """The pin, and whatever else its line names."""
        found: list[Named] = [pin]
        if specifier is not None:
            if not pin.version and len(self.unpinned) <= BATCH:
                self.unpinned.add(pin.project)
            if (marker := words.partition(";")[2].strip()) and not is_marker(marker):
                found.append(Pin(None, problem=f"not a valid marker: {quote(marker)}"))
        if options and MAY_BRING.search(options):
            with suppress(BadFile):  # It is the rest of a marker.
                found += dropped(brought(options))
        return found

    def follow(self, path: str, number: int, line: str) -> Iterator[Named]:
        options = brought(line)
        match options[:1]:
            case [] if re.match(r"--(?:[a-z ]|$)|-[ifC]", line):
                pass
            case [] | [(_, "")]:
                yield Pin(None, problem=f"{NOT_A_REQUIREMENT}: {quote(line)}")
            case [("-e", value)]:  # It may be a whole requirement, with no quotes.
                whole = re.match(r"-(?:e|-ed\w*=?)\s*([^\"'].*)", line)
                text = OPTIONS.split(whole[1], maxsplit=1)[0] if whole else value
                yield requirement(text, EDITABLE)[0]
            case [(option, name)] if URL.match(name) and not name.lower().startswith("file:"):
                yield Pin(None, problem=f"{NOT_DOWNLOADED}: {option} {quote(name)}")
            case [("-c", name)] if "${" in name:
                yield Pin(None, problem=f"{NOT_DOWNLOADED} or expanded: -c {quote(name)}")
            case [(option, name)]:
                yield from self.include(path, number, beside(path, name), option == "-c")
        yield from dropped(options[1:])

    def include(self, parent: str, number: int, path: str, is_constraints: bool) -> Iterator[Named]:
        file = identity(path)
        if file[0] in self.within:
            raise BadFile(f"line {number} includes {path}, which makes a cycle")
        if len(self.within) > MAX_NESTING:
            raise too_deep()
        if file in self.required or (is_constraints and file in self.constraints):
            return
        if is_constraints:
            self.constraints[file] = path, f"{parent}:{number}"
        else:
            self.required.add(file)
        with reading(f"{parent}:{number}: {path}"):
            yield from self.read(path, read_lines(path), is_constraints)

    def constrained(self, path: str, place: str) -> Iterator[Named]:
        leaves_some_out = False
        with reading(path):
            for number, line, is_hidden in logical_lines(read_lines(path)):
                if not is_hidden and (words := OPTIONS.split(line, maxsplit=1)[0]):
                    pin, _ = requirement(words)
                    is_wanted = pin.project in self.unpinned or len(self.unpinned) > BATCH
                    if pin.version and is_wanted:
                        yield pin._replace(file=path, line=number)
                    else:
                        leaves_some_out = True
                        yield CONSTRAINT
        if leaves_some_out:
            say(f"{place}: the constraints in {quote(path)} are not audited")


def read(path: str, lines: Iterable[str]) -> Iterator[Named]:
    reader = Reader()
    yield from reader.read(path, lines, is_constraints=False)
    for file, (name, place) in reader.constraints.items():
        if file not in reader.required:
            yield from reader.constrained(name, place)
