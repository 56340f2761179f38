"""Vulnerabilities, their severities, and what fails an audit."""

import json
import random
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from support import shared
from support.command import entry, record, write, write_lines

CRITICAL = "CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H"  # 9.8
MEDIUM = "CVSS:3.0/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N"  # 6.1
COMMITS = [{"type": "GIT", "events": [{"introduced": "0"}]}]


def scored(*vectors):
    return {"severity": [{"type": "CVSS_V3", "score": each} for each in vectors]}


def called(word):
    return {"database_specific": {"severity": word}}


def ago(**time):
    return (datetime.now(UTC) - timedelta(**time)).isoformat()


def about(name, project, fix=None, **more):
    return record(name, entry(project, "introduced 0", *[f"fixed {fix}"] * bool(fix)), **more)


# The first four are one, and that which gives it the name and the severity is for another project.
RECORDS = [
    about("PYSEC-1", "web", "3", aliases=["CVE-1"]),
    about("GHSA-b", "web", "2", aliases=["CVE-1", "CVE-2", ""], **called("LOW")),
    about("OSV-1", "other", aliases=["CVE-2", "GHSA-a"]),
    about("GHSA-a", "other", **scored(CRITICAL)),
    about("LOW-1", "orm", aliases=[""], **called("LOW")),
    about("MEDIUM-1", "orm", **called("MODERATE")),
    about("UNRATED-1", "forms"),
    record("HAND-1", entry("hand", ranges=COMMITS), **called("high")),
]


def load(cli, *records):
    return cli.ok("load-advisories", write_lines(Path("osv"), records))


@pytest.fixture
def gate(either):
    load(either, *RECORDS)
    write({name: f"{name}==1" for name in ("web", "orm", "forms", "hand")})
    write({"all": "orm==1\nforms==1\nhand==1\nweb==1\n-e .\n"})
    return either


def status(cli, arguments):
    table, array = (cli("audit", *arguments.split(), *more).status for more in ([], ["--json"]))
    assert table == array
    return table


def test_one_vulnerability_under_all_its_ids(gate):
    assert gate.findings("web", "orm", keys=("id", "vulnerability", "severity", "fix")) == [
        ("LOW-1", "LOW-1", "low", None),
        ("MEDIUM-1", "MEDIUM-1", "medium", None),
        ("GHSA-b", "GHSA-a", "critical", "2"),
        ("PYSEC-1", "GHSA-a", "critical", "3"),
    ]


def test_the_table_has_each_once_and_the_worst_first(gate):
    out = gate("audit", "all", "--ignore", "MEDIUM-1", "--fail-on", "high").out
    assert [" ".join(line.split()) for line in out.splitlines()[2:-1] if "---" not in line] == [
        "Project Version State Severity Advisory Affected range Fixed in Accepted because",
        "web 1 affected critical GHSA-a (CVE-1, CVE-2, GHSA-b, OSV-1, PYSEC-1) <3 3",
        "orm 1 affected low LOW-1 all versions -",
        "forms 1 affected - UNRATED-1 all versions -",
        "hand 1 unknown high HAND-1 check by hand: it names commits, and no versions",
        "- - unknown - all:5: editable: .",
        "orm 1 ignored medium MEDIUM-1 all versions - --ignore MEDIUM-1",
        "",
        "--fail-on high counts 2 rows.",
    ]
    assert "\n5 packages: 3 affected (3 findings), 2 unknown, 1 ignored. " in out


def test_a_table_that_is_sorted_on_disk(gate, monkeypatch):
    write({"many": "".join(f"{p}==1.{n}\n" for p in ("orm", "web", "forms") for n in range(20))})
    in_memory = gate("audit", "many", "all")
    monkeypatch.setattr("pg_pep440._command.output.table.IN_MEMORY", 6)
    assert gate("audit", "many", "all") == in_memory


def test_groups_of_generated_aliases(cli):
    rng = random.Random(440)
    aliases = {f"N{n}": [f"N{rng.randrange(400)}" for _ in range(n % 3)] for n in range(150)}
    load(cli, *(about(name, "web", aliases=each) for name, each in aliases.items()))
    groups = []
    for name, others in aliases.items():
        names = {name, *others}
        groups = [g for g in groups if not g & names] + [
            names.union(*(g for g in groups if g & names))
        ]
    expected = {name: min(g & aliases.keys()) for g in groups for name in g & aliases.keys()}
    assert 20 < len(groups) < 120
    assert dict(cli.findings(*write({"web": "web==1"}), keys=("id", "vulnerability"))) == expected


SEVERITIES = [
    (scored(CRITICAL), "critical"),
    (scored(f" {CRITICAL}/E:U/RL:O/RC:U/"), "critical"),  # The base score counts.
    (scored(MEDIUM), "medium"),
    (scored("CVSS:4.0/AV:N/AC:L/AT:N/PR:N/UI:N/VC:H/VI:N/VA:N/SC:N/SI:N/SA:N"), "high"),  # 8.7
    (scored("AV:N/AC:L/Au:N/C:C/I:C/A:C"), "high"),  # 10, but version 2 has no "critical"
    (scored("CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:N/I:N/A:N"), "low"),  # 0
    (scored(MEDIUM, CRITICAL, "nonsense"), "critical"),
    (scored(MEDIUM) | called("HIGH"), "high"),
    (scored(CRITICAL) | called("LOW"), "critical"),
    (called(" Moderate"), "medium"),
    (scored(CRITICAL[:-4], "CVSS:4.0/AV:N", "CVSS:5.0/AV:N", "", "9.8", 9.8, None), None),
    ({"severity": "HIGH", "database_specific": ["HIGH"]}, None),
    (called("UNKNOWN") | {"severity": [None]}, None),
]


def test_severities_of_records_and_of_entries(cli):
    load(
        cli,
        *(about(f"R{n}", "a", **each) for n, (each, _) in enumerate(SEVERITIES)),
        *(record(f"E{n}", entry("a", **each)) for n, (each, _) in enumerate(SEVERITIES)),
    )
    assert dict(cli.db.rows("SELECT id, severity FROM pep440_advisories")) == {
        f"{where}{n}": severity for where in "RE" for n, (_, severity) in enumerate(SEVERITIES)
    }


def test_a_vector_that_cannot_be_read_gets_a_note(cli):
    scores = [{"type": "CVSS_V3", "score": "7.77"}, {"type": "Ubuntu", "score": "negligible"}]
    done = cli("load-advisories", write_lines(Path("osv"), [about("A", "a", severity=scores)]))
    assert "pg-pep440: a CVSS vector cannot be read, so it gives no severity: 7.77\n" in done.err
    assert "negligible" not in done.err


def test_fail_on(gate):
    levels = ["low", "medium", "HIGH", "critical"]
    for arguments, expected in {
        "web": [1, 1, 1, 1],
        "orm": [1, 1, 0, 0],
        "forms": [1, 1, 1, 1],
        "hand": [0, 0, 0, 0],
        "hand --strict": [1, 1, 1, 0],
    }.items():
        assert [status(gate, f"{arguments} --fail-on {each}") for each in levels] == expected
    assert "MEDIUM-1" in gate.ok("audit", "orm", "--fail-on", "critical")


def test_ignore(gate):
    for name in ("PYSEC-1", "GHSA-a", "CVE-2", "OSV-1"):
        done = gate("audit", "web", "--ignore", name, "--json", "--strict")
        shown = {(each["state"], each["reason"]) for each in json.loads(done.out)}
        assert (done.status, done.err, shown) == (0, "", {("ignored", f"--ignore {name}")})
    assert status(gate, "orm --ignore LOW-1") == 1
    assert status(gate, "orm --ignore LOW-1 --ignore MEDIUM-1") == 0
    assert status(gate, "hand --strict --ignore HAND-1") == 0

    done = gate("audit", "web", *(f"--ignore={each}" for each in ("CVE-1", "CVE-2", "LOW-1", "")))
    assert done.err.splitlines() == [
        "pg-pep440: --ignore LOW-1 matches no finding",
        "pg-pep440: --ignore  matches no finding",
    ]


def test_exceptions(gate):
    for name in ("shop", "wiki", "blog"):
        gate.ok("load-pins", "web", "--name", name)
    gate.db.execute("""
        INSERT INTO pep440_exceptions VALUES
            ('CVE-2', 'shop', 'No uploads.', current_date),
            ('CVE-1', 'wiki', 'Soon.', '2020-01-31'),
            ('LOW-1', NULL, 'For ever.', NULL), ('MEDIUM-1', 'orm', 'This file.', 'infinity')""")
    rows = gate.db.rows("SELECT e::text FROM pep440_exceptions e")
    load(gate, *RECORDS)
    assert gate.db.rows("SELECT e::text FROM pep440_exceptions e") == rows

    assert set(gate.findings(keys=("source", "state", "reason"))) == {
        ("shop", "ignored", "No uploads."),
        ("wiki", "affected", None),
        ("blog", "affected", None),
    }
    note = "pg-pep440: the exception for CVE-1 in wiki has expired: its last day was 2020-01-31\n"
    assert gate("audit").err == note
    assert gate.findings("orm", keys=["reason"]) == [("For ever.",), ("This file.",)]
    assert gate("audit", "orm")[::2] == (0, "")
    assert status(gate, "web") == 1

    gate.db.execute("UPDATE pep440_exceptions SET until = current_date - 1 WHERE source IS NULL")
    assert "the exception for LOW-1 has expired" in gate("audit", "orm").err
    assert status(gate, "orm") == 1


def test_an_exception_needs_a_reason(cli):
    for reason in (None, "", " \n"):
        with pytest.raises(cli.db.IntegrityError):
            cli.db.execute("INSERT INTO pep440_exceptions VALUES ('A', NULL, %s)", [reason])


def test_dates_are_stored(either):
    dates = {
        "2024-02-29T10:00:00.123456789Z": datetime(2024, 2, 29, 10, 0, 0, 123456, UTC),
        "2024-02-29t23:00:00-23:00": datetime(2024, 3, 1, 22, tzinfo=UTC),
        "2024-02-29": datetime(2024, 2, 29, tzinfo=UTC),
    } | dict.fromkeys(["2024-13-45", "0001-01-01T00:00:00Z", "9999-12-31T23:00-05:00", "now", 7])
    either.db.set(TimeZone="UTC")
    for summary in ("plain", "\xe9"):  # They are written to JSON in different ways.
        load(either, *(about(str(d), "a", published=d, modified=d, summary=summary) for d in dates))
        stored = either.db.rows("SELECT id, ARRAY[published, modified] FROM pep440_advisories")
        assert dict(stored) == {str(text): [time, time] for text, time in dates.items()}


def test_max_age(gate):
    assert "is not known" in gate.error("audit", "hand", "--max-age", "10000")
    load(gate, about("A", "a", modified=ago(days=400)), about("B", "a", modified=ago(hours=60)))
    assert [status(gate, f"web --max-age {days}") for days in (3, 2.6, 2)] == [0, 0, 2]
    assert "older than --max-age 2: the newest" in gate.error(
        "audit", "web", "--json", "--max-age=2"
    )

    future = about("A", "a", modified="2999-01-01T00:00:00Z")
    load(gate, future, about("B", "a", modified=ago(days=400)))
    assert status(gate, "web --max-age 7") == 2
    load(gate, future)  # Alone, it is as old as the load.
    gate.db.execute("UPDATE pep440_advisories SET loaded_at = now() - interval '5 days'")
    assert [status(gate, f"web --max-age {days}") for days in (6, 4)] == [0, 2]


def test_a_withdrawal_counts_from_its_date(gate):
    load(
        gate,
        about("A", "web", aliases=["B"], withdrawn=ago(hours=-1), **called("HIGH")),
        about("B", "web", **called("LOW")),
        about("GONE", "web", withdrawn=ago(hours=1)),
        about("VAGUE", "orm", withdrawn="2999-13-45"),
    )
    keys = ("id", "vulnerability", "severity")
    assert gate.findings("web", keys=keys) == [("A", "A", "high"), ("B", "A", "high")]
    gate.db.execute("UPDATE pep440_advisories SET withdrawn = withdrawn - interval '2 hours'")
    assert gate.findings("orm", "web", keys=keys) == [("VAGUE", "VAGUE", None), ("B", "B", "low")]
    assert " 2 advisories," in gate("audit", "web").out


def test_reported_audits(either, tmp_path, monkeypatch):
    for number, case in enumerate(shared.records("reported_audits")):
        (tmp_path / str(number)).mkdir()
        monkeypatch.chdir(tmp_path / str(number))
        load(either, case["advisory"])
        write(case["files"])
        assert either("audit", *case["arguments"]).status == case["exit"], case["why"]
