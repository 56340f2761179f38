"""The tables that a released command made, and that command on today's."""

import os
from pathlib import Path

import pytest
from support import releases
from support.cluster import run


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
