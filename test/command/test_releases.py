"""The tables that a released command made, and that command on today's."""

import json
import os
from pathlib import Path

import pytest
from support import releases
from support.cluster import run
from support.command import Command, entry, record, write_lines
from support.editions import EDITIONS, of


def released(release, cli, *arguments):
    source = releases.source_of(release) / "clients/python/src"
    return run(*cli.process(*arguments), env=os.environ | {"PYTHONPATH": str(source)}, check=False)


@pytest.mark.parametrize("release", releases.since("1.2"))
def test_each_command_audits_the_others_tables(either, osv, release):
    Path("pins").write_text("orm==1.5\nsafe==3.0\n")
    loads = [("load-advisories", osv), ("load-pins", "pins")]
    for load in loads:
        assert released(release, either, *load).returncode == 0
    before = released(release, either, "audit", "--json")
    assert (before.returncode, "ORM-2" in before.stdout) == (1, True)
    assert either.findings() == [("orm", "1.5", "ORM-2", "affected")]

    for load in loads:
        either.ok(*load)
    after = released(release, either, "audit", "--json")
    assert (after.returncode, after.stdout) == (1, before.stdout)
    ours = json.loads(either("audit", "--json").out)
    assert [dict(list(each.items())[:-2]) for each in ours] == json.loads(before.stdout)

    assert released(release, either, *loads[0]).returncode == 0  # into today's tables
    assert json.loads(either("audit", "--json").out) == ours


RATED = [
    record("A", entry("orm", "introduced 0"), aliases=["B"], modified="2026-01-05T00:00:00Z"),
    record("B", entry("orm", "introduced 0"), database_specific={"severity": "LOW"}),
]


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_tables_and_the_edition_of_1_2(server, edition):
    Path("pins").write_text("orm==1.5\n")
    osv, keys = write_lines(Path("osv"), RATED), ("id", "vulnerability", "severity")
    unrated = [("A", "A", None), ("B", "A", None)]
    with server.new_database(extension=False) as db:
        db.execute(of("1.2") if edition == "portable" else "CREATE EXTENSION pep440 VERSION '1.2'")
        owner, guest = Command(db), Command(db, f"user=guest_{edition}")
        assert released("1.2", owner, "load-advisories", osv).returncode == 0
        db.execute(f"""CREATE ROLE guest_{edition} LOGIN;
                       CREATE VIEW mine AS TABLE pep440_advisories;
                       GRANT SELECT ON pep440_advisories TO guest_{edition}""")
        assert guest.findings("pins", keys=keys) == unrated
        assert guest("audit", "pins", "--ignore", "B")[::2] == (0, "")
        assert "lets nothing pass" in guest("audit", "pins", "--fail-on", "high").err
        assert "not known" in guest.error("audit", "pins", "--max-age", "100000")

        db.execute(f"GRANT INSERT, UPDATE, DELETE ON pep440_advisories TO guest_{edition}")
        done = guest("load-advisories", osv)
        assert (done.status, "severities and dates are not stored" in done.err) == (0, True)
        assert guest.findings("pins", keys=keys) == unrated

        owner.error("load-advisories", osv, "absent")
        assert db.value("SELECT to_regclass('pep440_exceptions')") is None
        assert len(db.execute("TABLE pep440_advisories").description) == 12

        assert owner("load-advisories", osv)[::2] == guest("load-advisories", osv)[::2] == (0, "")
        assert guest.findings("pins", keys=keys) == [("A", "A", "low"), ("B", "A", "low")]
        assert db.column("SELECT id FROM mine ORDER BY 1") == ["A", "B"]

        db.execute("INSERT INTO pep440_exceptions VALUES ('A', NULL, 'Accepted.')")
        assert owner("audit", "pins").status == 0
        note = "pg-pep440: pep440_exceptions is not applied: this role needs SELECT on it\n"
        assert guest("audit", "pins")[::2] == (1, note)


def test_a_column_that_a_user_has_added(cli, osv):
    cli.db.execute("ALTER TABLE pep440_advisories DROP severity, ADD severity integer DEFAULT 7")
    done = cli("load-advisories", osv)
    assert (done.status, 'column "severity"' in done.err) == (0, True)
    Path("pins").write_text("orm==1.5\n")
    assert cli.findings("pins", keys=("id", "severity")) == [("ORM-2", None)]
