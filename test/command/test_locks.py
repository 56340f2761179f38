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
    assert either.db.column("SELECT count(*) FROM pep440_pins GROUP BY source") == [5] * 16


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
    forked, nearby = (each for each in found if each[0] != "orm")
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
    "a lock of none": {"_meta": {}, "default": {}},
    "a page": "<!DOCTYPE html>\n<html>\nMoved\n</html>\n",
    "prose": "Shop\n\nIt sells things.\n",
    "pip list": "Package Version\n------- -------\norm     0.9\n",
    "pyproject": '[project]\nname = "a"\ndependencies = [\n  "orm==0.9",\n]\n',
    "Pipfile": '[[source]]\nname = "a"\n[packages]\norm = "==0.9"\n',
    "Cargo": 'version = 3\n[[package]]\nname = "orm"\nversion = "9.0.0"\nsource = "registry+x"\n',
    "npm": {"name": "a", "lockfileVersion": 3, "packages": {}},
    "conda": "name: a\ndependencies:\n  - pip:\n    - orm==0.9\n",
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
    assert "must be in JSON" in cli.error("audit", saved('<?xml version="1.0"?>\n<bom/>', "bom"))
    for name, content in OTHER_FILES.items():
        assert cli.error("audit", saved(content, name)).startswith(f"pg-pep440: {name}: ")
    Path("wheel").write_bytes(b"PK\3\4\24\0\0\0\10\0")
    assert "wheel: it is not text" in cli.error("audit", "wheel")
    assert "absent: No such file" in cli.error("audit", LOCKS / "shop/uv.lock", "absent")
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


PURLS = [
    "pkg:npm/orm@1.5",
    "pkg:deb/debian/orm@1.5",
    "pkg:PyPI/Web_Forms@1.0%2Bcpu?file_name=a.whl",
    "pkg:pypi/web-forms@1.0+cpu",
    "pkg:pypi/safe",
]
FROM_PURLS = [("safe", None, None, "unknown"), SHOP[2]]


def test_cyclonedx(cli):
    own = {"purl": "pkg:pypi/shop@1", "components": [{"purl": "pkg:pypi/orm", "version": "0.9"}]}
    inner = [{"type": "library", "name": "a", "purl": purl} for purl in PURLS]
    outer = [{"purl": own["purl"]}, {"type": "application", "name": "b", "components": inner}]
    sbom = {"bomFormat": "CycloneDX", "metadata": {"component": own}, "components": outer}
    assert cli.findings(saved(sbom)) == [SHOP[0], *FROM_PURLS]


def test_spdx(cli):
    packages = [
        {"SPDXID": purl, "externalRefs": [{"referenceType": "purl", "referenceLocator": purl}]}
        for purl in ["pkg:pypi/shop@1", *PURLS]
    ]
    sbom = {
        "spdxVersion": "SPDX-2.3",
        "packages": packages,
        "documentDescribes": ["pkg:pypi/shop@1"],
    }
    assert cli.findings(saved(sbom)) == cli.findings(saved({"sbom": sbom})) == FROM_PURLS
    sbom["documentDescribes"] += PURLS
    assert ("shop", "1", "OWN-1", "affected") in cli.findings(saved(sbom))
