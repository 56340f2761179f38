"""The lines of a requirements file.  Markers are not evaluated, and no variable is expanded."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from pg_pep440._command.files import BadFile
from pg_pep440._command.records import LeftOut, Named, Pin
from pg_pep440._command.sources import pip_options
from pg_pep440._command.sources.packages import (
    ARCHIVES,
    FROM_URL,
    FROM_VCS,
    in_archive_name,
    project_name,
    quote,
    specified,
)

NOT_A_REQUIREMENT = "not a requirement"
AMONG_OPTIONS = "among options"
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
