"""pylock.toml, and the locks of uv, Poetry, PDM and Pipenv: every group, for every platform.

A lock may have no package.  Each reader refuses one that shows signs of having lost them.
"""

from collections.abc import Iterator

from pg_pep440._command.files import BadFile
from pg_pep440._command.files.documents import Object, member, members
from pg_pep440._command.records import Named
from pg_pep440._command.sources.packages import (
    EDITABLE,
    FROM_FOLDER,
    FROM_URL,
    FROM_VCS,
    OWN,
    at,
    package,
    specified,
)

SYSTEMS = {"git", "hg", "svn", "bzr"}
HERE = (".", "./", ".\\", "", "file:///${PROJECT_ROOT}/")


def is_own(path: object, holder: Object) -> bool:
    return path in HERE and holder.get("subdirectory", "") in HERE


def pylock(lock: Object) -> Iterator[Named]:
    from packaging.pylock import Pylock, PylockValidationError

    # The library would refuse the whole lock for one package with an invalid version.
    try:
        Pylock.from_dict(lock | {"packages": []})
    except PylockValidationError as error:
        raise BadFile(f"it is not a valid pylock.toml: {error}") from None
    if "packages" not in lock:
        raise BadFile('it is cut short: it has no "packages"')
    packages = members(lock, "packages")
    has_files = [
        bool(p.keys() & {"vcs", "directory", "archive", "sdist", "wheels"}) for p in packages
    ]
    if any(has_files) and not has_files[-1]:
        raise BadFile("it is cut short: its last package has nothing to install")

    for each in packages:
        folder = member(each, "directory")
        problem = FROM_VCS if "vcs" in each else FROM_FOLDER if "directory" in each else None
        if is_own(folder.get("path"), folder):
            yield OWN
            continue
        problem = EDITABLE if folder.get("editable") else problem
        pin = package(each.get("name"), each.get("version"), problem)
        if pin.version is None:
            for file in (member(each, "archive"), member(each, "sdist"), *members(each, "wheels")):
                pin = at(file.get("name") or file.get("url") or file.get("path"), pin)
        yield pin


def uv(lock: Object) -> Iterator[Named]:
    if lock.get("version") != 1:
        raise BadFile("only version 1 of uv.lock can be read")
    packages = members(lock, "package")
    names = {str(each.get("name")) for each in packages}
    workspace = member(lock, "manifest").get("members")
    own = set(map(str, workspace)) if isinstance(workspace, list) else set()
    needed = own | {name for each in packages for name in uv_dependencies(each)}
    if needed - names:
        raise BadFile(f"it is cut short: it lacks the package {min(needed - names)}")
    # A project's lock has that project, which need not come first.  A script's has a manifest.
    has_root = any(member(each, "source").keys() & {"editable", "virtual"} for each in packages)
    has_files = any(each.keys() & {"sdist", "wheels"} for each in packages)
    if (has_files or not packages) and not has_root and "manifest" not in lock:
        raise BadFile("it is cut short: it lacks the project that it locks")

    problems = {
        "git": FROM_VCS,
        "editable": EDITABLE,
        "directory": FROM_FOLDER,
        "virtual": FROM_FOLDER,
    }
    for each in packages:
        source = member(each, "source")
        kind = next((kind for kind in problems if kind in source), "")
        if not source and "source" in packages[0]:
            raise BadFile("it is cut short: a package has no source")
        if kind and (is_own(source[kind], source) or str(each.get("name")) in own):
            yield OWN
        else:
            yield package(each.get("name"), each.get("version"), problems.get(kind))


def uv_dependencies(parent: Object) -> Iterator[str]:
    lists = [members(parent, "dependencies")]
    for groups in (member(parent, "optional-dependencies"), member(parent, "dev-dependencies")):
        lists += [members(groups, name) for name in groups]
    return (str(each.get("name")) for dependencies in lists for each in dependencies)


def poetry(lock: Object) -> Iterator[Named]:
    if "package" not in lock:
        raise BadFile('it is cut short: it has no "package"')
    for each in members(lock, "package"):
        source = member(each, "source")
        kind, problem = str(source.get("type")), None
        if kind in SYSTEMS:
            problem = FROM_VCS
        elif kind == "directory":
            if is_own(source.get("url"), source):
                yield OWN
                continue
            problem = EDITABLE if each.get("develop") else FROM_FOLDER
        yield package(each.get("name"), each.get("version"), problem)


def place_of(entry: Object) -> str:
    return str(entry.get("path") or entry.get("file") or entry.get("url") or "")


def origin(entry: Object) -> str | None:
    """Why an entry of PDM or Pipenv is not a release."""
    if entry.keys() & SYSTEMS:
        return FROM_VCS
    if entry.get("editable"):
        return EDITABLE
    place = place_of(entry)
    if place and not (entry.get("version") and is_archive(place)):
        return FROM_URL
    return None


def is_archive(place: str) -> bool:
    return place.startswith(("http:", "https:")) or place.endswith((".whl", ".zip", ".tar.gz"))


def pdm(lock: Object) -> Iterator[Named]:
    # Early locks end with one of these tables, and later ones start with their metadata.
    if not (lock.keys() & {"package", "root"} or "files" in member(lock, "metadata")):
        raise BadFile('it is cut short: it has no "package"')
    for each in members(lock, "package"):
        pin = at(place_of(each), package(each.get("name"), each.get("version"), origin(each)))
        yield OWN if is_own(each.get("path"), each) else pin


def pipenv(lock: Object) -> Iterator[Named]:
    if len(lock) == 1:
        raise BadFile('it has nothing but "_meta"')
    for category in (member(lock, name) for name in lock if name != "_meta"):
        for name in category:
            entry = member(category, name)
            pin = package(name, entry.get("version"), origin(entry))
            if pin.version and not pin.version[0].isdigit():
                named = specified(pin.project, pin.version)
                pin = named._replace(problem=pin.problem or named.problem)
            is_own_project = is_own(entry.get("path", entry.get("file")), entry)
            yield OWN if is_own_project else at(place_of(entry), pin)
