"""How the recipes of docs/recipes.md and docs/metadata.md grow with their input."""

import json
from collections import defaultdict
from collections.abc import Iterator

from packaging.utils import canonicalize_name
from support import recipes, reference, shared
from support.cluster import Database

from bench import data
from bench.measure import heading, interleave, milliseconds, ratio, row, sql_timer

TIMES = 10

MACHINE = "pep440_environment('3.8.2', 'manylinux_2_28_x86_64')"
TAGS = "pep440_tags('3.13', 'manylinux_2_28_x86_64')"
LOAD = "DO 'DECLARE p jsonb; BEGIN FOR p IN TABLE pages LOOP CALL load_page(p); END LOOP; END'"

# The copies of a project require what it does, so the popular projects grow more so.
SHAPES = {"once": (1, 1), "projects": (TIMES, 1), "releases": (1, TIMES)}


def on_requirements() -> dict[str, str]:
    return {
        "Splitting the lines": "REFRESH MATERIALIZED VIEW requirements",
        "The latest release": "SELECT count(version) FROM latest",
        "The latest for a Python": recipes.step("requires_python @> '3.7", " AND project = 'web'"),
        "The best release, by the aggregate": counted(
            recipes.step(
                "LATERAL (SELECT pep440_best", "WHERE requires = 'web' ORDER BY project, line"
            )
        ),
        "The best release, by probes": "SELECT count(best) FROM resolved",
        "What is not seen": recipes.step("EXCEPT TABLE"),
        "Outdated pins": recipes.step("AS pin"),
        "Upper bounds": recipes.step("pep440_upper_bound"),
        "Conflicts": recipes.step("pep440_markers_overlap"),
        "What all allow": recipes.step("pep440_simplify"),
        "needs": f"EXECUTE needs('pandas', '1.0.0', {MACHINE}, '{{test}}')",
        "dependencies": f"EXECUTE dependencies('pandas', '1.0.0', {MACHINE}, '{{test}}')",
        "still_needed_by": "EXECUTE still_needed_by('six')",
    }


def on_files() -> dict[str, str]:
    return {
        "load_page": LOAD,
        "pip_candidates": f"""SELECT count(filename) FROM pages,
            pip_candidates(page ->> 'name', '3.13.1', {TAGS}) WHERE preference = 1""",
        "Which Pythons": recipes.step("AS python\n").replace("web==4.2", "numpy"),
        "No wheel": "EXECUTE without_wheel('3.13.1', 'musllinux_1_2_x86_64')",
    }


def counted(query: str) -> str:
    return f"SELECT count(q) FROM ({query.strip().removesuffix(';')}) AS q"


def copies(name: str, version: str, shape: str) -> Iterator[tuple[str, str]]:
    """A copy of a release is a local build of it, which meets the same specifiers."""
    projects, releases = SHAPES[shape]
    for n in range(projects):
        for build in range(releases):
            mark = "." if "+" in version else "+"
            yield name + f"x{n}" * (n > 0), version + f"{mark}{build}" * (build > 0)


def add_releases(db: Database, shape: str) -> None:
    releases = {}
    for record in shared.records("metadata"):
        if reference.version(record["version"]):
            for name, text in copies(
                canonicalize_name(record["project"]), record["version"], shape
            ):
                releases[name, reference.version(text)] = name, text, record["requires"], None
    recipes.add_releases(db, releases.values())


def add_files(db: Database, shape: str) -> None:
    files = defaultdict(list)
    for filename in data.filenames():
        if filename.endswith(".whl"):
            project, version, rest = filename.split("-", 2)
            for name, text in copies(project, version, shape):
                files[canonicalize_name(name)].append({"filename": f"{name}-{text}-{rest}"})
    db.load(
        "pages", "page jsonb", ([json.dumps({"name": n, "files": f})] for n, f in files.items())
    )
    db.execute("TRUNCATE releases")
    db.execute(LOAD)


def run(db: Database) -> None:
    if not data.IS_REAL:
        print("\nThe growth of the recipes is skipped: it needs the real data.")
        return
    heading(f"Recipes, at {TIMES} times the", "Recipe", "Time at first", "Projects", "Releases")
    sessions = {shape: type(db).connect(db.info.dsn, autocommit=True) for shape in SHAPES}
    for shape, session in sessions.items():
        session.execute(f"CREATE SCHEMA {shape}; SET search_path = {shape}, public; SET jit = off")
        recipes.install(session)

    for fill, work in [(add_releases, on_requirements()), (add_files, on_files())]:
        for shape, session in sessions.items():
            fill(session, shape)
            session.execute("VACUUM ANALYZE releases, requirements, files")
        for name, query in work.items():
            times = interleave({shape: sql_timer(db, query) for shape, db in sessions.items()})
            growth = [ratio(times, shape, "once") for shape in ("projects", "releases")]
            row(name, milliseconds(times, "once"), *growth)
            for session in sessions.values():
                session.execute("VACUUM releases, files")
    for session in sessions.values():
        session.close()
