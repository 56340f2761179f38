"""Locks and SBOMs.  make_locks.py made those in locks/ with the real tools."""

import json
from pathlib import Path

import pytest

LOCKS = Path(__file__).parent / "locks"

SHOP = [
    ("orm", "0.9", "ORM-1", "affected"),
    ("web", "4.2.10rc1", "WEB-1", "affected"),
    ("web-forms", "1.0+cpu", "FORMS-1", "affected"),
    ("zope-thing", "1!2.0", "THING-1", "affected"),
]


def files(project):
    found = sorted((LOCKS / project).iterdir())
    assert len(found) >= 14
    return pytest.mark.parametrize("path", found, ids=[path.name for path in found])


def saved(text, name="saved"):
    Path(name).write_text(text if isinstance(text, str) else json.dumps(text))
    return name


def test_every_form_gives_the_same_findings(either, osv):
    either.ok("load-advisories", osv)
    paths = sorted((LOCKS / "shop").iterdir())
    either.ok("load-pins", *paths)
    keys = ("source", "project", "version", "id", "state")
    expected = [(str(path), *finding) for path in paths for finding in SHOP]
    assert either.findings(*paths, keys=keys) == either.findings(keys=keys) == expected
    assert either.db.column("SELECT count(*) FROM pep440_pins GROUP BY source") == [5] * 18


@files("shop")
def test_however_it_was_saved(cli, path):
    text = path.read_text()
    forms = {
        "uv.lock": text.encode("utf-8-sig"),
        "a.json": text.replace("\n", "\r\n").encode("utf-16"),
        "b.txt": text.replace("\n", "\r").encode("utf-16-be"),
        "c": text.rstrip().encode("utf-32"),
    }
    for name, data in forms.items():
        Path(name).write_bytes(data)
    assert cli.findings(*forms) == SHOP * len(forms)


@files("mixed")
def test_two_versions_and_what_is_no_release(cli, path):
    both = {"uv", "poetry", "pdm", "pylock.uv"}
    versions = ["0.9", "1.5"] if path.stem.split("-")[0] in both else ["0.9"]
    found = cli.findings(path, keys=("project", "version", "id", "file", "reason"))
    assert [version for project, version, *_ in found if project == "orm"] == (
        ["1.5"] if path.name == "Pipfile.lock" else versions
    )
    forked, *claimed, nearby = (each for each in found if each[0] != "orm")
    has_version = forked[1] is not None and path.name != "pip-list.json"
    assert [each[:3] for each in claimed] == [("forked", "0.1", "OWN-1")] * has_version
    assert nearby[0] in ("nearby", None)
    assert nearby[2:4] == (None, str(path))
    assert nearby[4].startswith(("editable", "from a", "no purl"))
    if path.name == "pip-list.json":  # It does not say where a package came from.
        assert forked[2] == "OWN-1"
    else:
        assert (forked[0], forked[2]) == ("forked", None)
        assert forked[4].startswith(("from version control", "no purl"))


@pytest.mark.parametrize(
    "name", ["uv.lock", "poetry.lock", "pdm.lock", "pylock.toml", "Pipfile.lock", "cyclonedx.json"]
)
def test_an_invalid_version_hides_no_other(cli, name):
    text = (LOCKS / "shop" / name).read_text().replace("1!2.0", "2.x-y").replace("1%212.0", "2.x-y")
    assert cli.findings(saved(text)) == [*SHOP[:3], ("zope-thing", "2.x-y", None, "unknown")]


@pytest.mark.parametrize(
    ("name", "before"),
    [
        ("uv.lock", '[[package]]\nname = "zope'),
        ("uv.lock", '[[package]]\nname = "safe'),
        ("uv.lock", "source = "),
        ("uv.lock", "-none-any.whl"),
        ("poetry.lock", "[metadata]"),
        ("pdm.lock", "-none-any.whl"),
        ("pdm.lock", '[[package]]\nname = "orm'),
        ("uv.lock", '[[package]]\nname = "orm'),
        ("pylock.toml", '[[packages]]\nname = "orm'),
        ("cyclonedx.xml", "<component "),
        ("pip-report.json", '"metadata"'),
        ("pylock.toml", "[[packages.wheels]]"),
        ("Pipfile.lock", '"develop"'),
        ("syft-spdx.json", '"relationships"'),
        ("pip-list.json", ", {"),
        ("pip-compile.txt", "    --hash"),
        ("pip-compile.txt", "84ae8af"),
    ],
)
def test_cut_short(cli, name, before):
    cli.ok("load-pins", saved("orm==0.9\n", "cut"))
    saved((LOCKS / "shop" / name).read_text().rpartition(before)[0], "cut")
    for command in ("audit", "load-pins"):
        message = cli.error(command, "cut")
        assert message.startswith("pg-pep440: cut: ")
        assert "cut short" in message
    assert cli.findings() == SHOP[:1]


OTHER_FILES = {
    "empty": "",
    "comments": "# nothing\n--index-url https://example.org\n",
    "no packages": "[]",
    "a lock of none": {"_meta": {}},
    "a report of none": {"version": "1", "pip_version": "26", "install": []},
    "other XML": "<project><name>orm</name></project>",
    "a page": "<!DOCTYPE html>\n<html>\nMoved\n</html>\n",
    "prose": "Shop\n\nIt sells things.\n",
    "Cargo": 'version = 3\n[[package]]\nname = "orm"\nversion = "9.0.0"\nsource = "registry+x"\n',
    "npm": {"name": "a", "lockfileVersion": 3, "packages": {}},
    "an empty SBOM": '<bom xmlns="http://cyclonedx.org/schema/bom/1.6"/>',
    "an SBOM of others": {
        "bomFormat": "CycloneDX",
        "components": [{"purl": "pkg:npm/orm@0.9"}, {"type": "library", "name": "a"}],
    },
    "a later pylock": 'lock-version = "2.0"\ncreated-by = "a"\n[[packages]]\nname = "a"\n',
    "a later uv": 'version = 2\nrequires-python = ">=3"\n[[package]]\nname = "a"\n',
    "a wrong shape": {"installed": ["orm"]},
}


def test_a_comment_on_the_first_line(cli):
    Path("lock").write_text((LOCKS / "shop/uv.lock").read_text().replace("\n", " # ours\n", 1))
    assert cli.findings("lock") == SHOP


def test_other_files_are_never_clean(cli):
    for name, content in OTHER_FILES.items():
        assert cli.error("audit", saved(content, name)).startswith(f"pg-pep440: {name}: ")
    Path("wheel").write_bytes(b"PK\3\4\24\0\0\0\10\0")
    assert "wheel: it is not text" in cli.error("audit", "wheel")
    assert "absent: No such file" in cli.error("audit", "absent")
    assert ".: Is a directory" in cli.error("audit", ".")


def test_a_workspace_and_an_archive_in_uv(cli):
    lock = 'version = 1\nrequires-python = ">=3"\n[manifest]\nmembers = ["shop"]\n'
    for name, source in [
        ("shop", 'editable = "a"'),
        ("mixed", 'virtual = "."'),
        ("orm", 'url = "u"'),
    ]:
        lock += f'[[package]]\nname = "{name}"\nversion = "0.9"\nsource = {{ {source} }}\n'
    assert cli.findings(saved(lock)) == SHOP[:1]


def test_every_category_of_pipenv(cli):
    lock = {
        "_meta": {},
        "default": {"shop": {"path": ".", "editable": True}, "safe": {"version": "*"}},
        "docs": {"ORM": {"version": "==0.9"}},
    }
    assert cli.findings(saved(lock)) == [SHOP[0], ("safe", None, None, "unknown")]


def test_values_of_the_wrong_kind(cli):
    packages = [("orm", 1.10), ("a b", "1"), (7, "1"), ("web", None), ("safe", "1" * 2000)]
    found = cli.findings(saved([{"name": n, "version": v} for n, v in packages]), keys=["reason"])
    assert [reason for (reason,) in found] == [
        "the version is not a string",
        "not a valid version",
        "no exact version",
        "not a valid name: a b",
        "not a valid name: 7",
    ]


@pytest.mark.parametrize("path", sorted((LOCKS / "empty").iterdir()), ids=lambda path: path.name)
def test_a_lock_with_no_dependency(cli, path):
    done = cli("audit", path, "--strict")
    assert (done.status, done.out[:24], done.err) == (0, "0 packages: 0 affected (", "")
    assert ("1 left out (the project itself: 1)" in done.out) == ("uv" in path.name)
    cli.ok("load-pins", saved("orm==0.9"), "--name", "a")
    assert "They replace 1 " in cli.ok("load-pins", path, "--name", "a")
    assert cli.db.rows("TABLE pep440_pins") == []


def test_an_early_lock_of_pdm(cli):
    packages = """
        [[package]]
        name = "ORM"
        sections = ["default"]
        version = "0.9"
        [package.dependencies]
        safe = "*"
    """
    end = """
        [metadata]
        "orm 0.9" = [{file = "orm-0.9.tar.gz", hash = "sha256:00"}]
        [root]
        meta_version = "0.0.1"
        content_hash = "md5:00"
    """
    assert cli.findings(saved(packages + end)) == SHOP[:1]
    assert cli.findings(saved('[metadata]\n[root]\nmeta_version = "0.0.1"\n')) == []
    assert "cut short" in cli.error("audit", saved(packages))


PYLOCK = 'lock-version = "1.0"\ncreated-by = "a"\n[[packages]]\nname = "orm"\n'
PDM = '[metadata]\nlock_version = "4"\n[[package]]\nname = "orm"\n'
POETRY = '[metadata]\ncontent-hash = "0"\n[[package]]\nname = "orm"\n'


def test_a_subdirectory_is_not_the_project_itself(cli):
    for lock in [
        PYLOCK + 'directory = { path = ".", subdirectory = "a" }',
        PDM + 'path = "."\nsubdirectory = "a"',
        POETRY + 'source = { type = "directory", url = ".", subdirectory = "a" }',
        {"_meta": {}, "default": {"orm": {"path": ".", "subdirectory": "a"}}},
    ]:
        assert cli.findings(saved(lock)) == [("orm", None, None, "unknown")]


def test_a_version_in_the_name_of_a_locked_archive(cli):
    for lock in [
        PYLOCK + 'archive = { url = "https://h/orm-0.9.tar.gz" }',
        PYLOCK + 'wheels = [{ path = "orm-0.9-py3-none-any.whl" }]',
        PDM + 'url = "https://h/orm-0.9.zip"',
        {"_meta": {}, "default": {"orm": {"file": "https://h/orm-0.9.tar.gz"}}},
        {"_meta": {}, "default": {"orm": {"git": "https://h/orm", "version": "==0.9"}}},
    ]:
        assert cli.findings(saved(lock)) == [("orm", "0.9", None, "unknown"), SHOP[0]]


def test_a_report_that_lacks_what_was_installed(cli):
    report = json.loads((LOCKS / "shop/pip-report.json").read_text())
    report["install"] = [each for each in report["install"] if each["metadata"]["name"] != "orm"]
    project, reason = cli.findings(saved(report), keys=("project", "reason"))[0]
    assert (project, reason.split()[-1]) == ("orm", "--ignore-installed")


def test_only_the_current_folder_is_the_project_of_a_report(cli):
    def report(url):
        item = {"download_info": {"url": url, "dir_info": {}}, "requested": True}
        return saved({"install": [item | {"metadata": {"name": "orm", "version": "0.9"}}]})

    assert "1 left out (the project itself: 1)" in cli.ok("audit", report(Path.cwd().as_uri()))
    assert cli.findings(report((Path.cwd() / "orm").as_uri())) == [("orm", "0.9", None, "unknown")]


def test_the_lists_of_conda(cli):
    packages = [
        {"name": "orm", "version": "0.9", "channel": "pypi", "build_string": "pypi_0"},
        {"name": "web", "version": "1", "channel": "conda-forge", "build_string": "py_0"},
    ]
    of_pixi = [
        {"name": "orm", "version": "0.9", "kind": "pypi", "build_number": None},
        {"name": "web", "version": "1", "kind": "conda"},
    ]
    for each in (packages, {"packages": packages}, of_pixi):
        assert cli.findings(saved(each)) == [
            SHOP[0],
            ("web", "1", None, "unknown"),
            ("web", "1", "WEB-1", "affected"),
        ]


@pytest.mark.parametrize(
    ("content", "name", "command"),
    [
        ("name: a\ndependencies:\n  - pip:\n    - orm==0.9\n", "environment.yml", "conda run"),
        ("# ours\n---\nchannels: [a]\n", "environment.yml", "conda run"),
        ("version: 1\nmetadata:\n  content_hash:\n    linux-64: a\n", "lock of conda", "conda run"),
        ("# a\n@EXPLICIT\nhttps://h/orm-0.9-py_0.tar.bz2\n", "lock of conda", "conda run"),
        ("# $ conda create --file <this>\norm=0.9=py_0\n", "conda's list", "conda run"),
        ("version: 6\nenvironments:\n  default:\n", "pixi.lock", "pixi run"),
        ('[workspace]\nchannels = ["a"]\n', "pixi.toml", "pixi run"),
        ({"pex_version": "2", "locked_resolves": []}, "pex lock", "pex3 lock export"),
        ("// This lockfile was autogenerated by Pants.\n{}", "pex lock", "pex3 lock export"),
        ("SPDXVersion: SPDX-2.3\nComment: <text>\nsafe==3.0\n</text>", "tag-value", "pyspdxtools"),
        ("SPDXID: SPDXRef-DOCUMENT\nspdxVersion: SPDX-2.3\n", "SPDX in YAML", "pyspdxtools"),
        ("<Document><spdxVersion/></Document>", "SPDX in XML", "pyspdxtools"),
        ({"@context": "https://spdx.org/rdf/3.0.1/spdx-context.jsonld"}, "SPDX 3", "spdx-json@2.3"),
        ('[project]\ndependencies = [\n  "orm==0.9",\n]\n', "pyproject.toml", "--report"),
        ('[tool.poetry]\nname = "a"\n', "pyproject.toml", "--report"),
        ('[dependency-groups]\ndev = ["orm"]\n', "pyproject.toml", "--group"),
        ('[[source]]\nname = "a"\n[packages]\norm = "==0.9"\n', "Pipfile", "pipenv lock"),
        ("[metadata]\nname = a\n[options]\ninstall_requires =\n  orm\n", "setup.cfg", "--report"),
        ({"channels": [], "dependencies": ["orm=0.9"]}, "environment of conda", "conda run"),
        ("Package Version\n------- -------\norm     0.9\n", "pip list", "--format json"),
    ],
    ids=range(20),
)
def test_a_format_that_is_known_and_not_read(cli, content, name, command):
    first, _, last = cli.error("audit", saved(content)).splitlines()
    assert name in first
    assert command in last
