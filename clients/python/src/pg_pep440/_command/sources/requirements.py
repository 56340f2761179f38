"""pip's requirements format.  Markers are not evaluated, and no variable is expanded."""

import os
import re
import shlex
from collections.abc import Iterator
from urllib.parse import urlsplit

from pg_pep440._command.files import MAX_NESTING, BadFile, reading, too_deep
from pg_pep440._command.files.text import decode
from pg_pep440._command.files.trees import read_regular
from pg_pep440._command.output.terminal import say
from pg_pep440._command.records import Pin
from pg_pep440._command.sources.packages import EDITABLE, FROM_URL, FROM_VCS, project_name, quote

NOT_A_REQUIREMENT = "not a requirement"

COMMENT = re.compile(r"(?:^|\s)#")
OPTIONS = re.compile(r"(?:^|\s)-")
NAMED = re.compile(r"([A-Za-z0-9][\w.-]*+)\s*+(?:\[[\w\s,.-]*+\])?\s*+(.*)", re.DOTALL)
SPECIFIER = re.compile(r"\(?\s*+(?:[=!~]=|[<>])")
EGG = re.compile(r"[#&]egg=([\w.-]+)")
VCS = re.compile(r"(?:git|hg|svn|bzr)[+:@]", re.IGNORECASE)
URL = re.compile(r"[a-z][a-z0-9+.-]+://|file:", re.IGNORECASE)
PATH = re.compile(r"\.|[\w${}~:.-]*+[/\\]")
ARCHIVES = (".whl", ".zip", ".tar", ".tgz", ".tbz", ".txz", ".tar.gz", ".tar.bz2", ".tar.xz")
HASH = re.compile(r"--hash[= ]sha256:(\w*)")

# The options that bring in packages.  Like pip, take any unambiguous start of a long one.
OPTION_NAMES = {"-r": "--requirement", "-c": "--constraint", "-e": "--editable"}
SHORTEST = {"--requirement": "--requirem", "--constraint": "--cons", "--editable": "--ed"}


def logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """Continued lines are joined first, and then lose their comment."""
    parts: list[str] = []
    for number, line in enumerate([*text.splitlines(), ""], 1):
        line = line.lstrip("\ufeff")  # from files that were joined
        if line.lstrip().startswith("#"):
            line = ""
        parts.append(line.strip("\\") if line.endswith("\\") else line)
        if not line.endswith("\\"):
            if whole := COMMENT.split("".join(parts), maxsplit=1)[0].strip():
                yield number + 1 - len(parts), whole
            parts.clear()


def split_option(line: str) -> tuple[str, str] | None:
    """The line's -r, -c or -e, by its long name, and the value."""
    try:
        words = shlex.split(line[:10_000], posix=os.name != "nt")
    except ValueError:
        raise BadFile(f"a quotation is not closed: {quote(line)}") from None
    for word, following in zip(words, [*words[1:], ""], strict=True):
        name, _, value = word.partition("=")
        for long, shortest in SHORTEST.items():
            if long.startswith(name) and name.startswith(shortest):
                return long, value or following.strip('"')
        if word[:2] in OPTION_NAMES:
            return OPTION_NAMES[word[:2]], word[2:] or following.strip('"')
    return None


def located(name: str | None, place: str, problem: str | None = None) -> Pin:
    egg = EGG.search(place)
    problem = problem or (FROM_VCS if VCS.match(place) else FROM_URL)
    return Pin(project_name(name or (egg and egg[1])), problem=f"{problem}: {quote(place)}")


def requirement(line: str, problem: str | None = None) -> Pin:
    """From a line without its options."""
    text = line.partition(";")[0].strip()
    named = NAMED.fullmatch(text)
    if named and not named[1].lower().endswith(ARCHIVES) and (project := project_name(named[1])):
        rest = named[2]
        if rest.startswith("@"):
            return located(project, rest[1:].strip(), problem)
        if not problem and (not rest or SPECIFIER.match(rest)):
            return Pin(project, specifier=rest.strip("()").strip())
    if problem or URL.match(text) or PATH.match(text) or text.lower().endswith(ARCHIVES):
        return located(None, text, problem)
    return Pin(None, problem=f"{NOT_A_REQUIREMENT}: {quote(line)}")


def check_end(text: str) -> None:
    """Only a file with hashes shows where it should have ended."""
    hashes = HASH.findall(text)
    stops_in_hash = hashes and text.endswith(hashes[-1]) and len(hashes[-1]) < 64 == len(hashes[0])
    if stops_in_hash or (hashes and text.rstrip().endswith("\\")):
        raise BadFile("it is cut short")


class Reader:
    def __init__(self) -> None:
        self.pins: list[Pin] = []
        self.done: set[str] = set()
        self.within: list[str] = []

    def read(self, path: str, text: str) -> None:
        check_end(text)
        self.within.append(os.path.realpath(path))
        for number, line in logical_lines(text):
            # A line that has a requirement takes no option that matters here.
            words = OPTIONS.split(line, maxsplit=1)[0]
            pin = requirement(words) if words else self.follow(path, number, line)
            if pin:
                self.pins.append(pin._replace(file=path, line=number))
        self.done.add(self.within.pop())

    def follow(self, path: str, number: int, line: str) -> Pin | None:
        match split_option(line):
            case None if re.match(r"--[a-z]|-[if]", line):
                pass
            case None | (_, ""):
                return Pin(None, problem=f"{NOT_A_REQUIREMENT}: {quote(line)}")
            case "--editable", _:  # The value may be a whole requirement, with no quotes.
                return requirement(re.sub(r"^-(?:e|-ed\w*=?)\s*", "", line), EDITABLE)
            case "--constraint", name:
                say(f"{path}:{number}: the constraints in {quote(name)} are not audited")
            case _, name if URL.match(name) and not name.lower().startswith("file:"):
                return Pin(None, problem=f"not downloaded: -r {quote(name)}")
            case _, name:
                self.include(path, number, name)
        return None

    def include(self, parent: str, number: int, name: str) -> None:
        if URL.match(name):
            from urllib.request import url2pathname

            name = url2pathname(urlsplit(name).path)
        path = os.path.join(os.path.dirname(parent), name.replace("\0", "%00"))
        real = os.path.realpath(path)
        if real in self.within:
            raise BadFile(f"line {number} includes {path}, which makes a cycle")
        if len(self.within) > MAX_NESTING:
            raise too_deep()
        if real not in self.done:
            with reading(f"{parent}:{number}: {path}"):
                start = len(self.pins)
                self.read(path, decode(read_regular(path)))
                check_format(self.pins[start:])


def check_format(pins: list[Pin]) -> None:
    """Any word is a requirement, so in a file of another kind some lines would pass for one."""
    if not any(pin.specifier and pin.specifier.startswith("==") for pin in pins):
        for pin in pins:
            if pin.problem and pin.problem.startswith(NOT_A_REQUIREMENT):
                raise BadFile(f"its format is not known, and line {pin.line} is {pin.problem}")


def read(path: str, text: str) -> list[Pin]:
    reader = Reader()
    reader.read(path, text)
    check_format(reader.pins)
    if all(pin.problem and pin.problem.startswith("not downloaded") for pin in reader.pins):
        return []
    return reader.pins
