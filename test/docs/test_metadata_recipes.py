"""The queries of docs/metadata.md on real data, beside the same questions in Python."""

import functools
import json
import sys

import pytest
from packaging import tags, utils
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version
from psycopg import errors, sql
from support import pages, reference, shared
from support.cluster import run
from support.environments import ENVIRONMENTS, applies

PAGE = "docs/metadata.md"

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
    columns = "project text, version pep440, requires_dist text[], provides_extra text[]"
    module_db.load("releases", f"{columns}, PRIMARY KEY (project, version)", rows)
    module_db.execute(pages.step(PAGE, "CREATE FUNCTION active_extras"))
    module_db.execute(pages.step(PAGE, "CREATE TABLE requirements") + "ANALYZE")
    for name in ("needs", "dependencies", "still_needed_by"):
        module_db.execute(pages.step(PAGE, f"PREPARE {name}"))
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
        assert {(name, text and Version(text)) for name, text in ours} == {s[:2] for s in seen}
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
        ours = {project for project, _ in execute(module_db, "still_needed_by", name)}
        assert ours == expected.get(name, set()), name


def test_best_files(db):
    shown = run(sys.executable, "-m", "pip", "debug", "--verbose").stdout
    places = {
        tags.Tag(*line.strip().split("-")): -place
        for place, line in enumerate(shown.split("Compatible tags")[1].splitlines()[1:])
    }
    uploads, ranked = [], {}
    for filename in sorted(set(shared.text("data/filenames.txt").split())):
        if filename.endswith(".whl"):
            name, version, build, its_tags = utils.parse_wheel_filename(filename)
            rank = max(((1, places[tag], build) for tag in its_tags if tag in places), default=None)
        elif filename.endswith(".tar.gz") and ".linux-" not in filename:
            (name, version), rank = utils.parse_sdist_filename(filename), (0,)
        else:
            continue
        uploads.append((name, filename))
        if rank and rank >= ranked.setdefault(name, {}).get(version, [()])[0]:
            ranked[name][version] = rank, filename

    db.execute(pages.step(PAGE, "CREATE TABLE files") + pages.step(PAGE, "PREPARE best_files"))
    db.cursor().executemany("INSERT INTO files VALUES (%s, %s)", uploads)
    wanted = "{" + ",".join(map(str, places)) + "}"
    assert len(ranked) > 500
    for name, best in ranked.items():
        rows = execute(db, "best_files", name, "3.11.2", wanted)
        assert {Version(text): file for text, file in rows} == {v: f for v, (_, f) in best.items()}


def test_no_answer_reads_as_all_clear(server):
    """For a name as it is typed, a release that is missing, a URL and a line beyond repair."""
    with server.new_database() as db:
        db.execute(pages.step(PAGE, "CREATE TABLE releases"))
        with pytest.raises(errors.CheckViolation):
            db.execute("INSERT INTO releases VALUES ('Django', '5')")
        lines = ["Six<=20.1.*", "web @ file:///web-0.1.zip"]
        db.execute("INSERT INTO releases VALUES ('my-app', '1', %s)", [lines])
        for words in ("TABLE requirements", "FUNCTION active_extras"):
            db.execute(pages.step(PAGE, words))
        for name in ("needs", "dependencies", "still_needed_by"):
            db.execute(pages.step(PAGE, f"PREPARE {name}"))

        present, missing = ("My_App", "1", "{}", "{}"), ("My_App", "9", "{}", "{}")
        unknown = [("six", None), ("web", None)]
        assert execute(db, "needs", *present) == [("six", None, lines[0]), ("web", None, lines[1])]
        assert execute(db, "needs", *missing) == [(None, None, "(no such release)")]
        assert execute(db, "dependencies", *present) == [("my-app", "1"), *unknown]
        assert execute(db, "dependencies", *missing) == [("my-app", None)]
        assert ("my-app", "1") in execute(db, "still_needed_by", "SIX")
