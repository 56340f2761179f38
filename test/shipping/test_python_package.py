"""Each way of getting pg-pep440 installs it and runs the README's example."""

import json
import os
import sys
import tarfile
import zipfile

import pytest
from support import pages
from support.cluster import ROOT, run
from support.editions import PORTABLE

pytestmark = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")

VERSION = json.loads((ROOT / "META.json").read_text())["version"]
WHEEL, ARCHIVE = f"pg_pep440-{VERSION}-py3-none-any.whl", f"pg_pep440-{VERSION}.tar.gz"


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    """Moved away from the clone, which an installation must not need."""
    home = tmp_path_factory.mktemp("dist")
    run("git", "clone", "--quiet", ROOT.as_uri(), home / "clone")
    run("make", "-C", home / "clone", "dist")
    (home / "clone/dist").rename(home / "dist")
    run("rm", "-rf", home / "clone")
    return home / "dist"


def test_contents(dist):
    with zipfile.ZipFile(dist / WHEEL) as wheel, tarfile.open(dist / ARCHIVE) as archive:
        for names in (wheel.namelist(), archive.getnames()):
            assert {"py.typed", "LICENSE"} <= set(map(os.path.basename, names))


@pytest.mark.parametrize("source", [WHEEL, ARCHIVE, "git", "editable"])
def test_in_a_new_environment(dist, server, source, tmp_path):
    python = tmp_path / "env/bin/python"
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    install = [sys.executable, "-m", "pip", "--python", python, "install", "--no-compile"]
    url = f"git+{ROOT.as_uri()}#subdirectory=clients/python"
    others = {"git": url, "editable": f"--editable={ROOT}/clients/python"}
    run(*install, others.get(source, dist / source), cwd=tmp_path)
    show = "import pg_pep440; print(pg_pep440.portable_sql(), end='')"
    assert run(python, "-c", show, cwd=tmp_path).stdout == PORTABLE

    run(*install, "psycopg[binary]")
    with server.new_database(extension=False) as db:
        pages.check_examples(server, db.info.dbname, pages.examples("README.md"), tmp_path)
        env = os.environ | server.environment(db.info.dbname)
        [(code, shown)] = pages.examples("README.md", "python")
        assert run(python, "-c", code, cwd=tmp_path, env=env).stdout == shown


def test_the_command_needs_only_its_extra(dist, server, tmp_path):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    pip = [sys.executable, "-m", "pip", "--python", tmp_path / "env/bin/python"]
    program = tmp_path / "env/bin/pg-pep440"
    run(*pip, "install", "--no-compile", dist / WHEEL)
    installed = json.loads(run(*pip, "list", "--format=json").stdout)
    assert [each["name"].replace("_", "-") for each in installed] == ["packaging", "pg-pep440"]
    done = run(program, "audit", "--dsn", server.conninfo(), check=False)
    assert (done.returncode, "pg-pep440[cli]" in done.stderr) == (2, True)

    run(*pip, "install", "--no-compile", f"{dist / WHEEL}[cli]")
    run(tmp_path / "env/bin/python", "-c", "import tqdm")
    record = "id: A\naffected:\n- {package: {ecosystem: PyPI, name: orm}, versions: [0.9]}\n"
    (tmp_path / "A.yaml").write_text(record)
    locks = [ROOT / "test/command/locks/shop" / name for name in ("pylock.toml", "syft-spdx.json")]
    with server.new_database() as db:
        env = os.environ | server.environment(db.info.dbname)
        run(program, "load-advisories", tmp_path / "A.yaml", env=env)
        done = run(program, "audit", "--json", *locks, env=env, check=False)
    assert (done.returncode, [each["id"] for each in json.loads(done.stdout)]) == (1, ["A", "A"])
