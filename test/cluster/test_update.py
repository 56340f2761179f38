"""From the released 1.0 to this version."""

import difflib
import os
import re
import shutil

import pytest
from psycopg import errors
from support import contents, domains, generate
from support.cluster import ROOT, SERVERS, WORK, Cluster, run, shell
from support.upgrade import pg_upgrade

RELEASE_1_0 = "1e47d8a"

# What has no OID in it, of every member and of what operator classes hold.
CATALOG = """
WITH members AS (
    SELECT classid, objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
    WHERE deptype = 'e' AND extname = 'pep440'
    UNION ALL
    SELECT a.tableoid, a.oid FROM pg_amproc a JOIN pg_opfamily f ON f.oid = amprocfamily
    WHERE opfname ~ 'pep440')
SELECT pg_describe_object(classid, objid, 0), obj_description(objid, classid::regclass::text),
       ARRAY(SELECT deptype::text || pg_describe_object(refclassid, refobjid, 0) FROM pg_depend d
             WHERE (d.classid, d.objid) = (m.classid, m.objid) ORDER BY 1),
       (SELECT (proowner, proacl, CASE prokind WHEN 'f' THEN pg_get_functiondef(oid) END)::text
        FROM pg_proc p WHERE (p.tableoid, p.oid) = (classid, objid)),
       (SELECT (aggtransfn, aggfinalfn, aggcombinefn, aggserialfn, aggtranstype::regtype)::text
        FROM pg_aggregate WHERE classid = 'pg_proc'::regclass AND aggfnoid = objid)
FROM members m ORDER BY 1"""


@pytest.fixture(scope="module")
def source_1_0():
    if run("git", "-C", ROOT, "cat-file", "-e", RELEASE_1_0, check=False).returncode != 0:
        pytest.skip("the history of this checkout does not reach version 1.0")
    source = WORK / "source-1.0"
    source.mkdir(exist_ok=True)
    run("git", "-C", ROOT, "archive", "--output", source / "all.tar", RELEASE_1_0)
    run("tar", "-C", source, "-xf", source / "all.tar")
    return source


@pytest.fixture(scope="module")
def replaced(source_1_0):
    """A cluster that 1.0 filled and that now has today's files, and what 1.0 answered."""
    pg_config, prefix = os.environ["PG_CONFIG"], WORK / "server-1.0"
    shutil.rmtree(prefix, ignore_errors=True)
    shell("copy_server", pg_config, prefix)
    shell("install_extension", pg_config, prefix, source_1_0)
    with Cluster(prefix / run(pg_config, "--bindir").stdout.strip().lstrip("/")) as cluster:
        with cluster.connect() as db:
            db.execute("CREATE EXTENSION pep440")
            assert version(db) == "1.0"
            contents.fill(db)
            domains.create(db)
            db.load("old_specifiers", "s pep440_specifier", zip(generate.specifiers(38, 20_000)))
            db.execute("CREATE INDEX ON old_specifiers USING gist (s)")
            answers = answers_of(db)
        cluster.stop()
        staged = SERVERS[0].parents[len(cluster.programs.relative_to(prefix).parts) - 1]
        for option in ("--pkglibdir", "--sharedir"):
            folder = run(pg_config, option).stdout.strip().lstrip("/")
            for file in (staged / folder).rglob("pep440*.*"):
                target = prefix / file.relative_to(staged)
                target.parent.mkdir(exist_ok=True)
                shutil.copy(file, target)
        cluster.start()
        yield cluster, answers


def version(db):
    return db.value("SELECT extversion FROM pg_extension WHERE extname = 'pep440'")


def answers_of(db):
    """With the results that are promised not to change, on spellings made invalid."""
    return contents.snapshot(db) + db.rows("""
        SELECT pep440_suggest(t), pep440_sort_key(t), pep440_legacy_key(t, 'setuptools'),
               pep440_legacy_key(t, 'loose'), pep440_legacy_key(t, 'strict'),
               pep440_legacy_key(t, 'pep386')
        FROM releases, unnest('{"", -final, p1, ubuntu2, " dev", .x}'::text[]) AS suffix,
             concat(spelling, suffix) AS t
        WHERE id < 2000 ORDER BY id, suffix""")


def assert_whole(db, answers):
    assert answers_of(db) == answers
    contents.verify_indexes(db)


def test_a_database_of_1_0(replaced, tmp_path):
    cluster, answers = replaced
    with cluster.connect() as db:
        assert version(db) == "1.0"
        assert_whole(db, answers)
        db.execute("CREATE DATABASE behind TEMPLATE postgres")
        db.execute("ALTER EXTENSION pep440 UPDATE")
        assert version(db) == "1.1"
        assert_whole(db, answers)
        with cluster.new_database() as new:
            assert db.rows(CATALOG) == new.rows(CATALOG)

    with cluster.connect() as db, db.transaction(force_rollback=True):
        db.execute("CREATE CAST (pep440_specifier AS bytea) WITHOUT FUNCTION")
        stored = db.rows("SELECT s::bytea, s::text::pep440_specifier::bytea FROM old_specifiers")
        assert len(stored) == 20_000
        assert all(old == new for old, new in stored)
        db.execute("INSERT INTO old_specifiers TABLE old_specifiers")
        db.set(enable_seqscan="off")
        assert db.value("SELECT count(*) FROM old_specifiers WHERE s @> '1.0'") == db.value(
            "SELECT count(*) FROM old_specifiers WHERE (s @> '1.0') IS TRUE"
        )

    with cluster.connect() as db, db.transaction(force_rollback=True):
        db.execute("INSERT INTO releases SELECT id + 5000, spelling, requires FROM releases")
        contents.verify_indexes(db)
    with cluster.connect() as db:
        domains.fill_and_verify(db)

    for name in ("postgres", "behind"):
        cluster.tool("pg_dump", "-Fc", "--file", tmp_path / name, cluster.conninfo(name))
        with cluster.new_database(extension=False) as db:
            target = cluster.conninfo(db.info.dbname)
            cluster.tool("pg_restore", "--exit-on-error", "--dbname", target, tmp_path / name)
            assert_whole(db, answers)

    with pg_upgrade(cluster) as new:
        with new.connect("behind") as db:
            db.execute("ALTER EXTENSION pep440 UPDATE")
        for name in ("postgres", "behind"):
            with new.connect(name) as db:
                assert_whole(db, answers)
                domains.fill_and_verify(db)


def statements(output):
    """The output, less plans and the rules under column headings."""
    output = re.sub(r"(?ms)^ +QUERY PLAN +$.*?^\(\d+ rows?\)$", "", output)
    return [line.rstrip() for line in output.splitlines()]


# 1.1 gives ">dev" a suggestion, and refuses a line of two megabytes.
CORRECTED = {
    "suggest": ["-  >dev          | (null)", "+  >dev          |"],
    "requirement": [
        *["-  length", "- ---------", "-  2000010", "- (1 row)", "- "],
        *["+ ERROR:  requirement is too long", "+ DETAIL:  The limit is 262144 bytes."],
    ],
}


@pytest.mark.parametrize("installed", ["1.0", "1.1"])
def test_the_regression_scripts_of_1_0(server, source_1_0, installed):
    options = "TEMPLATE template0 ENCODING UTF8 LOCALE 'C'"
    scripts = sorted(source_1_0.glob("sql/*.sql"))
    assert len(scripts) == 18
    with server.new_database(options, extension=False) as db:
        db.execute(f"CREATE EXTENSION pep440 VERSION '{installed}'")
        for script in scripts:
            if (script.stem, installed) == ("catalog", "1.1"):
                continue
            with script.open() as text:
                arguments = ["-X", "--echo-all", "--quiet", server.conninfo(db.info.dbname)]
                printed = server.tool("psql", *arguments, stdin=text, merge=True).stdout
            expected = (source_1_0 / f"expected/{script.stem}.out").read_text()
            changes = difflib.ndiff(statements(expected), statements(printed))
            changes = sorted(line for line in changes if line[0] in "+-")
            assert changes == sorted(CORRECTED.get(script.stem, [])), script.stem


@pytest.mark.parametrize("schema", ["public", '"odd ""schema"""'])
def test_an_owner_gets_the_catalog_of_a_new_installation(owner, schema):
    trap = "LANGUAGE plpgsql AS 'BEGIN RAISE ''trapped''; END'"
    owner.execute(f"""
        CREATE EXTENSION pep440 SCHEMA {schema} VERSION '1.0';
        CREATE FUNCTION {schema}.format(text, text, text) RETURNS text {trap};
        CREATE FUNCTION {schema}.lower(name) RETURNS text {trap};
        CREATE FUNCTION {schema}.sprung(oid, regclass) RETURNS boolean {trap};
        CREATE OPERATOR {schema}.= (LEFTARG = oid, RIGHTARG = regclass, FUNCTION = {schema}.sprung);
        ALTER EXTENSION pep440 UPDATE;
        SET search_path = pg_catalog""")
    updated = owner.rows(CATALOG)
    owner.execute(f"DROP EXTENSION pep440; CREATE EXTENSION pep440 SCHEMA {schema}")
    assert updated == owner.rows(CATALOG)
    assert version(owner) == "1.1"


def test_the_planner_calls_no_stand_in_for_a_function_of_1_1(owner):
    owner.execute("""
        CREATE EXTENSION pep440 VERSION '1.0';
        CREATE FUNCTION pep440_compatible_specifier_try(pep440) RETURNS pep440_specifier
            LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RAISE ''trapped''; END';
        CREATE TABLE t (v pep440 PRIMARY KEY);
        INSERT INTO t VALUES ('1.5');
        SET enable_seqscan = off""")
    query = "SELECT v FROM t WHERE v ~= (SELECT '1.4'::pep440)"
    assert "Index Cond" in owner.plan(query)
    assert owner.column(query) == ["1.5"]
    with pytest.raises(errors.DuplicateFunction):
        owner.execute("ALTER EXTENSION pep440 UPDATE")


def test_the_update_names_what_holds_a_corrected_result(owner):
    owner.execute("""
        CREATE EXTENSION pep440 VERSION '1.0';
        CREATE FUNCTION repair(t text) RETURNS pep440_specifier
            LANGUAGE sql IMMUTABLE AS 'SELECT public.pep440_specifier_suggest(t)';
        CREATE FUNCTION outer_repair(t text) RETURNS text IMMUTABLE RETURN repair(t)::text;
        CREATE TABLE t (
            line text CONSTRAINT readable CHECK ((pep440_requirement_try(line)).name <> ''),
            s pep440_specifier,
            "Fixed" pep440_specifier GENERATED ALWAYS AS (pep440_specifier_suggest(line)) STORED,
            untouched pep440 GENERATED ALWAYS AS (pep440_suggest(line)) STORED,
            plain pep440_specifier DEFAULT pep440_specifier_suggest('1'));
        CREATE INDEX by_operator ON t ((s & '>1'));
        CREATE INDEX by_predicate ON t (s) WHERE (pep440_requirement(line)).url IS NULL;
        CREATE INDEX by_wrapper ON t (outer_repair(line));
        CREATE INDEX by_key ON t (pep440_sort_key(line));
        CREATE VIEW computed AS SELECT s & s FROM t;
        CREATE MATERIALIZED VIEW stored AS SELECT pep440_intersection(s) FROM t""")
    warnings = []
    owner.add_notice_handler(lambda notice: warnings.append(notice.message_primary))
    owner.execute("ALTER EXTENSION pep440 UPDATE")
    assert [text.removesuffix(", which pep440 1.1 corrects") for text in warnings] == [
        "constraint readable on table public.t depends on pep440_requirement_try",
        'generated column "Fixed" of public.t depends on pep440_specifier_suggest',
        "index public.by_operator depends on pep440_specifier_intersect",
        "index public.by_predicate depends on pep440_requirement",
        "index public.by_wrapper depends on pep440_specifier_suggest",
        "materialized view public.stored depends on pep440_specifier_intersect",
    ]
    assert owner.value("SHOW search_path") == '"$user", public'
