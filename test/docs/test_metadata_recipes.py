"""The recipes of docs/recipes.md and docs/metadata.md on real data, beside the same in Python."""

import functools
import itertools
import json
import re

import pytest
from packaging import tags, utils
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version
from psycopg import errors, sql
from support import pages, recipes, reference, shared, simple_index
from support.cluster import ROOT
from support.environments import ENVIRONMENTS, SYSTEMS, applies, environment
from support.simple_index import File

# Old CPython on Windows, a new one on macOS, and PyPy.
SOME = [ENVIRONMENTS[n] for n in (1, 8, 11)]


@pytest.fixture(scope="module")
def index(module_db):
    """Each project's releases, with their requirements."""
    projects, rows = {}, []
    for record in shared.records("metadata"):
        name, version = canonicalize_name(record["project"]), reference.version(record["version"])
        if version and version not in projects.setdefault(name, {}):
            projects[name][version] = [Requirement(line) for line in record["requires"]]
            rows.append((name, str(version), record["requires"], None))
    recipes.install(module_db)
    recipes.add_releases(module_db, rows)
    return projects


def execute(db, name, *arguments):
    values = sql.SQL(", ").join(map(sql.Literal, arguments))
    return db.rows(sql.SQL("EXECUTE {} ({})").format(sql.Identifier(name), values))


def needs(requirements, environment, extras):
    extras = ["", *extras]
    return [r for r in requirements if applies(r.marker and str(r.marker), environment, extras)]


def latest_releases(index):
    return [(name, reference.best(releases, "")) for name, releases in index.items() if releases]


@pytest.mark.parametrize("extras", [[], ["test", "security", "docs"]], ids=["plain", "extras"])
@pytest.mark.parametrize("environment", SOME, ids=lambda e: e["python_full_version"])
def test_needs_and_dependencies(module_db, index, environment, extras):
    @functools.cache
    def steps(project, version, extras):
        return {
            (name, reference.best(index.get(name, []), str(r.specifier)), tuple(r.extras))
            for r in needs(index[project][version] if version else [], environment, extras)
            for name in [canonicalize_name(r.name)]
        }

    largest = 0
    for project, version in latest_releases(index):
        arguments = project, str(version), json.dumps(environment), extras
        direct = execute(module_db, "needs", *arguments)
        wanted = needs(index[project][version], environment, extras)
        assert len(direct) == len(wanted)
        assert {(name, reference.specifier(text)) for name, text, _ in direct} == {
            (canonicalize_name(r.name), r.specifier) for r in wanted
        }

        seen, new = set(), {(project, version, tuple(extras))}
        while new:
            seen |= new
            new = {found for each in new for found in steps(*each)} - seen
        ours = execute(module_db, "dependencies", *arguments)
        assert {(name, text and Version(text)) for name, text, _ in ours} == {s[:2] for s in seen}
        largest = max(largest, len(ours))
    assert largest > 20


def test_still_needed_by(module_db, index):
    """Any platform is one of those that the data's markers name."""
    platforms = [
        each | {"python_version": "3.12", "python_full_version": "3.12.0"} for each in ENVIRONMENTS
    ]
    platforms += [platforms[0] | {"sys_platform": name} for name in ("cygwin", "java")]
    expected = {}
    for project, version in latest_releases(index):
        for platform in platforms:
            for r in needs(index[project][version], platform, []):
                expected.setdefault(canonicalize_name(r.name), set()).add(project)
    assert len(expected["six"]) > 10
    for name in index:
        ours = {project for (project,) in execute(module_db, "still_needed_by", name)}
        assert ours == expected.get(name, set()), name


def current_requirements(index):
    """Each with its project, and the latest release of what it requires, if that is known."""
    latest = dict(latest_releases(index))
    return [
        (project, r, latest.get(canonicalize_name(r.name)))
        for project, version in latest.items()
        for r in index[project][version]
    ]


def test_outdated_pins(module_db, index):
    def step(pin, latest):
        if latest is None:
            return "unknown"
        return (
            "major"
            if pin.major < latest.major
            else "minor"
            if pin.minor < latest.minor
            else "patch"
        )

    expected = [
        (project, canonicalize_name(r.name), pin, step(pin, latest))
        for project, r, latest in current_requirements(index)
        for clause in r.specifier
        if clause.operator == "==" and (pin := reference.version(clause.version))
        if latest is None or pin < latest
    ]
    ours = module_db.rows(recipes.step("pep440_pin(specifier) AS pin"))
    assert sorted((p, name, Version(pin), step) for p, name, pin, _, step in ours) == sorted(
        expected
    )
    assert {row[-1] for row in expected} >= {"major", "minor", "patch"}


def test_upper_bounds(module_db, index):
    def is_passed(clause, latest):
        bound = Version(clause.version.removesuffix(".*"))
        caps = clause.operator in ("<", "<=", "==", "~=")
        return caps and latest >= bound and not clause.contains(latest, prereleases=True)

    expected = [
        (project, str(r))
        for project, r, latest in current_requirements(index)
        if latest and any(is_passed(clause, latest) for clause in r.specifier)
    ]
    ours = module_db.rows(recipes.step("pep440_upper_bound"))
    assert sorted((project, str(Requirement(line))) for project, line, _ in ours) == sorted(
        expected
    )
    assert len(expected) > 20


def test_conflicts(module_db, index):
    """The machines are each system with each Python, and have every extra."""
    pythons = ["2.6.9", "2.7.18", *(f"3.{minor}.0" for minor in range(10))]
    machines = [
        environment(*each) for each in itertools.product(pythons, SYSTEMS, ["CPython", "PyPy"])
    ]

    @functools.cache
    def where(marker):
        extras = ["", *re.findall(r'extra == "([^"]+)"', marker or "")]
        return {n for n, machine in enumerate(machines) if applies(marker, machine, extras)}

    clashes = {True: set(), False: set()}
    asked = sorted(current_requirements(index), key=lambda each: canonicalize_name(each[1].name))
    for name, group in itertools.groupby(asked, lambda each: canonicalize_name(each[1].name)):
        for (p, a, _), (q, b, _) in itertools.combinations(group, 2):
            if (a.specifier & b.specifier).is_unsatisfiable():
                meet = where(reference.printed(a.marker)) & where(reference.printed(b.marker))
                clashes[bool(meet)].add((name, frozenset([(p, a.specifier), (q, b.specifier)])))

    ours = {
        (name, frozenset([(p, reference.specifier(a)), (q, reference.specifier(b))]))
        for name, first, a, second, b in module_db.rows(recipes.step("pep440_markers_overlap"))
        for p, q in itertools.product(first, second)
    }
    assert ours == clashes[True] != set()
    assert clashes[False] - ours, "no markers kept two requirements apart"


@pytest.fixture(scope="module")
def files(server):
    """A database with the real file names, and each release's files with their tags and builds."""
    projects = {}
    for filename in sorted(set(shared.text("data/filenames.txt").split())):
        if filename.endswith(".whl"):
            name, version, build, its_tags = utils.parse_wheel_filename(filename)
        elif filename.endswith(".tar.gz") and ".linux-" not in filename:
            (name, version), build, its_tags = utils.parse_sdist_filename(filename), (), None
        else:
            continue
        projects.setdefault(name, {}).setdefault(version, []).append((filename, its_tags, build))
    with server.new_database() as db:
        recipes.install(db)
        for name, releases in projects.items():
            listed = [File(file[0], "") for each in releases.values() for file in each]
            db.execute("CALL load_page(%s)", [simple_index.json_page(name, listed)])
        yield db, projects


def alpine(python):
    platforms = ["linux_x86_64", *(f"musllinux_1_{minor}_x86_64" for minor in (2, 1, 0))]
    name = "cp{}{}".format(*python)
    return [
        *tags.cpython_tags(python, [name], platforms),
        *tags.compatible_tags(python, name, platforms),
    ]


def test_the_best_file_of_each_release(files):
    db, projects = files
    places = {tag: -place for place, tag in enumerate(alpine((3, 11)))}

    def ranked(listed):
        for filename, its_tags, build in listed:
            if its_tags is None:
                yield (0,), filename
            yield from (((1, places[t], build), filename) for t in its_tags or () if t in places)

    ours = db.rows("""
        SELECT DISTINCT ON (project, c.version) project, c.version, filename
        FROM latest,
             pip_candidates(project, '3.11.2', pep440_tags('3.11', 'musllinux_1_2_x86_64')) c
        ORDER BY project, c.version, preference""")
    assert len(ours) > 500
    assert {(name, Version(text)): filename for name, text, filename in ours} == {
        (name, version): max(ranked(listed))[1]
        for name, releases in projects.items()
        for version, listed in releases.items()
        if any(ranked(listed))
    }


def test_projects_without_a_wheel(files):
    db, projects = files
    supported = set(alpine((3, 13)))
    expected = {
        (name, version)
        for name, version in latest_releases(projects)
        if not any(supported & (its_tags or set()) for _, its_tags, _ in projects[name][version])
    }
    assert 50 < len(expected) < len(projects) - 50
    ours = execute(db, "without_wheel", "3.13.1", "musllinux_1_2_x86_64")
    assert {(name, Version(version)) for name, version, _ in ours} == expected


@pytest.fixture
def empty(server):
    with server.new_database() as db:
        recipes.install(db)
        yield db


def test_loading_a_page_again(empty):
    def load(*files):
        empty.execute("CALL load_page(%s)", [json.dumps({"name": "My.App", "files": files})])
        return empty.rows("SELECT version, yanked, requires_python FROM releases ORDER BY 1")

    def file(name, **keys):
        return {"filename": f"my_app-{name}"} | {k.replace("_", "-"): v for k, v in keys.items()}

    first = [
        file("1.zip", yanked="why"),
        file("1.0-py3-none-any.whl", yanked=False),
        file("2.zip", yanked=True, requires_python=">=3.6.*"),
        *[file("3.zip", yanked="", requires_python=">=3.9")] * 2,
        file("4.win32.exe"),
    ]
    assert [row[1:] for row in load(*first)] == [(False, ""), (True, ""), (False, ">=3.9")]
    empty.execute("UPDATE releases SET requires_dist = '{six}'")
    assert [row[1:] for row in load(file("2.zip"))] == [(True, ""), (False, ""), (True, ">=3.9")]
    assert empty.column("SELECT requires_dist FROM releases") == [["six"]] * 3

    for page in [{"name": "my-app"}, {"files": []}, {"name": "my-app", "files": [{"url": "a"}]}]:
        with pytest.raises((errors.DataError, errors.IntegrityError)):
            empty.execute("CALL load_page(%s)", [json.dumps(page)])
    assert empty.column("SELECT filename FROM files") == ["my_app-2.zip"]


def test_no_answer_reads_as_all_clear(empty):
    """For a name as it is typed, a release that is unknown, a URL and a line beyond repair."""
    with pytest.raises(errors.CheckViolation):
        empty.execute("INSERT INTO releases VALUES ('Django', '5')")
    lines = ["Six<=20.1.*", "web @ file:///web-0.1.zip"]
    recipes.add_releases(empty, [("my-app", "0.9", None, None), ("my-app", "1", lines, None)])

    def answers(name):
        return [execute(empty, name, "My_App", v, "{}", "{}") for v in ("1", "0.9", "9")]

    not_known = [(None, None, "(not known)")]
    assert answers("needs") == [
        [("six", None, lines[0]), ("web", None, lines[1])],
        *[not_known] * 2,
    ]
    assert answers("dependencies") == [
        [("my-app", "1", True), ("six", None, False), ("web", None, False)],
        [("my-app", "0.9", False)],
        [("my-app", None, False)],
    ]
    assert execute(empty, "still_needed_by", "SIX") == [("my-app",)]
    assert len(execute(empty, "needs", "my-app", "1", None, "{}")) == 2
    assert execute(empty, "without_wheel", "3.13.1", "win32") == [("my-app", "1", False)]

    # A page brings a release without its requirements.
    page = simple_index.json_page("my-app", [File(f"my_app-{n}.zip", "") for n in (1, 2)])
    empty.execute("CALL load_page(%s)", [page])
    assert execute(empty, "still_needed_by", "six") == [("my-app",)]
    unseen = empty.rows(recipes.step("EXCEPT TABLE latest_known"))
    assert set(unseen) == {("my-app", "2", None), *(("my-app", "1", line) for line in lines)}


def test_releases_have_one_schema():
    """But for a table that is still to be moved from text to the type."""
    found = {
        columns
        for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
        for _, code in pages.blocks(path)
        for columns in re.findall(
            r"CREATE TABLE (?:IF NOT EXISTS )?releases \((.*?)(?:, PRIM|\))", code
        )
        if "version pep440" in columns
    }
    assert found == {"project text, version pep440"}
