"""From each released version to this one."""

import difflib
import os
import re
import shutil
from pathlib import Path

import pytest
from psycopg import errors
from support import catalog, contents, domains, generate
from support.cluster import SERVERS, WORK, Cluster, run, shell
from support.releases import CURRENT, RELEASES, source_of
from support.upgrade import pg_upgrade


@pytest.fixture(scope="module", params=RELEASES)
def replaced(request):
    """A cluster that a release filled and that now has today's files, and what it answered."""
    release = request.param
    pg_config, prefix = os.environ["PG_CONFIG"], WORK / f"server-{release}"
    shutil.rmtree(prefix, ignore_errors=True)
    shell("copy_server", pg_config, prefix)
    shell("install_extension", pg_config, prefix, source_of(release))
    with Cluster(prefix / run(pg_config, "--bindir").stdout.strip().lstrip("/")) as cluster:
        with cluster.connect() as db:
            db.execute("CREATE EXTENSION pep440")
            assert version(db) == release
            members = catalog.of(db)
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
        with cluster.new_database(extension=False) as db:
            db.execute(f"CREATE EXTENSION pep440 VERSION '{release}'")
            assert catalog.of(db) == members
        yield release, cluster, answers


def version(db):
    return db.value("SELECT extversion FROM pg_extension WHERE extname = 'pep440'")


def answers_of(db):
    """With the results that are promised not to change, on spellings made invalid."""
    return contents.snapshot(db) + db.rows("""
        SELECT pep440_suggest(t), pep440_sort_key(t), pep440_legacy_key(t, 'setuptools'),
               pep440_legacy_key(t, 'loose'), pep440_legacy_key(t, 'strict'),
               pep440_legacy_key(t, 'pep386')
        FROM releases, unnest('{"", -final, p1, ubuntu2, " dev", .x, %2C1}'::text[]) AS suffix,
             concat(spelling, suffix) AS t
        WHERE id < 2000 ORDER BY id, suffix""")


def assert_whole(db, answers):
    assert answers_of(db) == answers
    contents.verify_indexes(db)


def test_a_database_of_a_release(replaced, tmp_path):
    release, cluster, answers = replaced
    with cluster.connect() as db:
        assert version(db) == release
        assert_whole(db, answers)
        db.execute("CREATE DATABASE behind TEMPLATE postgres")
        db.execute("ALTER EXTENSION pep440 UPDATE")
        assert version(db) == CURRENT
        assert_whole(db, answers)
        with cluster.new_database() as new:
            assert catalog.of(db) == catalog.of(new)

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


SCHEMES = 'HINT:  The schemes are "strict", "loose", "setuptools"'
MORE_SCHEMES = [
    f'- {SCHEMES} and "pep386".',
    f'+ {SCHEMES}, "pep386", "hastings", "labianca" and "callahan".',
]

AS_VERSION = '>=1.0 | 22P02 | Unexpected ">=" at position 1. A version starts with a number. |'
AS_SPECIFIER = (
    '2.18 | 22P02 | Unexpected "2" at position 1.'
    ' A clause starts with ~=, ==, !=, <=, >=, <, > or ===. | Did you mean "==2.18"?'
)
OTHER_TYPE_HINTS = [
    f'- {AS_VERSION} A version looks like "1.4.2", "2.0rc1" or "1!3.1.post2.dev3+local".',
    f"+ {AS_VERSION} This is a specifier, not a version. To match it, write version <@ '>=1.0'.",
    f"- {AS_SPECIFIER}",
    f"+ {AS_SPECIFIER} This is a version, not a specifier."
    " A match is written version <@ specifier.",
]

# 1.1 gives ">dev" a suggestion, and refuses a line of two megabytes.  1.2 has advisories cover
# more, reads a trailing "||", and takes a string for "extras".  1.3 has hints that name <@.
CORRECTED = {
    **{(release, "errors"): OTHER_TYPE_HINTS for release in ("1.0", "1.1", "1.2")},
    ("1.1", "advisories"): [
        "-             r             |           pep440_affected",
        "+             r             |         pep440_affected",
        f"- {'-' * 26}+{'-' * 38}",
        f"+ {'-' * 26}+{'-' * 34}",
        "-  <=1.0 || = 1.0+vendor.1  | {(,1.0],[1.0+vendor.1,1.0+vendor.1]}",
        "+  <=1.0 || = 1.0+vendor.1  | {(,1.0.post0.dev0)}",
        "-  >=0                      | {[0,)}",
        "+  >=0                      | {(,)}",
        """- ERROR:  invalid input syntax for an advisory's range: ">=1.0 || \"""",
        "- DETAIL:  Unexpected end of input at position 10."
        " Expected a version, alone or after <, <=, >, >=, = or !=.",
        '- HINT:  A range looks like ">= 1.0, < 1.2", "<1.2||>=2.0 <2.1"'
        ' or "vers:pypi/>=1.0|<1.2".',
        *["+  pep440_affected", "+ -----------------", "+  {[1.0,)}", "+ (1 row)", "+ "],
    ],
    ("1.1", "markers"): [
        "- ERROR:  invalid marker environment",
        '- DETAIL:  The value of "extras" must be an array of strings.',
        *["+  pep440_marker_matches", "+ " + "-" * 23, "+  t", "+ (1 row)", "+ "],
    ],
    ("1.0", "legacy_keys"): MORE_SCHEMES,
    ("1.1", "legacy_keys"): MORE_SCHEMES,
    ("1.0", "suggest"): ["-  >dev          | (null)", "+  >dev          |"],
    ("1.0", "requirement"): [
        *["-  length", "- ---------", "-  2000010", "- (1 row)", "- "],
        *["+ ERROR:  requirement is too long", "+ DETAIL:  The limit is 262144 bytes."],
    ],
}


@pytest.mark.parametrize("is_updated", [False, True])
@pytest.mark.parametrize("release", RELEASES)
def test_the_regression_scripts_of_a_release(server, release, is_updated):
    options = "TEMPLATE template0 ENCODING UTF8 LOCALE 'C'"
    scripts = sorted(source_of(release).glob("sql/*.sql"))
    assert len(scripts) == len(list(source_of(release).glob("expected/*.out"))) >= 18
    with server.new_database(options, extension=False) as db:
        db.execute(f"CREATE EXTENSION pep440 VERSION '{CURRENT if is_updated else release}'")
        for script in scripts:
            if script.stem == "catalog" and is_updated:
                continue
            with script.open() as text:
                arguments = ["-X", "--echo-all", "--quiet", server.conninfo(db.info.dbname)]
                printed = server.tool("psql", *arguments, stdin=text, merge=True).stdout
            expected = (source_of(release) / f"expected/{script.stem}.out").read_text()
            changes = difflib.ndiff(statements(expected), statements(printed))
            changes = sorted(line for line in changes if line[0] in "+-")
            assert changes == sorted(CORRECTED.get((release, script.stem), [])), script.stem


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("schema", ["public", '"odd ""schema"""'])
def test_an_owner_gets_the_catalog_of_a_new_installation(owner, schema, release):
    trap = "LANGUAGE plpgsql AS 'BEGIN RAISE ''trapped''; END'"
    owner.execute(f"""
        CREATE EXTENSION pep440 SCHEMA {schema} VERSION '{release}';
        CREATE FUNCTION {schema}.format(text, text, text) RETURNS text {trap};
        CREATE FUNCTION {schema}.lower(name) RETURNS text {trap};
        CREATE FUNCTION {schema}.sprung(oid, regclass) RETURNS boolean {trap};
        CREATE OPERATOR {schema}.= (LEFTARG = oid, RIGHTARG = regclass, FUNCTION = {schema}.sprung);
        ALTER EXTENSION pep440 UPDATE;
        SET search_path = pg_catalog""")
    updated = catalog.of(owner)
    owner.execute(f"DROP EXTENSION pep440; CREATE EXTENSION pep440 SCHEMA {schema}")
    assert updated == catalog.of(owner)
    assert version(owner) == CURRENT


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


def test_a_new_installation_is_one_script_that_only_creates(db):
    shared = Path(db.value("SELECT setting FROM pg_config WHERE name = 'SHAREDIR'"))
    script = shared / f"extension/pep440--{CURRENT}.sql"
    commands = set(re.findall(r"(?m)^[A-Z]+\b", script.read_text()))
    assert commands == {"CREATE", "COMMENT", "AS", "DECLARE", "BEGIN", "END"}
    assert version(db) == CURRENT
