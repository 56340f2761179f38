"""SQL that names "=" with no place for its schema, in dumps and in postgres_fdw."""

import pytest
from psycopg import errors
from support import pages
from support.cluster import run

USES = {
    "check": "ALTER TABLE t ADD CHECK (a IS DISTINCT FROM b)",
    "nullif": "CREATE VIEW v AS SELECT nullif(a, '0') FROM t",
    "using": "CREATE VIEW v AS SELECT a FROM t JOIN t AS u USING (a)",
    "case": "CREATE VIEW v AS SELECT CASE a WHEN '1' THEN 1 END FROM t",
    "trigger": """CREATE TRIGGER g BEFORE UPDATE ON t FOR EACH ROW
                  WHEN (old.a IS DISTINCT FROM new.a)
                  EXECUTE FUNCTION suppress_redundant_updates_trigger()""",
}

# A row that looks like the line which the recipe rewrites.
LINE = "SELECT pg_catalog.set_config('search_path', '', false);"


def fill(db, schema):
    db.execute(f"CREATE EXTENSION pep440 SCHEMA {schema}; CREATE TABLE t (a pep440, b pep440)")
    db.execute("INSERT INTO t VALUES ('1.0', '2'), ('0', NULL)")
    db.load("notes", "line text", [(LINE,)])


def definitions(server, db):
    dump = server.tool("pg_dump", server.conninfo(db.info.dbname)).stdout
    return [line for line in dump.splitlines() if "restrict " not in line]


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("schema", ["public", "pg_catalog"])
def test_restore(server, schema, use, tmp_path):
    [recipe] = [code for _, code in pages.blocks("docs/formats.md") if "pg_restore" in code]
    with (
        server.new_database(extension=False) as db,
        server.new_database(extension=False) as plainly,
        server.new_database(extension=False) as edited,
    ):
        fill(db, schema)
        db.execute(USES[use])
        dump = tmp_path / "index.dump"
        server.tool("pg_dump", "-Fc", "--file", dump, server.conninfo(db.info.dbname))
        done = server.tool(
            "pg_restore", "--dbname", server.conninfo(plainly.info.dbname), dump, check=False
        )
        if schema == "pg_catalog":
            assert done.returncode == 0
            assert definitions(server, plainly) == definitions(server, db)
            return
        assert "operator does not exist: public.pep440 = public.pep440" in done.stderr
        env = {"PATH": f"{server.programs}:/usr/bin:/bin", "PGHOST": str(server.directory)}
        env |= {"PGUSER": "postgres", "PGDATABASE": edited.info.dbname}
        run("bash", "-o", "pipefail", "-c", recipe, cwd=tmp_path, env=env)
        assert definitions(server, edited) == definitions(server, db)


@pytest.mark.parametrize("schema", ["public", "pg_catalog"])
def test_postgres_fdw(server, schema):
    with server.new_database(extension=False) as db, server.new_database(extension=False) as shard:
        fill(db, schema)
        fill(shard, schema)
        db.execute(f"""
            CREATE EXTENSION postgres_fdw;
            CREATE SERVER s FOREIGN DATA WRAPPER postgres_fdw OPTIONS (
                host '{server.directory}', dbname '{shard.info.dbname}', extensions 'pep440');
            CREATE USER MAPPING FOR CURRENT_USER SERVER s;
            CREATE FOREIGN TABLE far (a pep440, b pep440) SERVER s OPTIONS (table_name 't')""")
        for rest, fails in {
            "WHERE a IS DISTINCT FROM '1'": True,
            "WHERE CASE a WHEN '1' THEN b IS NULL ELSE true END": True,
            "WHERE nullif(a, '1') IS NOT NULL": False,
            "JOIN far AS other USING (a) WHERE a < '1'": False,
            "WHERE (a = '1') IS NOT TRUE": False,
            "WHERE CASE WHEN a = '1' THEN b IS NULL ELSE true END": False,
        }.items():
            query = f"SELECT a FROM far {rest}"
            if fails and schema == "public":
                with pytest.raises(errors.UndefinedFunction):
                    db.execute(query)
            else:
                assert db.column(query) == ["0"], query
