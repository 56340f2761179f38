"""What the readers share: a package's name and version, and why it cannot be audited."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from urllib.parse import unquote

from packaging.specifiers import Specifier, SpecifierSet
from packaging.utils import InvalidName, canonicalize_name
from packaging.version import Version

from pg_pep440._command.records import LeftOut, Pin

MAX_NAME = 1000
MAX_SPECIFIER = 16384  # as in the database

EXACT = ("==", "===")

EDITABLE = "editable"
FROM_VCS = "from version control"
FROM_FOLDER = "from a local folder"
FROM_URL = "from a URL or a path"
FROM_CONDA = "from conda, whose names are not PyPI's"

OWN = LeftOut("the project itself")

TARS = (".tar", ".tar.gz", ".tar.bz2", ".tar.xz", ".tar.lz", ".tar.lzma")
ARCHIVES = (".whl", ".zip", ".tgz", ".tbz", ".txz", ".tlz", *TARS)

SECRETS = re.compile(r"(?<=://)[^/\s]*@|\?[^\s#]*")


def project_name(name: object) -> str | None:
    return normalized(name) if isinstance(name, str) and len(name) <= MAX_NAME else None


@lru_cache(maxsize=2000)
def normalized(name: str) -> str | None:
    try:
        return canonicalize_name(name.strip(), validate=True)
    except InvalidName:
        return None


def quote(text: object) -> str:
    """For a reason.  A URL's password or token is kept out of reports and tables."""
    shown = SECRETS.sub("", str(text)[:10_000])
    return shown if len(shown) <= 120 else shown[:117] + "..."


def package(name: object, version: object, problem: str | None = None) -> Pin:
    """From a document, where a value may have any type."""
    project = project_name(name)
    if project is None:
        problem = "no project name" if name is None else f"not a valid name: {quote(name)}"
    if isinstance(version, str):
        return Pin(project, version.strip() or None, problem=problem)
    if version is not None:  # The number 1.10 has become 1.1.
        problem = problem or "the version is not a string"
    return Pin(project, problem=problem)


def as_version(text: str) -> Version | None:
    try:
        return Version(text) if len(text) <= MAX_NAME else None
    except ValueError:
        return None


def pinned(specifier: str) -> str | None:
    """The version of pep440_pin, but as it is written.  One clause pins even an invalid one."""
    if specifier and "," not in specifier:
        only = Specifier(specifier)
        return only.version if only.operator in EXACT and "*" not in only.version else None
    clauses = SpecifierSet(specifier)
    named = [each.version for each in clauses if each.operator in EXACT]
    admitted = clauses.filter(filter(as_version, dict.fromkeys(named)), prereleases=True)
    return max(admitted, key=Version, default=None)


def specified(project: str | None, specifier: str) -> Pin:
    problem = "not a valid specifier"
    if len(specifier) <= MAX_SPECIFIER:
        try:
            if version := pinned(specifier):
                return Pin(project, version)
            problem = "no exact version"
        except ValueError:
            with suppress(ValueError):  # After === any word is a version, which is then judged.
                if (
                    specifier[:2] == "=="
                    and "," not in specifier
                    and (v := pinned(f"={specifier}"))
                ):
                    return Pin(project, v)
    return Pin(project, problem=f"{problem}: {specifier[:120]}" if specifier else problem)


def in_archive_name(project: str | None, place: str) -> tuple[str | None, str | None]:
    """The project, unless it is known, and the version that a wheel or a source archive claims."""
    name = unquote(re.split(r"[/\\]", re.split(r"[?#\[]", place, maxsplit=1)[0])[-1])
    ending = next((each for each in ARCHIVES if name.lower().endswith(each)), None)
    if ending is None or len(name) > MAX_NAME:
        return project, None
    parts = name[: -len(ending)].split("-")
    if ending == ".whl":
        if len(parts) in (5, 6):
            return project or project_name(parts[0]), parts[1]
        return project, None

    # Both halves may have dashes.  A forge names an archive by its tag alone.
    splits = [(project_name("-".join(parts[:n])), "-".join(parts[n:])) for n in range(len(parts))]
    for claimed, version in sorted(splits, key=lambda split: not project or split[0] != project):
        # A number alone could be a commit.
        is_sure = claimed is not None and project in (None, claimed)
        if (is_sure or (project and "." in version)) and as_version(version):
            return project or claimed, version
    return project, None


def with_claim(pin: Pin) -> Iterator[Pin]:
    """An archive or a checkout is not opened, so it stays unknown.  But its version counts too."""
    yield pin
    if pin.project and pin.version and (pin.problem or "").startswith((FROM_VCS, FROM_URL)):
        yield pin._replace(problem=None)


def at(place: object, pin: Pin) -> Pin:
    """A package that states no version, with the one in the name of its archive."""
    if pin.version is None and pin.project and pin.problem in (None, FROM_URL):
        _, version = in_archive_name(pin.project, str(place))
        if version:
            return pin._replace(version=version, problem=FROM_URL)
    return pin
