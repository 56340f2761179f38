"""Choosing a release for each requirement, beside a loop over packaging."""

from functools import cache, partial

from packaging.version import Version
from support import queries, reference
from support.cluster import Database

from bench import data
from bench.measure import heading, interleave, milliseconds, python_timer, ratio, row

FORMS = {name: f"SELECT {form} FROM requirements q" for name, form in queries.RESOLUTIONS.items()}
FORMS["pep440_best, LATERAL"] = f"SELECT best.* FROM requirements q, LATERAL {queries.BEST} AS best"

# No aggregate can be quicker than counting the same rows.
COUNTING = FORMS["pep440_best"].replace("pep440_best(r.version, q.specifier)", "count(*)")
WORKS = FORMS | {"count(*)": COUNTING}


def load(db: Database) -> tuple[dict[str, list[Version]], list[tuple[str, str]]]:
    """Returns each project's versions, and the requirements."""
    releases, requirements = data.graph()
    projects = queries.load_index(db, releases, requirements)
    db.execute("VACUUM releases")
    return projects, requirements


def run(db: Database) -> None:
    projects, requirements = load(db)

    def loop() -> list[Version | None]:
        return [reference.best(projects.get(name, []), text) for name, text in requirements]

    def cached_loop() -> list[Version | None]:
        best = cache(lambda name, text: reference.best(projects.get(name, []), text))
        return [best(*requirement) for requirement in requirements]

    expected = loop()
    for query in FORMS.values():
        assert [text and Version(text) for text in db.column(f"{query} ORDER BY n")] == expected

    timers = {"packaging": python_timer(loop), "packaging, cached": python_timer(cached_loop)}
    timers |= {name: python_timer(partial(db.rows, query)) for name, query in WORKS.items()}
    times = interleave(timers)
    title = f"Resolving {len(requirements):,} requirements, {len(set(requirements)):,} distinct"
    heading(title, "With", "Time", "Times faster")
    for name in timers:
        row(name, milliseconds(times, name), ratio(times, "packaging", name))
