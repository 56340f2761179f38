"""Writes locks/ again: three small projects, locked and exported by the real tools.

Run it by hand, with uv, pip-compile, poetry (with its export plugin), pdm, pipenv, cyclonedx-py,
syft, jq, git and a current pip on PATH.  The tools see only an index of generated wheels, on
loopback.
"""

import functools
import http.server
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import zipfile
from pathlib import Path

LOCKS = Path(__file__).resolve().parent / "locks"

RELEASES = {
    ("Web", "4.2.10rc1"): ["orm<1", "Zope.Thing"],
    ("web_forms", "1.0+cpu"): ['safe; extra == "fast"'],
    ("orm", "0.9"): [],
    ("orm", "1.5"): [],
    ("Zope.Thing", "1!2.0"): [],
    ("safe", "3.0"): [],
}

PROJECTS = {
    "shop": ["Web==4.2.10rc1", "web_forms[fast]==1.0+cpu"],
    "mixed": [
        "orm==0.9; sys_platform == 'linux'",
        "orm==1.5; sys_platform != 'linux'",
        "forked @ git+{index}forked.git",
        "nearby @ {work}/mixed/nearby",
    ],
    "empty": [],
}

PYPROJECT = """\
[project]
name = "{name}"
version = "0.1"
requires-python = ">=3.11"
dependencies = {requires}

[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]

[tool.poetry]
name = "{name}"

[[tool.poetry.source]]
name = "local"
url = "{index}"

[[tool.pdm.source]]
name = "pypi"
url = "{index}"
"""

# It hands over a wheel that is already there, so that building needs no download.
BACKEND = """\
import glob, os, shutil
def build_wheel(directory, *args, **options):
    return os.path.basename(shutil.copy(glob.glob("built/*.whl")[0], directory))
build_editable = build_wheel
"""

PIPFILE = '[[source]]\nname = "local"\nurl = "{index}"\nverify_ssl = false\n'

NO_TOOLS = "jq 'del(.metadata.tools)'"  # That part is the generator's account of itself.

# In order: each file, and the command that leaves it or prints it.
INSTALLED = {
    "pip-freeze.txt": "pip --python env freeze",
    "pip-list.json": "pip --python env list --format json",
    "pip-inspect.json": "pip --python env inspect",
    "cyclonedx.json": "cyclonedx-py environment env --pyproject pyproject.toml | " + NO_TOOLS,
    "cyclonedx.xml": "cyclonedx-py environment env --pyproject pyproject.toml --of XML"
    " | sed '/<tools>/,/<.tools>/d'",
}
LOCKED = {
    "uv.lock": "uv lock",
    "uv-export.txt": "uv export --no-emit-project",
    "pylock.uv.toml": "uv export --format pylock.toml",
    "uv-cyclonedx.json": "uv export --format cyclonedx1.5",
    "poetry.lock": "poetry lock",
    "poetry-export.txt": "poetry export",
    "pdm.lock": "pdm lock --platform linux && pdm lock --platform windows --append",
    "Pipfile.lock": "pipenv install --requirements requirements.in",
    "pylock.toml": "pip lock --requirement requirements.in",
    "pip-compile.txt": "pip-compile --generate-hashes -o pip-compile.txt requirements.in",
    "pip-report.json": "pip install --dry-run --ignore-installed --quiet --report -"
    " --requirement requirements.in",
}
SCANNED = {
    "syft-cyclonedx.json": "syft scan dir:env --source-name shop --output cyclonedx-json",
    "syft-spdx.json": "syft scan dir:env --source-name shop --output spdx-json",
}
EMPTY = {
    name: LOCKED[name] for name in ("uv.lock", "pylock.uv.toml", "poetry.lock", "pdm.lock")
} | {"Pipfile.lock": "pipenv lock"}
STEPS = {"shop": INSTALLED | LOCKED | SCANNED, "mixed": INSTALLED | LOCKED, "empty": EMPTY}


def write_wheel(folder, name, version, requires):
    stem = f"{name.lower().replace('.', '_')}-{version}"
    fields = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    fields += ["Provides-Extra: fast", *(f"Requires-Dist: {line}" for line in requires)]
    files = {
        "METADATA": "\n".join(fields) + "\n",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "RECORD": "".join(f"{stem}.dist-info/{n},,\n" for n in ("METADATA", "WHEEL", "RECORD")),
    }
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / f"{stem}-py3-none-any.whl", "w") as wheel:
        for file, content in files.items():
            wheel.writestr(zipfile.ZipInfo(f"{stem}.dist-info/{file}"), content)


def write_project(folder, requires, index):
    write_wheel(folder / "built", folder.name, "0.1", requires)
    (folder / "backend.py").write_text(BACKEND)
    (folder / "Pipfile").write_text(PIPFILE.format(index=index))
    (folder / "requirements.in").write_text("".join(line + "\n" for line in requires))
    (folder / "pyproject.toml").write_text(
        PYPROJECT.format(name=folder.name, requires=json.dumps(requires), index=index)
    )


class Index(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def serve(folder):
    for (name, version), requires in RELEASES.items():
        project = name.lower().replace(".", "-").replace("_", "-")
        write_wheel(folder / project, name, version, requires)
    handler = functools.partial(Index, directory=folder)
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}/"


def main(work):
    index = serve(work / "index")
    env = dict.fromkeys(["PIP_INDEX_URL", "UV_DEFAULT_INDEX", "PIPENV_PYPI_MIRROR"], index) | {
        "PATH": os.environ["PATH"],
        "HOME": str(work),
        "GIT_ALLOW_PROTOCOL": "file:http",
        "PIP_CONFIG_FILE": os.devnull,
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        "PDM_CHECK_UPDATE": "false",
        "SYFT_CHECK_FOR_APP_UPDATE": "false",
        "UV_PYTHON_DOWNLOADS": "never",
    }

    def run(command, folder):
        print(f"{folder.name}: {command}", file=sys.stderr)
        return subprocess.check_output(command, shell=True, cwd=folder, env=env, text=True)

    for name in ("forked", "mixed/nearby"):
        write_project(work / name, [], index)
    for command in ("init -q", "add .", "-c user.name=test -c user.email=test commit -qm ."):
        run(f"git {command}", work / "forked")
    run("git clone -q --bare ../forked && git -C forked.git update-server-info", work / "index")

    shutil.rmtree(LOCKS)
    for name, lines in PROJECTS.items():
        folder = work / name
        requires = [line.format(work=work.as_uri(), index=index) for line in lines]
        write_project(folder, requires, index)
        run("uv venv env", folder)
        run("pip --python env install --requirement requirements.in", folder)
        if name == "mixed":
            run("pip --python env install --editable ./nearby", folder)
        (LOCKS / name).mkdir(parents=True)
        for file, command in STEPS[name].items():
            printed = run(command, folder)
            text = (folder / file).read_text() if (folder / file).exists() else printed
            for local, neutral in [(str(work), "/srv"), (os.uname().release, "6")]:
                text = text.replace(local, neutral)
            (LOCKS / name / file).write_text(text.replace(os.uname().version, "1"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        main(Path(directory))
