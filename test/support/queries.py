"""The two ways in docs/recipes.md to resolve a requirement q."""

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
