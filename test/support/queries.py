"""The two ways in docs/recipes.md to resolve a requirement q, and their tables."""

from packaging.version import Version

BEST = """(SELECT pep440_best(r.version, q.specifier) FROM releases r
           WHERE r.project = q.requires AND r.version <@ q.specifier)"""

PROBES = """coalesce(
    (SELECT version FROM releases r
     WHERE r.project = q.requires AND version <@ q.specifier
       AND (pep440_allows_prereleases(q.specifier) OR NOT pep440_is_prerelease(version))
     ORDER BY version DESC LIMIT 1),
    (SELECT version FROM releases r
     WHERE r.project = q.requires AND version <@ q.specifier
     ORDER BY version DESC LIMIT 1))"""

RESOLUTIONS = {"pep440_best": BEST, "ORDER BY ... LIMIT 1": PROBES}


def load_index(db, releases, requirements):
    """Make the tables, and return each project's versions for packaging to choose from."""
    db.load("releases", "project text, version pep440", releases)
    db.load(
        "requirements",
        "n int, requires text, specifier pep440_specifier",
        [(n, *row) for n, row in enumerate(requirements)],
    )
    db.execute("CREATE INDEX ON releases (project, version)")
    projects = {}
    for project, version in releases:
        projects.setdefault(project, []).append(Version(version))
    return projects
