"""pip's requirements format.  Markers are not evaluated, and no variable is expanded."""

import os
import re
import shlex
from collections.abc import Iterable, Iterator
from itertools import chain
from urllib.parse import unquote

from pg_pep440._command.files import MAX_NESTING, BadFile, reading, too_deep
from pg_pep440._command.files.text import read_lines
from pg_pep440._command.output.terminal import say
from pg_pep440._command.records import Pin
from pg_pep440._command.sources.packages import EDITABLE, FROM_URL, FROM_VCS, project_name, quote

NOT_A_REQUIREMENT = "not a requirement"
NOT_DOWNLOADED = "not downloaded"

COMMENT = re.compile(r"(?:^|\s)#")
OPTIONS = re.compile(r"(?:^|\s)-")
NAMED = re.compile(r"([A-Za-z0-9][\w.-]*+)\s*+(?:\[[\w\s,.-]*+\])?\s*+(.*)", re.DOTALL)
SPECIFIER = re.compile(r"\(?\s*+(?:[=!~]=|[<>])")
STRAY = re.compile(r"\s([A-Za-z0-9][\w.-]*+)(?:\[[^\s\]]{,200}\])?\s*+===?\s*+\d\S*")
EGG = re.compile(r"[#&]egg=([\w.-]+)")
VCS = re.compile(r"(?:git|hg|svn|bzr)[+:@]", re.IGNORECASE)
URL = re.compile(r"[a-z][a-z0-9+.-]+://|file:", re.IGNORECASE)
PATH = re.compile(r"\.|[\w${}~:.-]*+[/\\]")
ARCHIVES = (".whl", ".zip", ".tar", ".tgz", ".tbz", ".txz", ".tar.gz", ".tar.bz2", ".tar.xz")
WHOLE_HASH = re.compile(r"--hash[= ]sha256:\w{64}")
NO_END = re.compile(r"(?:\\\n?|sha256:\w{,63})\Z")

# The options that bring in packages.  Like pip, take any unambiguous start of a long one.
OPTION_NAMES = {"-r": "--requirement", "-c": "--constraint", "-e": "--editable"}
SHORTEST = {"--requirement": "--requirem", "--constraint": "--cons", "--editable": "--ed"}


def physical_lines(lines: Iterable[str]) -> Iterator[str]:
    """Only a file with hashes shows where it should have ended."""
    line, has_hashes = "", False
    for line in lines:
        has_hashes = has_hashes or WHOLE_HASH.search(line) is not None
        yield from line.splitlines()
    if has_hashes and NO_END.search(line[-100:]) and not line.lstrip().startswith("#"):
        raise BadFile("it is cut short")
    yield ""  # It ends a last line that is continued.


def logical_lines(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Continued lines are joined first, and then lose their comment."""
    parts: list[str] = []
    for number, line in enumerate(physical_lines(lines), 1):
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


def located(name: str | None, place: str, problem: str | None) -> Iterator[Pin]:
    """A wheel is not opened, so it stays unknown.  But the version that its name claims counts."""
    egg, version = EGG.search(place), None
    problem = problem or (FROM_VCS if VCS.match(place) else FROM_URL)
    project = project_name(name or (egg and egg[1]))
    parts = unquote(re.split(r"[/\\]", re.split(r"[?#\[]", place)[0])[-1]).split("-")
    if problem == FROM_URL and len(parts) in (5, 6) and parts[-1].endswith(".whl"):
        project, version = project or project_name(parts[0]), parts[1]
    yield Pin(project, version, problem=f"{problem}: {quote(place)}")
    if project and version:
        yield Pin(project, version)


def requirement(line: str, problem: str | None = None) -> Iterable[Pin]:
    """From a line without its options."""
    text = line.partition(";")[0].strip()
    named = NAMED.fullmatch(text)
    if named and not named[1].lower().endswith(ARCHIVES) and (project := project_name(named[1])):
        rest = named[2]
        if rest.startswith("@"):
            return located(project, rest[1:].strip(), problem)
        if not problem and (not rest or SPECIFIER.match(rest)):
            return [Pin(project, specifier=rest.strip("()").strip())]
    if problem or URL.match(text) or PATH.match(text) or text.lower().endswith(ARCHIVES):
        return located(None, text, problem)
    return [Pin(None, problem=f"{NOT_A_REQUIREMENT}: {quote(line)}")]


def strays(options: str) -> Iterator[Pin]:
    """pip drops a pin that follows an option, as it does after a backslash too many."""
    if "==" in options and not re.match(r"-e|--ed|-\s", options):
        for word in STRAY.finditer(options):
            yield Pin(project_name(word[1]), problem=f"among options: {quote(word[0].strip())}")


def checked(pins: Iterable[Pin]) -> Iterator[Pin]:
    """Any word is a requirement, so in a file of another kind some lines would pass for one."""
    has_pin, stray = False, None
    for pin in pins:
        has_pin = has_pin or (pin.specifier or "").startswith("==")
        if stray is None and (pin.problem or "").startswith(NOT_A_REQUIREMENT):
            stray = pin
        yield pin
    if stray and not has_pin:
        raise BadFile(f"its format is not known, and line {stray.line} is {stray.problem}")


class Reader:
    """Of one file and those that it includes, each once."""

    def __init__(self) -> None:
        self.done: set[str] = set()
        self.within: list[str] = []

    def read(self, path: str, lines: Iterable[str]) -> Iterator[Pin]:
        self.within.append(os.path.realpath(path))
        for number, line in logical_lines(lines):
            # A line that has a requirement takes no option that matters here.
            words = OPTIONS.split(line, maxsplit=1)[0]
            pins = requirement(words) if words else self.follow(path, number, line)
            for pin in chain(pins, strays(line[len(words) :])):
                yield pin if pin.file else pin._replace(file=path, line=number)
        self.done.add(self.within.pop())

    def follow(self, path: str, number: int, line: str) -> Iterator[Pin]:
        match split_option(line):
            case None if re.match(r"--[a-z]|-[if]", line):
                pass
            case None | (_, ""):
                yield Pin(None, problem=f"{NOT_A_REQUIREMENT}: {quote(line)}")
            case "--editable", _:  # The value may be a whole requirement, with no quotes.
                yield from requirement(re.sub(r"^-(?:e|-ed\w*=?)\s*", "", line), EDITABLE)
            case "--constraint", name:
                say(f"{path}:{number}: the constraints in {quote(name)} are not audited")
            case _, name if URL.match(name) and not name.lower().startswith("file:"):
                yield Pin(None, problem=f"{NOT_DOWNLOADED}: -r {quote(name)}")
            case _, name:
                yield from self.include(path, number, name)

    def include(self, parent: str, number: int, name: str) -> Iterator[Pin]:
        if URL.match(name):
            from urllib.request import url2pathname

            name = url2pathname(re.sub(r"(?i)^file:(?://[^/]*)?", "", name))
        path = os.path.join(os.path.dirname(parent), name.replace("\0", "%00"))
        real = os.path.realpath(path)
        if real in self.within:
            raise BadFile(f"line {number} includes {path}, which makes a cycle")
        if len(self.within) > MAX_NESTING:
            raise too_deep()
        if real not in self.done:
            with reading(f"{parent}:{number}: {path}"):
                yield from checked(self.read(path, read_lines(path)))


def read(path: str, lines: Iterable[str]) -> Iterator[Pin]:
    return checked(Reader().read(path, lines))
