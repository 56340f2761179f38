"""Queries whose time is a matter of their plan: the latest release, rival indexes, slow forms."""

import statistics

from support.cluster import Cluster, Database

from bench import data
from bench.measure import ROUNDS, heading, interleave, milliseconds, ratio, row, sql_timer

LATEST = "(project, version pep440_latest_ops DESC)"
EACH = "SELECT sum((SELECT count(*) FROM releases WHERE project = requires AND {})) FROM {}"
GUARDED = "SELECT count(version) FROM floors LEFT JOIN releases ON project = requires AND {}"
BEST = """SELECT count((SELECT pep440_best(version, specifier) FROM releases
                        WHERE project = requires {})) FROM pins"""
COUNT = "SELECT count(*) FROM releases WHERE {}"
RANGES = "'{[4.2.1,4.2.5), [4.2.7,4.2.9)}'::pep440multirange"

# An index for both, the slow form and the one to write instead.
SLOW_FORMS = {
    "<@ ANY": (
        "(version)",
        COUNT.format("version <@ ANY ('{==4.2.*, ==7.1}'::pep440_specifier[])"),
        COUNT.format("version <@ '==4.2.*' OR version <@ '==7.1'"),
    ),
    "A multirange": (
        "(version)",
        COUNT.format(f"{RANGES} @> version"),
        COUNT.format(f"""{RANGES} @> version AND version
            BETWEEN coalesce(lower({RANGES}), pep440_lower_bound(''))
                AND coalesce(upper({RANGES}), pep440_upper_bound(''))"""),
    ),
    "pep440_major": (
        "(version)",
        COUNT.format("pep440_major(version) = 7"),
        COUNT.format("version <@ '==7.*'"),
    ),
    "DISTINCT ON": (
        LATEST,
        """SELECT count(version) FROM (SELECT DISTINCT ON (project) * FROM releases
           ORDER BY project, pep440_is_prerelease(version), version DESC) AS latest""",
        """SELECT count(version) FROM (SELECT DISTINCT ON (project) * FROM releases
           WHERE version IS NOT NULL ORDER BY project, version USING ~>~) AS latest""",
    ),
    "pep440_best, for pins": (
        "(project, version)",
        BEST.format(""),
        BEST.format("AND version <@ specifier"),
    ),
    "A guard beside ~=": (
        "(project, version)",
        GUARDED.format("ok AND version ~= floor"),
        GUARDED.format("version ~= CASE WHEN ok THEN floor END"),
    ),
}


def compare(db: Database, name: str, query: str, base: str) -> None:
    assert db.rows(query) == db.rows(base)
    times = interleave({"query": sql_timer(db, query), "base": sql_timer(db, base)})
    row(name, milliseconds(times, "base"), ratio(times, "query", "base"))


def load(db: Database, size: int) -> None:
    """The requirements name the projects of the first copy."""
    releases, requirements = data.graph()
    db.execute("DROP TABLE IF EXISTS releases, requirements, pins, floors")
    db.load("releases", "project text, version pep440", data.scaled(releases, size))
    for table, rows in {
        "requirements": requirements,
        "pins": [(project, f"=={version}") for project, version in releases],
    }.items():
        named = [(f"{project}-0", text) for project, text in rows]
        db.load(table, "requires text, specifier pep440_specifier", named)
    db.execute("""
        CREATE TABLE floors AS
        SELECT requires, floor, cardinality(pep440_release(floor)) > 1 AS ok
        FROM requirements, pep440_public(pep440_lower_bound(specifier)) AS floor""")
    db.execute("VACUUM (FREEZE, ANALYZE)")


def joins(db: Database) -> None:
    heading("Joins by name and match", "With", "Rows", "Estimate over that", "Planning")
    for table in ("requirements", "pins"):
        query = f"SELECT FROM {table} JOIN releases ON project = requires AND version <@ specifier"
        plan = db.analyze(query)
        explain = f"EXPLAIN (SUMMARY, FORMAT JSON) {query}"
        planning = statistics.median(db.value(explain)[0]["Planning Time"] for _ in range(ROUNDS))
        rows = plan["Actual Rows"]
        row(table, f"{rows:,}", plan["Plan Rows"] / rows, f"{planning:.2f} ms")


def rivals(db: Database) -> None:
    count = db.value("SELECT count(*) FROM releases")
    title = f"An index on each column, {count:,} releases"
    heading(title, "Match", "As a filter", "Time over that")
    with db.transaction(force_rollback=True):
        db.execute("""
            ALTER TABLE releases ADD key bytea
                GENERATED ALWAYS AS (pep440_sort_key(version::text)) STORED;
            ALTER TABLE requirements ADD text text GENERATED ALWAYS AS (specifier::text) STORED;
            DELETE FROM floors WHERE NOT ok;
            CREATE INDEX ON releases (project); CREATE INDEX ON releases (version);
            CREATE INDEX ON releases (key); ANALYZE""")
        for match, table in [
            ("version <@ specifier", "requirements"),
            ("pep440_key_matches(key, text)", "requirements"),
            ("version ~= floor", "floors"),
            ("version <@ specifier", "pins"),
        ]:
            some = f"{table} TABLESAMPLE BERNOULLI (5) REPEATABLE (1)"
            forms = (EACH.format(form, some) for form in (match, f"({match}) IS TRUE"))
            compare(db, f"{match}, for {table}", *forms)


def slow_forms(db: Database) -> None:
    heading("Slow forms", "Form", "The fast one", "Time over that")
    for name, (index, slow, fast) in SLOW_FORMS.items():
        db.execute(f"CREATE INDEX i ON releases {index}")
        compare(db, name, slow, fast)
        db.execute("DROP INDEX i")


def building(db: Database) -> None:
    heading("Building an index with pep440_latest_ops", "On", "The default class", "Time over that")
    for columns in ("project, version", "version"):
        build = f"CREATE INDEX ON releases ({columns}"
        timers = {
            "default": sql_timer(db, f"{build})"),
            "latest": sql_timer(db, f"{build} pep440_latest_ops DESC)"),
        }
        times = interleave(timers)
        row(columns, milliseconds(times, "default"), ratio(times, "latest", "default"))


def probing(cluster: Cluster, db: Database) -> None:
    db.execute("""INSERT INTO releases SELECT 'nightly', '4.2'::pep440 UNION ALL
                  SELECT 'nightly', ('5.0.dev' || n)::pep440 FROM generate_series(1, 20000) AS n""")
    db.execute("VACUUM ANALYZE releases")
    heading("The latest of 20,001 releases, in a new session", "Index", "Buffers")
    for index in ("(project, version)", LATEST):
        db.execute(f"CREATE INDEX ON releases {index}")
        with cluster.connect(db.info.dbname) as new:
            query = "SELECT pep440_latest(version) FROM releases WHERE project = 'nightly'"
            row(index, new.buffers(query))


def skew(db: Database, size: int) -> None:
    """Most projects have a few releases, and half of the rows are of a hundred projects."""
    for table, n_distinct in {"sampled": 0, "told": -0.17}.items():
        db.execute(f"""
            CREATE TABLE {table} (project text, version pep440, PRIMARY KEY (project, version));
            INSERT INTO {table}
            SELECT CASE WHEN n % 2 = 0 THEN 'large' || n % 200 ELSE 'small' || n / 6 END,
                   (n / 100 || '.' || n % 100)::pep440
            FROM generate_series(1, {size}) AS n ORDER BY hashint4(n);
            ALTER TABLE {table} ALTER project SET (n_distinct = {n_distinct})""")
        db.execute(f"VACUUM (FREEZE, ANALYZE) {table}")
    query = """SELECT count(latest) FROM (SELECT project, pep440_latest(version) AS latest
                                          FROM {} GROUP BY project ORDER BY project) AS each"""
    heading("GROUP BY project on skewed data", "Statistics", "With n_distinct", "Time over that")
    compare(db, "As sampled", query.format("sampled"), query.format("told"))


def run(cluster: Cluster, db: Database, size: int) -> None:
    db.set(work_mem="4MB")
    load(db, 0)
    joins(db)
    rivals(db)
    load(db, size)
    rivals(db)
    slow_forms(db)
    building(db)
    probing(cluster, db)
    skew(db, size)
