"""The portable edition beside the extension, on a text column with a stored key."""

from support import editions
from support.cluster import Database

from bench import data, portable_edition
from bench.candidates import THREE_CLAUSES
from bench.measure import heading, interleave, milliseconds, ratio, row, sql_timer

# The schema of each edition.
SCHEMAS = ("public", "portable")

DISCARD = "OFFSET 1000000000"
WORKS = {
    "Making a key": "SELECT count({s}.pep440_sort_key(version)) FROM spellings",
    "ORDER BY key": f"SELECT version FROM {{s}}.keyed ORDER BY key {DISCARD}",
    "The greatest release of each project": f"""
        SELECT (SELECT version FROM {{s}}.keyed k WHERE k.project = q.project
                ORDER BY key DESC LIMIT 1) FROM asked q {DISCARD}""",
    "The latest, stable if there is one": f"""
        SELECT DISTINCT ON (project) project, version FROM {{s}}.keyed
        ORDER BY project, {{s}}.pep440_key_is_prerelease(key), key DESC {DISCARD}""",
    "Matching a literal": f"""
        SELECT count(*) FROM {{s}}.keyed WHERE {{s}}.pep440_key_matches(key, '{THREE_CLAUSES}')""",
    "The best match of another table's specifier": f"""
        SELECT (SELECT version FROM {{s}}.keyed k
                WHERE k.project = q.project AND {{s}}.pep440_key_matches(key, q.specifier)
                ORDER BY key DESC LIMIT 1) FROM asked q {DISCARD}""",
}


def load(db: Database, size: int) -> int:
    editions.add_portable(db)
    releases = data.releases()
    db.load("spellings", "project text, version text", releases)
    rows = data.scaled(releases, size)
    db.load("copies", "project text, version text", rows)
    for s in SCHEMAS:
        db.execute(f"""
            CREATE TABLE {s}.keyed AS SELECT *, {s}.pep440_sort_key(version) AS key FROM copies;
            CREATE INDEX ON {s}.keyed (project, key)""")
    assert not db.rows("TABLE public.keyed EXCEPT ALL TABLE portable.keyed")
    db.execute("""
        CREATE TABLE asked AS
        SELECT project, '>=' || pep440_base(min(version::pep440)) AS specifier
        FROM copies GROUP BY project""")
    db.execute("VACUUM (FREEZE, ANALYZE) spellings, public.keyed, portable.keyed, asked")
    return len(rows)


def range_reads(db: Database) -> None:
    """Rows that the index gives a match, beside those that it holds for the project."""
    project = db.value("SELECT mode() WITHIN GROUP (ORDER BY project) FROM copies")
    held = db.value("SELECT count(*) FROM copies WHERE project = %s", project)
    [base] = db.column(
        """SELECT pep440_series(percentile_disc(0.5) WITHIN GROUP (ORDER BY version::pep440), 3)
           FROM copies WHERE project = %s""",
        project,
    )
    db.load("one", "project text, specifier text", [(project, f"~={base}")])
    heading(
        f"Rows read of a project's {held}", "The specifier is", "Matches", "Extension", "Portable"
    )
    match = (
        "SELECT version FROM {s}.keyed k WHERE k.project = {} AND {s}.pep440_key_matches(key, {})"
    )
    forms = {
        "A literal": lambda s: match.format(f"'{project}'", f"'~={base}'", s=s),
        "A parameter": lambda s: f"EXECUTE in_{s}('~={base}')",
        "A column": lambda s: (
            f"SELECT ARRAY({match.format('q.project', 'q.specifier', s=s)}) FROM one q"
        ),
    }
    for s in SCHEMAS:
        db.execute(f"PREPARE in_{s} (text) AS " + match.format(f"'{project}'", "$1", s=s))
    for name, form in forms.items():
        read = []
        for s in SCHEMAS:
            with db.transaction(force_rollback=True):
                db.execute("SET LOCAL plan_cache_mode = force_generic_plan")
                plan = db.analyze(form(s))
            while "Index Name" not in plan:
                plan = plan["Plans"][0]
            read.append(plan["Actual Rows"] + plan.get("Rows Removed by Filter", 0))
        row(name, len(db.rows(forms["A literal"]("public"))), *read)


def growth(db: Database) -> None:
    """Sixteen times the input should take no more than sixteen times as long."""
    calls = {
        "A version's numbers": ("pep440_sort_key('1' || repeat('.1', n))", 31),
        "A local label": ("pep440_sort_key('1+a' || repeat('.1', n))", 31),
        "An invalid version": ("pep440_sort_key(repeat('x1', n))", 31),
        "A specifier's clauses": ("pep440_key_matches('', repeat('!=1.1,', n))", 160),
    }
    heading("The portable edition: time over that for 1/16 of the input", "Input", "Ratio")
    for name, (call, least) in calls.items():
        query = f"SELECT count(portable.{call}) FROM unnest(array_fill({{}}, '{{{{20}}}}')) AS n"
        times = interleave({str(f): sql_timer(db, query.format(least * f)) for f in (1, 16)})
        row(name, ratio(times, "16", "1"))


def run(db: Database, size: int) -> None:
    heading(f"Text columns, {load(db, size):,} rows", "Work", "Extension", "Portable over that")
    for name, query in WORKS.items():
        times = interleave({s: sql_timer(db, query.format(s=s)) for s in SCHEMAS})
        row(name, milliseconds(times, "public"), ratio(times, "portable", "public"))
    range_reads(db)
    growth(db)
    portable_edition.run(db)
