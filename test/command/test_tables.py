"""The tables as users' data: rights, other sessions, and the life of the database."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from psycopg import errors
from support.cluster import ROOT, wait_until
from support.command import ENVIRONMENT, Command, entry, record, write_lines
from support.editions import EDITIONS, MOVE_UP, PORTABLE

ORM = [("orm", "0.9", "ORM-1", "affected")]
NEW = record("NEW", entry("orm", "introduced 0"))


@pytest.fixture(autouse=True)
def pins(folder):
    Path("pins").write_text("orm==0.9\nsafe==3.0\n")


def test_the_columns_are_those_of_the_docs(cli):
    cli.ok("load-pins", "pins")
    page = (ROOT / "docs/formats.md").read_text()
    for table in ("pep440_advisories", "pep440_pins", "pep440_exceptions"):
        rows = page.partition(f"| `{table}` |")[2].partition("\n\n")[0].splitlines()[2:]
        shown = [
            (name.strip(" `"), kind.strip(" `"))
            for _, names, kind, *_ in (row.split("|") for row in rows)
            for name in names.split(",")
        ]
        query = """SELECT attname, replace(atttypid::regtype::text, ' with time zone', 'tz')
                   FROM pg_attribute WHERE attrelid = %s::regclass AND attnum > 0 ORDER BY attnum"""
        assert shown == cli.db.rows(query, table)


def test_a_load_replaces_one_source(cli):
    Path("other").write_text("web==1\n-e .\n")
    assert cli.ok("load-pins", "pins", "other") == (
        "Loaded 2 packages as pins: 0 unknown.\nLoaded 2 packages as other: 1 unknown.\n"
    )
    cli.ok("load-pins", "pins", "other", "--name", "both")
    cli.ok("load-pins", "pins", "--name", "other")
    cli.error("load-pins", "other", "absent", "--name", "pins")
    assert "give --name" in cli.error("load-pins", "-")
    assert "empty" in cli.error("load-pins", "pins", "--name", "")
    assert "limit of 1,000 bytes" in cli.error("load-pins", "pins", "--name", "é" * 501)
    assert cli.db.rows(
        "SELECT source, array_agg(DISTINCT file), count(*) FROM pep440_pins GROUP BY 1 ORDER BY 1"
    ) == [("both", ["other", "pins"], 4), ("other", ["pins"], 2), ("pins", ["pins"], 2)]


def test_a_load_that_leaves_far_fewer_says_so(cli):
    def load(number):
        records = [NEW | {"id": str(n)} for n in range(number)]
        done = cli("load-advisories", write_lines(Path("new"), records))
        return done.status, done.err.partition("\n")[0]

    assert load(10) == load(5) == (0, "")
    assert load(2) == (0, "pg-pep440: this load left 2 advisories in place of 5")


def test_having_nothing_is_an_error(either, osv):
    assert "load-advisories" in either.error("audit", "pins")
    either.ok("load-advisories", osv)
    assert "no pins" in either.error("audit")
    either.ok("load-pins", "pins")
    either.db.execute("DELETE FROM pep440_pins")
    assert "no pins" in either.error("audit", "--json")
    either.db.execute("DELETE FROM pep440_advisories")
    assert "no advisories" in either.error("audit", "pins", "--json")


def test_rows_that_users_add(either, osv):
    either.ok("load-advisories", osv)
    either.ok("load-pins", "pins")
    either.db.execute("""
        DELETE FROM pep440_pins;
        INSERT INTO pep440_pins (source, project, version)
        VALUES ('a', 'orm', '0.9'), ('b', 'orm', 'x'), ('c', 'orm', NULL),
               ('d', NULL, '1'), ('e', 'e', '1');
        INSERT INTO pep440_advisories (id, project) VALUES ('MINE', 'e')""")
    assert either.findings(keys=("id", "reason")) == [
        ("ORM-1", None),
        (None, "not a valid version"),
        (None, "no exact version"),
        (None, "no project name"),
        ("MINE", "it has not been read"),
    ]
    for name in ("ORM", "web_forms", "orm ", "orm\n", "orm[a]", ""):
        with pytest.raises(errors.CheckViolation):
            either.db.execute("INSERT INTO pep440_pins (source, project) VALUES ('a', %s)", [name])


@pytest.mark.parametrize("edition", EDITIONS)
def test_with_one_schema_and_no_other_right(server, osv, edition):
    role, schema = f"scanner_{edition}", '"100%s o\'mine"'
    with server.new_database(extension=False) as db:
        db.execute(f"""
            CREATE ROLE {role} LOGIN; CREATE SCHEMA {schema};
            GRANT USAGE, CREATE ON SCHEMA {schema} TO {role};
            REVOKE TEMP ON DATABASE {db.info.dbname} FROM PUBLIC;
            ALTER ROLE {role} SET search_path = {schema};
            ALTER ROLE {role} SET DateStyle = German;
            ALTER ROLE {role} SET default_transaction_isolation = serializable;
            CREATE PUBLICATION everything FOR ALL TABLES""")
        if edition == "portable":
            db.execute(f"SET ROLE {role}; SET search_path = {schema}")
        db.execute(EDITIONS[edition])  # The extension goes in public, which is not on the path.
        cli = Command(db, f"user={role}")
        for _ in range(2):
            cli.ok("load-advisories", osv)
            cli.ok("load-pins", "pins")
        db.execute(f"DELETE FROM {schema}.pep440_exceptions")  # The publication allows it.
        assert db.value(f"SELECT count(*) FROM {schema}.pep440_pins") == 2
        reader = Command(db, f"user={role} options=-cdefault_transaction_read_only=on")
        assert reader.findings() == reader.findings("pins") == ORM
        assert "read-only" in reader.error("load-pins", "pins")
        if edition == "extension":
            assert "no schema" in Command(db, "options=-csearch_path=").error("load-pins", "pins")


def test_a_table_that_hides_another(cli, osv):
    cli.db.execute("CREATE SCHEMA team")
    team = Command(cli.db, "options=-csearch_path=team,public")
    assert team.findings("pins") == ORM
    assert "in team will hide one" in team("load-advisories", write_lines(Path("new"), [NEW])).err
    assert (cli.findings("pins"), team.findings("pins")[0][2]) == (ORM, "NEW")
    cli.db.execute("DROP SCHEMA team CASCADE")


def test_they_outlive_the_edition(server, osv):
    with server.new_database(extension=False) as db, server.new_database(extension=False) as copy:
        cli = Command(db)
        db.execute(PORTABLE)
        cli.ok("load-advisories", osv)
        cli.ok("load-pins", "pins")
        report = cli("audit")
        db.execute(MOVE_UP)
        assert cli("audit") == report
        assert cli.findings() == ORM

        dump = server.tool("pg_dump", "--table=pep440_*", server.conninfo(db.info.dbname)).stdout
        server.tool(
            "psql", "-X", "--set=ON_ERROR_STOP=1", server.conninfo(copy.info.dbname), input=dump
        )
        copy.execute("CREATE EXTENSION pep440")
        assert Command(copy)("audit") == report
        for each in (db, copy):
            each.execute("CREATE VIEW mine AS TABLE pep440_advisories")
            Command(each).ok("load-advisories", write_lines(Path("new"), [NEW]))
            assert each.column("SELECT id FROM mine") == ["NEW"]


def test_what_to_do_without_a_current_edition(server, tmp_path, osv):
    with server.new_database(extension=False) as db:
        cli = Command(db)
        for arguments in [("audit", "pins"), ("load-pins", "pins"), ("load-advisories", osv)]:
            assert "Run CREATE EXTENSION pep440 there, or load the portable" in cli.error(
                *arguments
            )
        db.execute("CREATE EXTENSION pep440 VERSION '1.1'")
        assert "ALTER EXTENSION pep440 UPDATE" in cli.error("audit")
        db.execute("DROP EXTENSION pep440; CREATE SCHEMA aside; SET search_path = aside")
        db.execute(PORTABLE)
        assert '"aside": add that to search_path' in cli.error("audit")
        db.execute("DROP FUNCTION pep440_osv_key_ranges")
        assert "older portable" in Command(db, "options=-csearch_path=aside").error("audit")
        assert "--dsn, or with PGHOST" in Command(db, f"host={tmp_path}").error("audit")
        assert "secret" not in Command(db, "password=my secret").error("audit")


def start_load(cli, name):
    """A load that has deleted the old rows and stored new ones, and waits for its second file."""
    os.mkfifo(name)
    first = write_lines(
        Path("first"), [record(str(n), entry("x", versions=["1"])) for n in range(2000)]
    )
    command = cli.process("load-advisories", first, name)
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=ENVIRONMENT, text=True, **streams)


def test_an_audit_during_a_load_and_after_a_killed_one(cli):
    with start_load(cli, "pipe") as load, open("pipe", "w"):
        assert cli.findings("pins") == ORM
        load.kill()
    assert cli.findings("pins") == ORM


def test_a_lost_connection(cli):
    with start_load(cli, "pipe") as load:
        with open("pipe", "w") as pipe:
            cli.db.execute("""SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity
                              WHERE application_name = 'pg-pep440'""")
            pipe.write(json.dumps(NEW | {"id": "OTHER"}))
        message = load.stderr.read()
    assert (load.returncode, message[:11], "Traceback" in message) == (2, "pg-pep440: ", False)
    assert cli.findings("pins") == ORM


@pytest.mark.parametrize("is_first", [True, False])
def test_loads_take_turns(cli, is_first):
    if is_first:
        cli.db.execute("DROP TABLE pep440_advisories")
    waiting = "SELECT EXISTS (SELECT FROM pg_locks WHERE NOT granted)"
    with start_load(cli, "pipe") as first, open("pipe", "w") as pipe:
        command = cli.process("load-advisories", write_lines(Path("new"), [NEW]))
        second = subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.DEVNULL)
        wait_until(lambda: cli.db.value(waiting))
        pipe.write(json.dumps(NEW | {"id": "OTHER"}))
    assert (first.returncode, second.wait()) == (0, 0)
    assert cli.db.column("SELECT id FROM pep440_advisories") == ["NEW"]


def test_an_audit_keeps_the_advisories_that_it_began_with(cli):
    Path("many").write_text("".join(f"orm==0.0.{n}\n" for n in range(3000)) + "web==1\n")
    command = cli.process("audit", "--json", "many")
    with subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True) as audit:
        audit.stdout.readline()  # It now waits on the full pipe.
        cli.ok("load-advisories", write_lines(Path("new"), [NEW]))
        found = [each["id"] for each in json.loads("[" + audit.stdout.read())]
    assert (found.count("ORM-1"), found.count("WEB-1"), audit.returncode) == (3000, 1, 1)
