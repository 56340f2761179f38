"""Loading OSV records, and what an audit says of them."""

import gzip
import json
import os
import random
import zipfile
from pathlib import Path

import pytest
import yaml
from packaging.version import Version
from support import osv_entries, reference, shared
from support.command import entry, record, write_lines, write_zip

ONE = record("ONE", entry("orm", "introduced 0", "fixed 1.10"), aliases=["CVE-1"])
TWO = record("TWO", entry("web", versions=["1.10"]))
IDS = "SELECT DISTINCT id FROM pep440_advisories ORDER BY 1"

# As the PyPA database writes it, but for the quotes that a person leaves out.
YAML = """\
id: ONE
details: |
  It has: a colon, \x07 and \x9f.
withdrawn: null
modified: 2024-13-45T00:00:00Z
affected:
- package:
    name: orm
    ecosystem: PyPI
  ranges:
  - type: ECOSYSTEM
    events:
    - introduced: 0
    - fixed: 1.10
"""


def write(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile("scratch", "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return Path("scratch").read_bytes()


def load(cli, *records):
    return cli.ok("load-advisories", write_lines(Path("osv.jsonl"), records))


def ask(cli, pins, *keys):
    return cli.findings(write("pins", pins.replace(" ", "\n")), keys=keys)


def test_every_kind_of_source(cli):
    clone = {
        "vulns/orm/ONE.yaml": YAML,
        "vulns/web/TWO.JSON": json.dumps(TWO, indent=1).encode("utf-16"),
        "vulns/.id-allocator": "7",
        ".github/workflows/check.yml": "on: [push",
        "__MACOSX/._ONE.json": b"\0\5",
        "triage/false_positives.yaml": "ids: [CVE-2]\n",
        "README.md": "# Advisories",
    }
    for name, content in clone.items():
        write(f"clone/{name}", content)
    Path("clone/vulns/up").symlink_to("..")
    sources = [
        ["clone"],
        [write("download", zipped(clone))],
        [write_zip(Path("all.zip"), [ONE, TWO])],
        [write_lines(Path("lines"), [ONE, TWO])],
        [write("array", json.dumps([ONE, TWO]).encode("utf-8-sig"))],
        [write("answer", json.dumps({"vulns": [ONE, TWO]}))],
        [write("documents", YAML.replace("\n", "\r\n") + "---\n" + yaml.dump(TWO))],
        ["clone/vulns/orm/ONE.yaml", "clone/vulns/web", "all.zip"],
    ]
    for each in sources:
        cli.db.execute("DELETE FROM pep440_advisories")
        assert cli.ok("load-advisories", *each).startswith("Loaded 2 advisories for 2 projects: 0 ")
        assert ask(cli, "orm==1.9 web==1.10 web==1.1", "id", "fix") == [
            ("ONE", "1.10"),
            ("TWO", None),
        ]
    assert "false_positives.yaml: passed over" in cli("load-advisories", "clone").err
    page = write("page", json.dumps({"vulns": [ONE], "next_page_token": "a"}))
    assert "page: it is one page of an answer" in cli("load-advisories", page).err


def test_only_what_stands_for_pypi(either):
    npm = {"package": {"ecosystem": "npm", "name": "orm"}, "versions": ["1"]}
    by_purl = {"package": {"purl": "pkg:pypi/Web_Forms"}, "versions": ["1"]}
    load(
        either,
        ONE | {"withdrawn": "2024-01-01T00:00:00Z"},
        TWO | {"withdrawn": "0001-01-01T00:00:00Z"},
        record("NPM", npm, {"ranges": [{"type": "GIT"}]}),
        record("PURL", by_purl, npm),
        record("SPELT", entry("a", package={"ecosystem": " pypi:mirror", "name": "a"})),
        {"id": "NONE"},
    )
    rows = either.db.rows("SELECT id, project FROM pep440_advisories ORDER BY n")
    assert rows == [("TWO", "web"), ("PURL", "web-forms"), ("SPELT", "a")]
    others = write("npm.json", json.dumps(record("NPM", npm)))
    assert "npm.json: none of its" in either("load-advisories", "osv.jsonl", others).err


BAD_FILES = {
    "empty.json": "",
    "cut.json": json.dumps(ONE)[:-9],
    "cut.jsonl": json.dumps(ONE) + "\n" + json.dumps(TWO)[:20],
    "page.json": "<html>Not found</html>",
    "refusal.json": '{"message": "Try again later"}',
    "numbers.json": '{"id": "A", "affected": [{"versions": [NaN]}]}',
    "prose.yaml": "Not found",
    "PYSEC-1.yaml": "message: Try again later\n",
    "broken.yaml": 'id: ONE\ndetails: "It',
    "early.yaml": YAML.partition("affected")[0],
    "late.yaml": YAML[:-2],
    "joined.yaml": YAML + yaml.dump(TWO),
    "packed.jsonl": gzip.compress(json.dumps(ONE).encode()),
    "code.yaml": "id: ONE\naffected: !!python/object/apply:os.getcwd []\n",
    "page.zip": "<html>Not found</html>",
}


def test_a_bad_file_is_named_and_the_old_rows_stay(cli):
    before = cli.db.rows("TABLE pep440_advisories")
    good = write_lines(Path("good"), [record(str(n), *ONE["affected"]) for n in range(2000)])
    for n, (name, content) in enumerate(BAD_FILES.items()):
        sources = [write(f"{n}/{name}", content), str(n)]
        if not name.endswith(".zip"):
            sources.append(write("all", zipped({"a.json": json.dumps(ONE), name: content})))
        for source in sources:
            assert f"{name}: it " in cli.error("load-advisories", *[good][n:], source)

    whole = zipped({"ONE.json": json.dumps(ONE)}, zipfile.ZIP_STORED)
    os.mkdir("nothing")
    for source, message in {
        write("cut", whole[:-30]): "cut: the zip is damaged",
        write("flipped", whole.replace(b"1.10", b"1.11")): "ONE.json: it cannot be unpacked",
        "nothing": "nothing: no OSV record",
        "absent": "absent: No such file",
        write("lock", "orm==0.9\n"): "lock: it holds something that is not an OSV record",
        write("gone", json.dumps(ONE | {"withdrawn": "2024"})): "gone: no advisory for PyPI",
    }.items():
        assert message in cli.error("load-advisories", source)
    assert cli.db.rows("TABLE pep440_advisories") == before


def test_what_cannot_be_read_is_kept(either):
    commits = [{"type": "GIT", "events": [{"introduced": "0"}]}]
    unread = {
        "BOUND": entry("orm", "introduced 0", "fixed trunk"),
        "COMMITS": entry("orm", ranges=commits),
        "LISTED": entry("orm", versions=["trunk"]),
        "LONG": entry("orm", "introduced 0", "fixed " + "1" * 2000),
        "NOTHING": entry("orm"),
        "SHAPE": entry("orm", versions=[1.5], ranges={}),
        "UNSURE": {"package": {"name": "orm"}, "versions": ["7"]},
    }
    others = {
        "NAMELESS": entry(None, versions=["1"]),
        "REPAIRED": entry("web", "introduced 0", "fixed 2.0-final"),
        "SOME": entry("safe", "introduced 0", "fixed trunk", versions=["1"]),
    }
    shown = load(either, ONE, *(record(name, each) for name, each in (unread | others).items()))
    repairs = either.edition == "extension"
    assert shown == (
        f"Loaded 11 advisories for 3 projects: {10 - repairs} must be checked by hand,"
        f" and {0 + repairs} needed a repair.\n"
    )
    assert ask(either, "orm==2", "id", "state") == [(name, "unknown") for name in unread]
    verdict = ("affected", "2.0") if repairs else ("unknown", None)
    assert ask(either, "web==1", "state", "fix") == [verdict]
    assert ask(either, "safe==1 safe==2", "state") == [("affected",), ("unknown",)]

    reasons = dict(ask(either, "orm==2", "id", "reason"))
    assert reasons["COMMITS"] == "it names commits, and no versions"
    assert reasons["SHAPE"].startswith("invalid OSV entry")
    assert "11 advisories, 1 naming no project," in either("audit", "pins").out
    nameless = either.db.value("SELECT id FROM pep440_advisories WHERE project IS NULL")
    assert f"no valid project: {nameless}\n" in either("audit", "pins", "--json").err
    assert (either("audit", "pins").status, either("audit", "pins", "--strict").status) == (0, 1)


def test_a_malformed_part_hides_no_other(either):
    [good] = entry("a", "introduced 5", "fixed 6")["ranges"]
    faults = [
        {"ranges": [good, good | {"events": [{"introduced": "1"}, {}]}]},
        {"ranges": [good | {"events": [{"fixed": "9"}]}, good]},
        {"ranges": [good | {"type": "OTHER"}, good, None, 7]},
        {"ranges": [good, entry("a", "introduced " + "1" * 2000)["ranges"][0]]},
        {"ranges": good},
        {"ranges": [good], "versions": [1.5, None, "2.3"]},
        {"ranges": [good], "versions": "2.3"},
    ]
    entries = [entry("a", versions=["2.3"]) | each for each in faults]
    entries.append(entry("b", versions=["1"] * 100_001))
    load(either, *(record(str(n), each) for n, each in enumerate(entries)))
    assert ask(either, "a==2.3 a==5.1 a==7 b==1", "state", "range") == [
        *[("affected", "vers:pypi/2.3")] * len(faults),
        *[("affected", "vers:pypi/>=5|<6")] * len(faults),
        *[("unknown", None)] * len(entries),
    ]


def test_the_range_and_its_fix(either):
    load(
        either,
        record("A", entry("a", "introduced 3", "fixed 3.10", "introduced 0", "fixed 1.9")),
        record(
            "B",
            entry("b", "introduced 1", "last_affected 2"),
            entry("B", "introduced 9", "fixed 10"),
        ),
        record("C", entry("c", "introduced 1", "fixed 2"), entry("c", "introduced 1.5", "fixed 3")),
        record("D", entry("d", "introduced 1!1", versions=["v1.0", "2.0+a"])),
        record("E", entry("e", "introduced 0")),
    )
    pins = "a==1.9rc1 a==1.9 a==3.9 b==2+cpu c==1.7 d==1+x d==2.0+a d==1!1 e==0.dev0"
    assert [
        (v, vers.removeprefix("vers:pypi/"), fix)
        for v, vers, fix in ask(either, pins, "version", "range", "fix")
    ] == [
        ("1.9rc1", "<1.9", "1.9"),
        ("3.9", ">=3|<3.10", "3.10"),
        ("2+cpu", ">=1|<=2", "10"),
        ("1.7", ">=1|<2", "3"),  # The advisory covers the fix in 2.
        ("1+x", "1.0", None),
        ("2.0+a", "2.0+a", None),
        ("1!1", ">=1%211", None),
        ("0.dev0", "*", None),
    ]


def test_generated_entries(databases, either):
    """The stored keys are the function's, and each range as shown holds at least its versions."""
    rng = random.Random(440)
    drawn = [osv_entries.scrambled(rng) for _ in range(300)]
    load(either, *(record(str(n), entry("a") | each) for n, (each, _) in enumerate(drawn)))
    stored = either.db.rows("SELECT entry::text, lows, highs, ranges FROM pep440_advisories")
    assert len(stored) == len(drawn)
    db = databases["extension"]
    for text, lows, highs, ranges in stored:
        keys = db.rows("SELECT * FROM pep440_osv_key_ranges(%s::jsonb)", text)
        assert list(zip(lows, highs, strict=True)) == keys, text
        query = """SELECT coalesce(range_agg(pep440_affected(r)), '{}') @> pep440_osv_affected(%s)
                   FROM unnest(%s::text[]) AS r"""
        assert db.value(query, text, ranges), (text, ranges)


ENDS = [
    ("introduced 1", "fixed 2.0.post0.dev0"),
    ("introduced 1", "fixed 2.post10.dev0"),
    ("introduced 2.0+a", "last_affected 2.0+b"),
    ("introduced 1", "last_affected 2.0.dev9"),
    ("introduced 1", "last_affected 2rc1.post3"),
    ("introduced 1.dev3", "fixed 1.dev4"),
    ("introduced 0.dev0", "last_affected 0.dev0"),
    ("introduced v1.0", "fixed 1!2-RC1"),
    ("introduced 1." + "1" * 600, "fixed 1." + "2" * 600),
]


def spells_a_version_twice(each):
    bounds = {v for r in each["ranges"] for event in r["events"] for v in event.values()} - {"*"}
    public = {bound.partition("+")[0] for bound in bounds}
    return len(public) != len(set(map(Version, public)))


def printed_and_expected(databases, cli, entries):
    """For the entries that the edition can read whole."""
    load(cli, *(record(str(n), each | entry("a")) for n, each in enumerate(entries)))
    stored = cli.db.rows("SELECT entry::text, ranges FROM pep440_advisories WHERE problem IS NULL")
    query = (
        "ARRAY(SELECT pep440_to_vers(multirange(r)) FROM unnest(pep440_osv_affected(t::jsonb)) r)"
    )
    return [row[1] for row in stored], databases["extension"].each(query, [r[0] for r in stored])


def test_ranges_are_printed_as_by_pep440_to_vers(databases, either):
    rng = random.Random(440)
    drawn = [osv_entries.scrambled(rng)[0] for _ in range(600)]
    entries = [each for each in drawn if not spells_a_version_twice(each)]
    entries += [entry("a", *ends, versions=listed) for ends in ENDS for listed in ([], ["1.0.0"])]
    printed, expected = printed_and_expected(databases, either, entries)
    assert len(printed) == len(entries) > 400
    assert printed == expected


def test_real_ranges_are_printed_as_by_pep440_to_vers(databases, either):
    entries = osv_entries.real()
    if either.edition == "portable":  # It repairs no listed version.
        entries = [e for e in entries[::9] if all(map(reference.version, e.get("versions", [])))]
    printed, expected = printed_and_expected(databases, either, entries)
    assert len(printed) > 400
    assert printed == expected


def test_real_records(databases, either):
    """Against the extension's own function, for every 40th release and the reported misses."""
    records = [each for each in shared.records("osv_2026") if not each.get("withdrawn")]
    if either.edition == "portable":
        records = records[::12]
    either.ok("load-advisories", write_zip(Path("all.zip"), records))
    pins = [*shared.table("releases")[::40], ("apache-airflow", "2.9.0"), ("torch", "2.7.1")]
    found = ask(
        either, " ".join(map("==".join, pins)), "project", "version", "id", "state", "range"
    )

    db = databases["extension"]
    with db.transaction(force_rollback=True):
        db.load("osv", "record jsonb", [[json.dumps(each)] for each in records])
        db.load("pins", "name text, version text", pins)
        expected = db.rows("""
            WITH a AS MATERIALIZED (
                SELECT record ->> 'id' AS id, pep440_osv_affected_try(e) AS affected,
                       pep440_normalize_name(e #>> '{package,name}') AS project
                FROM osv, jsonb_array_elements(record -> 'affected') AS e)
            SELECT DISTINCT project, version, id FROM pins
            JOIN a ON project = pep440_normalize_name(name)
            WHERE affected @> pep440_try(version)""")
    affected = [each for each in found if each[3] == "affected"]
    assert len(affected) > 500
    assert {each[:3] for each in affected} <= set(expected) <= {each[:3] for each in found}
    if either.edition == "extension":
        assert sorted(each[:3] for each in affected) == sorted(expected)
        assert {"PYSEC-2024-264", "PYSEC-2025-210"} <= {each[2] for each in affected}
    query = """SELECT bool_and(pep440_affected(r) @> v::pep440)
               FROM unnest(%s::text[], %s::text[]) AS u (v, r)"""
    assert db.value(query, [each[1] for each in affected], [each[4] for each in affected])


def deep(depth):
    return "[" * depth + "]" * depth


def laughs(levels):
    lines = [f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(levels)]
    return "a0: &a0 ha\n" + "".join(lines) + YAML


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        ("load-advisories", f'{{"id": "A", "x": {deep(100)}}}', "100 levels"),
        ("load-advisories", deep(1_000_000), "100 levels"),
        ("load-advisories", f"x: {deep(1_000_000)}\n{YAML}", " nest"),
        ("load-advisories", "- " * 1_000_000, "100 levels"),
        ("load-advisories", f"a: &a {deep(60)}\nb: {'[' * 60}*a{']' * 60}\n{YAML}", "100 levels"),
        ("load-advisories", laughs(30), "aliases stand for is larger than the limit of 4 MB"),
        ("load-advisories", "a: &a [*a]\n" + YAML, "aliases"),
        ("audit", f'{{"installed": {deep(101)}}}', "100 levels"),
        ("audit", f"a = {deep(1_000_000)}", "100 levels"),
        ("audit", "[t]\n" + "a." * 1_000_000 + "a = 1", "100 levels"),
    ],
    ids=range(10),
)
def test_limits_of_nesting(cli, command, content, message):
    assert message in cli.error(command, write("file", content))


def test_within_the_limits(cli):
    cli.ok("load-advisories", write("a", laughs(3)), write("b", f'{{"id": "A", "x": {deep(99)}}}'))
    assert cli.db.column(IDS) == ["ONE"]


def test_limits_of_size(cli):
    os.truncate(write("large", ""), 256 * 2**20 + 1)
    for command in ("audit", "load-advisories"):
        assert "large: it is larger than the limit of 256 MB" in cli.error(command, "large")

    for count, size, message in [
        (1, 2**28 + 1, "unpacked, 0.json is larger than the limit of 256 MB"),
        (9, 2**28, "unpacked, it is larger than the limit of 2,048 MB"),
        (1, 10, "0.json: it cannot be unpacked"),
    ]:
        with zipfile.ZipFile("all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for n in range(count):
                archive.writestr(f"{n}.json", json.dumps(ONE))
                archive.getinfo(f"{n}.json").file_size = size
        assert message in cli.error("load-advisories", "all.zip")
