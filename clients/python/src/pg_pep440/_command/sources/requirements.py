"""pip's requirements format.  Markers are not evaluated, and no variable is expanded."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain

from pg_pep440._command.files import MAX_NESTING, BadFile, reading, too_deep
from pg_pep440._command.files.text import read_lines
from pg_pep440._command.output.terminal import say
from pg_pep440._command.records import BATCH, LeftOut, Named, Pin
from pg_pep440._command.sources import pip_options
from pg_pep440._command.sources.packages import (
    ARCHIVES,
    EDITABLE,
    FROM_URL,
    FROM_VCS,
    in_archive_name,
    project_name,
    quote,
    specified,
)

NOT_A_REQUIREMENT = "not a requirement"
NOT_DOWNLOADED = "not downloaded"
AMONG_OPTIONS = "among options"
AFTER_A_COMMENT = "after a comment that ends in a backslash, where pip ignores it"
CONSTRAINT = LeftOut("constraints")

COMMENT = re.compile(r"(?:^|\s)#")
OPTIONS = re.compile(r"(?:^|\s)-")
NAMED = re.compile(r"([A-Za-z0-9][\w.-]*+)\s*+(?:\[[\w\s,.-]*+\])?\s*+(.*)", re.DOTALL)
SPECIFIER = re.compile(r"\(?\s*+(?:[=!~]=|[<>])")
STRAY = re.compile(r"\s([A-Za-z0-9][\w.-]*+)(?:\[[^\s\]]{,200}\])?\s*+===?\s*+\d\S*")
GLUED = re.compile(r"--hash[= ]\w+:(?:[0-9a-f]{64})?+([\w.\[\],-]*+==\S*)")
EGG = re.compile(r"[#&]egg=([\w.-]+)(?:\[[\w,.-]*\])?(?:==([\w.!+-]+))?")
VCS = re.compile(r"(?:git|hg|svn|bzr)[+:@]", re.IGNORECASE)
URL = re.compile(r"[a-z][a-z0-9+.-]+://|file:", re.IGNORECASE)
PATH = re.compile(r"\.|[\w${}~:.-]*+[/\\]")
WHOLE_HASH = re.compile(r"--hash[= ]sha256:\w{64}")
NO_END = re.compile(r"(?:\\\n?|sha256:\w{,63})\Z")

# The options that bring in packages.  Of those on one line, pip takes the first in this order.
BRINGING = {"--editable": "-e", "--requirement": "-r", "--constraint": "-c"}
MAY_BRING = re.compile(r"""[\s"']-(?:[erc]|-ed|-requirem|-cons)""")


def physical_lines(lines: Iterable[str]) -> Iterator[str]:
    """Only a file with hashes shows where it should have ended."""
    line, has_hashes = "", False
    for line in lines:
        has_hashes = has_hashes or WHOLE_HASH.search(line) is not None
        yield from line.splitlines()
    if has_hashes and NO_END.search(line[-100:]) and not line.lstrip().startswith("#"):
        raise BadFile("it is cut short")
    yield ""  # It ends a last line that is continued.


def logical_lines(lines: Iterable[str]) -> Iterator[tuple[int, str, bool]]:
    """Continued lines are joined first, and then lose their comment.

    So a comment that ends in a backslash hides the next line, from pip but not from uv.  Such a
    line comes with True.
    """
    parts: list[str] = []
    for number, line in enumerate(physical_lines(lines), 1):
        if line.lstrip().startswith("#"):
            line = ""
        parts.append(line.strip("\\") if line.endswith("\\") else line)
        if line.endswith("\\"):
            continue
        whole, *comment = COMMENT.split("".join(parts), maxsplit=1)
        if whole.strip():
            yield number + 1 - len(parts), whole.strip(), False
        start = 0
        for later, part in enumerate(parts if comment else (), number + 1 - len(parts)):
            if start > len(whole) and (hidden := COMMENT.split(part, maxsplit=1)[0].strip()):
                yield later, hidden, True
            start += len(part)
        parts.clear()


def located(name: str | None, place: str, problem: str | None) -> Pin:
    egg, is_checkout = EGG.search(place), VCS.match(place)
    project, version = project_name(name or (egg and egg[1])), egg and egg[2]
    if not (problem or is_checkout or version):
        project, version = in_archive_name(project, place)
    problem = problem or (FROM_VCS if is_checkout else FROM_URL)
    return Pin(project, version, f"{problem}: {quote(place)}")


def requirement(line: str, problem: str | None = None) -> tuple[Pin, str | None]:
    """From a line without its options.  With it comes the specifier, if it is from an index."""
    text = line.partition(";")[0].strip()
    named = NAMED.fullmatch(text)
    if named and not named[1].lower().endswith(ARCHIVES) and (project := project_name(named[1])):
        rest = named[2]
        if rest.startswith("@"):
            return located(project, rest[1:].strip(), problem), None
        if not problem and (not rest or SPECIFIER.match(rest)):
            specifier = rest.strip("()").strip()
            return specified(project, specifier), specifier
    is_archive = (named[1] if named and not named[2] else text).lower().endswith(ARCHIVES)
    if problem or is_archive or URL.match(text) or PATH.match(text):
        return located(None, text, problem), None
    return Pin(None, problem=f"{NOT_A_REQUIREMENT}: {quote(line)}"), None


def strays(options: str) -> Iterator[Pin]:
    """pip drops a pin that follows an option, as it does after a backslash too many."""
    if "==" in options and not re.match(r"-e|--ed|-\s", options):
        for word in STRAY.finditer(options):
            yield Pin(project_name(word[1]), problem=f"{AMONG_OPTIONS}: {quote(word[0].strip())}")
        for word in GLUED.finditer(options):
            yield Pin(None, problem=f"{AMONG_OPTIONS}, joined to a hash: {quote(word[1])}")


@lru_cache(maxsize=1000)
def is_marker(text: str) -> bool:
    """Files that are joined with no newline between them leave a pin at the end of one."""
    from packaging.markers import Marker

    try:
        return len(text) <= 10_000 and bool(Marker(text))
    except (ValueError, RecursionError):
        return False


def brought(options: str) -> list[tuple[str, str]]:
    """The -e, -r and -c among them, the one that pip would take first."""
    found = [each for each in pip_options.parse(options) if each[0] in BRINGING]
    return [(BRINGING[name], value) for name in BRINGING for n, value in found if n == name]


def dropped(options: list[tuple[str, str]]) -> Iterator[Named]:
    for name, value in options:
        problem = f"{AMONG_OPTIONS}, where pip ignores it: {name} {quote(value)}"
        yield CONSTRAINT if name == "-c" else Pin(None, problem=problem)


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
