"""Running the checkout's pg-pep440, and making its input."""

import contextlib
import io
import json
import os
import sys
import zipfile
from pathlib import Path
from typing import NamedTuple

from support.cluster import ROOT

SOURCE = str(ROOT / "clients/python/src")
sys.path.append(SOURCE)

from pg_pep440._command.main import main  # noqa: E402

# As a process of its own.
PROGRAM = [sys.executable, "-B", "-m", "pg_pep440._command"]
ENVIRONMENT = os.environ | {"PYTHONPATH": SOURCE}


class Result(NamedTuple):
    status: int
    out: str
    err: str


class Command:
    """In this process, for speed, and connected as a Database is."""

    def __init__(self, db, dsn=""):
        self.db = db
        self.dsn = f"{db.info.dsn} {dsn}"

    def __call__(self, *arguments):
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = main([*map(str, arguments), "--dsn", self.dsn])
        assert "Traceback" not in err.getvalue(), err.getvalue()
        return Result(status, out.getvalue(), err.getvalue())

    def ok(self, *arguments):
        done = self(*arguments)
        assert done.status == 0, done
        return done.out

    def error(self, *arguments):
        done = self(*arguments)
        assert (done.status, done.out) == (2, ""), done
        return done.err

    def findings(self, *files, keys=("project", "version", "id", "state")):
        done = self("audit", "--json", *files)
        assert done.status < 2, done
        found = json.loads(done.out)
        assert done.status == any(each["state"] == "affected" for each in found)
        return [tuple(each[key] for key in keys) for each in found]

    def process(self, *arguments):
        return [*PROGRAM, "--dsn", self.dsn, *map(str, arguments)]


def entry(project, *events, **more):
    """Events are written as "introduced 0"."""
    ranges = [{"type": "ECOSYSTEM", "events": [dict([each.split(" ", 1)]) for each in events]}]
    package = {"ecosystem": "PyPI", "name": project}
    return {"package": package} | ({"ranges": ranges} if events else {}) | more


def record(name, *entries, **more):
    return {"id": name, **more, "affected": list(entries)}


def write(files):
    """Texts or bytes, by their paths, which it returns."""
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return list(files)


def write_lines(path, records):
    path.write_text("".join(json.dumps(each) + "\n" for each in records))
    return path


def write_zip(path, records):
    """As OSV publishes them: a file for each."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for each in records:
            archive.writestr(f"{each['id']}.json", json.dumps(each))
    return path
