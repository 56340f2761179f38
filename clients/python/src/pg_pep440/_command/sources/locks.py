"""pylock.toml, and the locks of uv, Poetry, PDM and Pipenv: every group, for every platform."""

from collections.abc import Iterator

from pg_pep440._command.files import BadFile
from pg_pep440._command.files.documents import Object, member, members
from pg_pep440._command.records import Pin
from pg_pep440._command.sources.packages import EDITABLE, FROM_FOLDER, FROM_URL, FROM_VCS, package

SYSTEMS = {"git", "hg", "svn", "bzr"}


def is_own(path: object) -> bool:
    return path in (".", "./", ".\\", "", "file:///${PROJECT_ROOT}/")


def pylock(lock: Object) -> Iterator[Pin]:
    from packaging.pylock import Pylock, PylockValidationError

    # The library would refuse the whole lock for one package with an invalid version.
    try:
        Pylock.from_dict(lock | {"packages": []})
    except PylockValidationError as error:
        raise BadFile(f"it is not a valid pylock.toml: {error}") from None
    packages = members(lock, "packages")
    has_files = [
        bool(p.keys() & {"vcs", "directory", "archive", "sdist", "wheels"}) for p in packages
    ]
    if any(has_files) and not has_files[-1]:
        raise BadFile("it is cut short: its last package has nothing to install")

    for each in packages:
        folder = member(each, "directory")
        problem = FROM_VCS if "vcs" in each else FROM_FOLDER if "directory" in each else None
        if not is_own(folder.get("path")):
            yield package(
                each.get("name"),
                each.get("version"),
                EDITABLE if folder.get("editable") else problem,
            )


def uv(lock: Object) -> Iterator[Pin]:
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
    if has_files and not has_root and "manifest" not in lock:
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
        if not (kind and (is_own(source[kind]) or str(each.get("name")) in own)):
            yield package(each.get("name"), each.get("version"), problems.get(kind))


def uv_dependencies(parent: Object) -> Iterator[str]:
    lists = [members(parent, "dependencies")]
    for groups in (member(parent, "optional-dependencies"), member(parent, "dev-dependencies")):
        lists += [members(groups, name) for name in groups]
    return (str(each.get("name")) for dependencies in lists for each in dependencies)


def poetry(lock: Object) -> Iterator[Pin]:
    for each in members(lock, "package"):
        source = member(each, "source")
        kind, problem = str(source.get("type")), None
        if kind in SYSTEMS:
            problem = FROM_VCS
        elif kind == "directory":
            if is_own(source.get("url")):
                continue
            problem = EDITABLE if each.get("develop") else FROM_FOLDER
        yield package(each.get("name"), each.get("version"), problem)


def origin(entry: Object) -> str | None:
    """Why an entry of PDM or Pipenv is not a release."""
    if entry.keys() & SYSTEMS:
        return FROM_VCS
    if entry.get("editable"):
        return EDITABLE
    place = str(entry.get("path") or entry.get("file") or entry.get("url") or "")
    if place and not (entry.get("version") and is_archive(place)):
        return FROM_URL
    return None


def is_archive(place: str) -> bool:
    return place.startswith(("http:", "https:")) or place.endswith((".whl", ".zip", ".tar.gz"))


def pdm(lock: Object) -> Iterator[Pin]:
    for each in members(lock, "package"):
        if not is_own(each.get("path")):
            yield package(each.get("name"), each.get("version"), origin(each))


def pipenv(lock: Object) -> Iterator[Pin]:
    for category in (member(lock, name) for name in lock if name != "_meta"):
        for name in category:
            entry = member(category, name)
            if is_own(entry.get("path", entry.get("file"))):
                continue
            pin = package(name, entry.get("version"), origin(entry))
            if pin.version and not pin.version[0].isdigit():
                pin = pin._replace(version=None, specifier=pin.version)
            yield pin
