"""The recipes of docs/advisories.md, on the page's own files and on real records."""

import json

import pytest
from packaging.version import Version
from support import advisories, pages, reference, shared
from support.cluster import run

PAGE = "docs/advisories.md"
FILES = dict(pages.blocks(PAGE))


def download(directory, files):
    for name, content in files.items():
        (directory / "osv" / name).parent.mkdir(parents=True, exist_ok=True)
        (directory / "osv" / name).write_bytes(content)
    return run("sh", "-c", FILES["sh"], cwd=directory, check=False)


@pytest.mark.parametrize("newline", ["\n", "\r\n"], ids=["LF", "CRLF"])
def test_examples(server, tmp_path, newline):
    record = json.loads(FILES["json"])
    others = {
        "withdrawn.json": record | {"id": "W", "withdrawn": "2024-01-01T00:00:00Z"},
        "it's nested/no entries.json": {"id": "N", "details": 'a \0 \\. "b" \N{SNAKE}'},
        "commits.json": {"id": "C", "affected": [{"ranges": [], "database_specific": '\\"\1'}]},
    }
    files = {name: json.dumps(each, indent=2) for name, each in others.items()}
    files |= {"EXAMPLE-1.json": FILES["json"], "README": "not JSON"}
    saved = {name: text.replace("\n", newline).encode() for name, text in files.items()}
    assert download(tmp_path, saved).returncode == 0
    frozen = "## A note\n\n" + FILES["requirements"]
    (tmp_path / "freeze.txt").write_text(frozen, newline=newline)
    with server.new_database() as db:
        pages.check_examples(server, db.info.dbname, pages.examples(PAGE), tmp_path)


@pytest.mark.parametrize("length", [0, 90])
def test_a_damaged_file_fails(tmp_path, length):
    assert download(tmp_path, {"cut.json": FILES["json"][:length].encode()}).returncode != 0


def test_real_records(server, tmp_path):
    records = shared.records("osv_affected")
    files = {f"{n}.json": json.dumps(record, indent=2).encode() for n, record in enumerate(records)}
    assert download(tmp_path, files).returncode == 0
    pins = [(p, v) for p, v in shared.table("releases")[::7] if reference.version(v)]
    (tmp_path / "freeze.txt").write_text("".join(f"{p}=={v}\n" for p, v in pins))

    with server.new_database() as db:
        script = pages.step(PAGE, "CREATE TABLE advisories").split("INSERT")[0]
        script += "\\o /dev/null\n" + pages.step(PAGE, "CREATE TABLE installed")
        pages.check_examples(server, db.info.dbname, [(script, "")], tmp_path)
        found = db.rows(script.split(";")[-2])
        entries = advisories.by_project(db, records)

    expected = [
        (f"{project}=={text}", name, "check by hand" if entry.is_blank else "affected")
        for project, text in pins
        for name, entry in entries.get(project, [])
        if entry.is_blank or entry.covers(Version(text))
    ]
    assert len(expected) > 10_000
    assert sorted(found) == sorted(expected)
