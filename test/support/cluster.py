"""Throwaway clusters, made by tools/cluster.sh in the directory that it cleans up."""

import os
import re
import subprocess
import time
import uuid
from pathlib import Path

import psycopg

ROOT = Path(__file__).resolve().parents[2]
WORK = Path(os.environ["PEP440_WORK"])

# The programs of each server that has the extension, the system's first.
SERVERS = [Path(line) for line in os.environ["PEP440_SERVERS"].splitlines()]


def run(*command, check=True, merge=False, **options):
    done = subprocess.run(
        [str(word) for word in command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT if merge else subprocess.PIPE,
        text=True,
        errors="replace",
        check=False,
        **options,
    )
    assert not check or done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return done


def shell(function, *arguments, **options):
    """Call a function of tools/cluster.sh."""
    script = 'source "$0"; "$@"'
    return run("bash", "-c", script, ROOT / "tools/cluster.sh", function, *arguments, **options)


def major_version(programs):
    return int(re.search(r"\d+", run(programs / "postgres", "--version").stdout)[0])


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)


class Database(psycopg.Connection):
    """A connection.  Values of the extension's types come back as text."""

    def rows(self, query, *parameters):
        return self.execute(query, parameters or None).fetchall()

    def column(self, query, *parameters):
        return [row[0] for row in self.rows(query, *parameters)]

    def value(self, query, *parameters):
        [(value,)] = self.rows(query, *parameters)
        return value

    def each(self, expressions, texts):
        """Evaluate the expressions for each text, which they know as t."""
        rows = self.rows(
            f"SELECT {expressions} FROM unnest(%s::text[]) WITH ORDINALITY u (t, n) ORDER BY n",
            list(texts),
        )
        return [row[0] if len(row) == 1 else row for row in rows]

    def load(self, table, columns, rows):
        self.execute(f"CREATE TABLE {table} ({columns})")
        with self.cursor().copy(f"COPY {table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        self.execute(f"ANALYZE {table}")

    def set(self, **settings):
        for name, value in settings.items():
            self.execute("SELECT set_config(%s, %s, false)", [name, str(value)])

    def plan(self, query, options="COSTS OFF"):
        return "\n".join(self.column(f"EXPLAIN ({options}) {query}"))

    def analyze(self, query):
        return self.value(f"EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) {query}")[0]["Plan"]

    def buffers(self, query):
        plan = self.analyze(query)
        return plan["Shared Hit Blocks"] + plan["Shared Read Blocks"]

    def index_buffers(self, query):
        """For a query whose first leaf is a bitmap index scan."""
        plan = self.analyze(query)
        while "Plans" in plan:
            plan = plan["Plans"][0]
        assert plan["Node Type"] == "Bitmap Index Scan"
        return plan["Shared Hit Blocks"] + plan["Shared Read Blocks"]


class Cluster:
    def __init__(self, programs, **settings):
        self.programs = programs
        self.directory = WORK / f"c{uuid.uuid4().hex[:8]}"
        self.settings = settings
        self.port = settings.get("port", 5432)

    def __enter__(self):
        self.init()
        self.start()
        return self

    def __exit__(self, *_):
        self.stop("immediate")
        run("rm", "-rf", self.directory)

    def init(self, *options):
        shell("init_cluster", self.programs, self.directory, *options)
        self.configure(**self.settings)

    def configure(self, **settings):
        with (self.directory / "postgresql.conf").open("a") as file:
            file.writelines(f"{name} = '{value}'\n" for name, value in settings.items())

    def start(self):
        shell("start_cluster", self.programs, self.directory)

    def stop(self, mode="fast"):
        if (self.directory / "postmaster.pid").exists():
            shell("as_server", self.programs / "pg_ctl", "stop", "-D", self.directory, "-m", mode)

    def conninfo(self, name="postgres", user="postgres"):
        return f"host={self.directory} port={self.port} dbname={name} user={user}"

    def environment(self, name="postgres", user="postgres"):
        return {
            "PGHOST": str(self.directory),
            "PGPORT": str(self.port),
            "PGDATABASE": name,
            "PGUSER": user,
        }

    def connect(self, name="postgres", user="postgres", **options):
        return Database.connect(
            self.conninfo(name, user), autocommit=True, prepare_threshold=None, **options
        )

    def new_database(self, options="", extension=True):
        name = f"d{uuid.uuid4().hex[:8]}"
        with self.connect() as admin:
            admin.execute(f"CREATE DATABASE {name} {options}")
        database = self.connect(name, client_encoding="UTF8")
        database.set(jit="off")
        if extension:
            database.execute("CREATE EXTENSION pep440")
        return database

    def tool(self, program, *arguments, **options):
        return run(self.programs / program, *arguments, **options)
