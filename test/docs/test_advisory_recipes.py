"""The commands and recipes of docs/advisories.md, on the page's own files and on real records."""

import json
import re
import shlex

import pytest
from support import pages, shared
from support.command import Command, write_zip
from support.editions import EDITIONS

PAGE = "docs/advisories.md"
FILES = dict(pages.blocks(PAGE))


def undated(text):
    return re.sub(r"loaded \d{4}-\d\d-\d\d \d\d:\d\d UTC", "", text)


@pytest.mark.parametrize("edition", EDITIONS)
def test_examples(server, tmp_path, monkeypatch, edition):
    monkeypatch.chdir(tmp_path)
    write_zip(tmp_path / "all.zip", map(json.loads, FILES["json"].splitlines()))
    (tmp_path / "requirements.txt").write_text(FILES["requirements"])
    (tmp_path / "osv.jsonl").write_text(FILES["json"], newline="\r\n")
    with server.new_database(extension=False) as db:
        db.execute(EDITIONS[edition])
        for code, shown in pages.examples(PAGE, "sh"):
            results = [Command(db)(*shlex.split(line)[1:]) for line in code.splitlines()]
            assert undated("".join(each.out + each.err for each in results)) == undated(shown)
        steps = pages.examples(PAGE)[: 1 if edition == "portable" else None]
        pages.check_examples(server, db.info.dbname, steps, tmp_path)


def load_by_hand(server, db, directory, lines):
    (directory / "osv.jsonl").write_text(lines)
    script = pages.step(PAGE, "CREATE TABLE my_advisories")
    target = server.conninfo(db.info.dbname)
    return server.tool("psql", "-X", target, input=script, cwd=directory, check=False)


def test_loading_by_hand_stops_with_nothing(server, tmp_path):
    others = FILES["json"].replace("PyPI", "npm")
    with server.new_database() as db:
        for lines in ("", others, FILES["json"][:-9], "id: EXAMPLE-1\n"):
            assert load_by_hand(server, db, tmp_path, lines).returncode == 3
            assert db.value("SELECT to_regclass('my_advisories')") is None


def test_the_recipes_agree_with_the_command_on_real_records(server, tmp_path):
    lines = shared.text("data/osv_affected.jsonl")
    (tmp_path / "pins").write_text("\n".join(map("==".join, shared.table("releases")[::40])))
    with server.new_database() as db:
        assert load_by_hand(server, db, tmp_path, lines).returncode == 0
        cli = Command(db)
        cli.ok("load-advisories", tmp_path / "osv.jsonl")
        cli.ok("load-pins", tmp_path / "pins")
        found = {each[:3] for each in cli.findings() if each[2]}

        view, query = pages.step(PAGE, "CREATE VIEW advisories").split(";")[:2]
        db.execute(view)
        query = query.replace("'GHSA-1' = ANY (a.aliases || a.id)", "p.problem IS NULL")
        by_keys = db.rows(query.replace("p.version, coalesce", "p.version, id, coalesce"))
        by_hand = db.rows("""
            SELECT project, version, id FROM my_advisories JOIN pep440_pins USING (project)
            WHERE problem IS NULL AND (affected @> pep440_try(version)) IS NOT FALSE""")
    assert len(found) > 2000
    assert found == {row[1:4] for row in by_keys} == set(by_hand)
