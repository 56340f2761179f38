"""pip's requirements format."""

import json
import os
import random
import re
from pathlib import Path

import pytest
from packaging.version import Version
from support.cluster import run
from support.command import ENVIRONMENT, write

# Each pins orm to 0.9, and nothing else.
PINS = [
    "orm==0.9  # a comment ==2",
    "ORM [a, b] == 0.9 ; os_name == 'none' and '-r' in sys_platform",
    "orm===0.9",
    "orm(==0.9)",
    "orm>=0.1,==0.9,!=0.8",
    "orm==0.*, ==0.9",
    "orm==0.9 --hash=sha256:00 --hash sha256:01 --config-settings a=b",
    "orm==0.9 \\\n    --hash=sha256:00 \\\n    --hash=sha256:01\n    # via web==1",
    "or\\\nm==0.\\\n9",
    "# not continued \\\norm==0.9",
    "orm==0.9 \\\n# a comment ends it",
    "orm==0.9 # continued \\\n  --hash=sha256:00 # web==1",
    "orm==0.9 \\",
    "-i https://example.org/simple\n--pre\n--require-hashes\n--no-binary :all:\n-f .\n\torm==0.9",
    '--index-url="https://example.org/simple"\norm==0.9',
    "# a\rorm==0.9\r",
]

UNKNOWN = {
    "orm": ("orm", None, "no exact version"),
    "orm>=0.9": ("orm", None, "no exact version: >=0.9"),
    "orm==0.*": ("orm", None, "no exact version: ==0.*"),
    "orm==0.9,>1": ("orm", None, "no exact version: ==0.9,>1"),
    "orm==0.9 web==1": ("orm", None, "not a valid specifier: ==0.9 web==1"),
    "orm==0.9#egg": ("orm", "0.9#egg", "not a valid version"),
    "pytz===2004d": ("pytz", "2004d", "not a valid version"),
    "orm==${HOME}": ("orm", "${HOME}", "not a valid version"),
    "orm=0.9": (None, None, "not a requirement: orm=0.9"),
    "- orm==0.9": (None, None, "not a requirement: - orm==0.9"),
    "<<<<<<< HEAD": (None, None, "not a requirement: <<<<<<< HEAD"),
    "-e .": (None, None, "editable: ."),
    "--editable=git+https://h/r#egg=Orm": ("orm", None, "editable: git+https://h/r#egg=Orm"),
    "orm @ git+https://me:secret@h/r@v1": ("orm", None, "from version control: git+https://h/r@v1"),
    "https://h/a.zip?token=secret": (None, None, "from a URL or a path: https://h/a.zip"),
    "orm-main.tar.gz": (None, None, "from a URL or a path: orm-main.tar.gz"),
    "orm @ https://h/1234567.zip": ("orm", None, "from a URL or a path: https://h/1234567.zip"),
    "safe==3.0 -r a": (None, None, "among options, where pip ignores it: -r a"),
    "-c https://example.org/c": (None, None, "not downloaded: -c https://example.org/c"),
    "-c ${LIMITS}": (None, None, "not downloaded or expanded: -c ${LIMITS}"),
    "safe==3.0 --hash=sha256:00 orm==0.9": ("orm", None, "among options: orm==0.9"),
    "--no-binary :all: web[a]==1": ("web", None, "among options: web[a]==1"),
    "libs/orm": (None, None, "from a URL or a path: libs/orm"),
    "-r https://example.org/r.txt": (None, None, "not downloaded: -r https://example.org/r.txt"),
}

ORM = ("orm", "0.9", "ORM-1", "affected")


def test_ways_to_pin(either, osv):
    either.ok("load-advisories", osv)
    names = write({f"{n:02}": text for n, text in enumerate(PINS)})
    assert either.findings(*names, keys=("source", "version", "id")) == [
        (name, "0.9", "ORM-1") for name in names
    ]


def test_lines_with_no_pin(either, osv):
    either.ok("load-advisories", osv)
    write({"r.txt": "\n".join(["safe==3.0", *UNKNOWN])})
    either.ok("load-pins", "r.txt")
    keys = ("line", "state", "file", "project", "version", "reason")
    expected = [(n, "unknown", "r.txt", *each) for n, each in enumerate(UNKNOWN.values(), 2)]
    assert sorted(either.findings("r.txt", keys=keys)) == expected
    assert sorted(either.findings(keys=keys)) == expected
    assert (either("audit").status, either("audit", "--strict").status) == (0, 1)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("safe==3.0 # see C:\\docs\\\norm==0.9 # a", "where pip ignores it: orm==0.9"),
        ("safe==3.0 \\\n# a\n--pre # b \\\n\\\n-r c", "where pip ignores it: -r c"),
        ('safe==3.0; os_name=="nt"orm==0.9', 'not a valid marker: os_name=="nt"orm==0.9'),
        ("safe==3.0; " + "(" * 5000, "(((..."),
        (f"safe==3.0 --hash=sha256:{'0' * 64}abc==0.9", "joined to a hash: abc==0.9"),
    ],
    ids=range(5),
)
def test_what_another_line_has_swallowed(cli, text, reason):
    [(state, given)] = cli.findings(*write({"r.txt": text}), keys=("state", "reason"))
    assert (state, given[-len(reason) :]) == ("unknown", reason)


def test_a_wheel_is_audited_by_its_name(cli):
    lines = [
        "./libs/Web_Forms-1.0+cpu-py3-none-any.whl",
        "web-forms @ https://h/web_forms-1.0%2Bcpu-1-py3-none-any.whl#sha256=00 ; os_name == 'nt'",
    ]
    for line in lines:
        assert cli.findings(*write({"r.txt": line})) == [
            ("web-forms", "1.0+cpu", None, "unknown"),
            ("web-forms", "1.0+cpu", "FORMS-1", "affected"),
        ]


@pytest.mark.parametrize(
    ("line", "version"),
    [
        ("orm @ https://h/orm-0.9.tar.gz#sha256=00", "0.9"),
        ("./vendor/ORM-0.9.ZIP", "0.9"),
        ("orm-0.9.tar.bz2[fast]", "0.9"),
        ("https://h/orm-0.8-1.tgz?a=b-1.zip", "0.8-1"),
        ("orm @ https://h/archive/refs/tags/v0.9.tar.gz", "v0.9"),
        ("orm @ https://h/py-orm-0.9.tar.xz", "0.9"),
        ("https://h/0.9.zip#egg=orm", "0.9"),
        ("git+https://h/r@0123abc#egg=orm==0.9", "0.9"),
    ],
)
def test_a_source_archive_is_audited_by_its_name(cli, line, version):
    assert cli.findings(*write({"r.txt": line})) == [
        ("orm", version, None, "unknown"),
        ("orm", version, "ORM-1", "affected"),
    ]


def test_a_pin_is_that_of_pep440_pin(cli):
    rng = random.Random(440)
    versions = ["0", "1", "1.0", "1.0.0", "v1.0", "1.0+a", "1.0+b", "1.0rc1", "1.*", "2.0"]
    operators = ["==", "==", "==", "=== ", "!=", ">=", "<"]

    def clause():
        return (rng.choice(operators) + rng.choice(versions)).replace("=== v", "== v")

    drawn = [",".join(clause() for _ in range(rng.randint(1, 3))) for _ in range(3000)]
    write({"r.txt": "".join(f"p{n}{each}\n" for n, each in enumerate(drawn))})
    cli.ok("load-pins", "r.txt")
    ours = cli.db.column("SELECT version::pep440 FROM pep440_pins ORDER BY line")
    theirs = cli.db.each("pep440_pin(pep440_specifier_try(t))", drawn)
    assert 500 < sum(map(bool, theirs)) < 2500
    for specifier, our, their in zip(drawn, ours, theirs, strict=True):
        assert (our and Version(our)) == (their and Version(their)), specifier


def test_encodings(cli):
    text = "orm==0.9  # caf\xe9\r\n"
    files = {name: text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")}
    files["big-endian"] = f"\ufeff{text}".encode("utf-16-be")
    files["joined"] = b"safe==3.0\n" + text.encode("utf-8-sig")
    # The second byte of this character is a backslash, which would hide the next line.
    files["declared"] = "# coding: shift_jis\nsafe==3.0 # \u8868\norm==0.9\n".encode("shift_jis")
    assert cli.findings(*write(files)) == [ORM] * len(files)

    appended = b"safe==3.0\n" + text.encode("utf-16")
    for data in (appended, text.encode("utf-16")[:-1], b"# coding: rot13\norm==0.9"):
        assert cli.error("audit", *write({"bad": data})).startswith("pg-pep440: bad: ")


@pytest.mark.parametrize(
    "option",
    [
        "-r {}",
        "-r{}",
        "--requirement={}",
        "--requirem {}",
        "--pre -r '{}'",
        "-r {} # and",
        "-r {uri}",
    ],
)
def test_including(cli, option):
    line = option.format("sub/a.txt", uri=Path("sub/a.txt").resolve().as_uri())
    write({"r.txt": f"{line}\n-r b", "sub/a.txt": "-r ../b".encode("utf-16"), "b": "\norm==0.9"})
    [(source, file, number)] = cli.findings("r.txt", keys=("source", "file", "line"))
    assert (source, os.path.relpath(file), number) == ("r.txt", "b", 2)


def test_what_cannot_be_included(cli):
    write({"a": "orm==0.9\n-r b", "b": "-r ./link", "c": "-r absent", "d": "-r pipe"})
    write({"e": "orm==0.9\n-r page", "page": "Not Found"})
    Path("link").symlink_to("a")
    os.mkfifo("pipe")
    assert "a:2: b: line 1 includes ./link, which makes a cycle" in cli.error("audit", "a")
    assert "c:1: absent: No such file" in cli.error("audit", "c")
    assert "pipe: it is not a regular file" in cli.error("audit", "d")
    assert "page: its format is not known" in cli.error("audit", "e")


def test_a_file_that_is_included_again_is_read_once(cli):
    write({str(n): f"-r {n + 1}\n-r {n + 1}\n" for n in range(150)} | {"150": "orm==0.9"})
    assert cli.findings("60") == [ORM]
    assert "limit of 100 levels" in cli.error("audit", "0")


def test_constraints_are_counted(cli):
    write({"r.txt": "-c c.txt\nsafe==3.0\n", "c.txt": "orm==0.9\nweb<5\n"})
    assert " 0 unknown, 2 left out (constraints: 2). " in cli.ok("audit", "r.txt", "--strict")
    assert cli("audit", "r.txt", "--json").err.splitlines() == [
        "pg-pep440: r.txt:1: the constraints in c.txt are not audited",
        "pg-pep440: 2 left out (constraints: 2)",
    ]
    assert cli.ok("load-pins", "r.txt").endswith(" 2 left out (constraints: 2).\n")
    assert "left out" not in cli("audit", *write({"both": "-c c.txt\n-r c.txt"})).out
    assert "no Python package" in cli.error("audit", *write({"only": "-c c.txt"}))
    assert "absent: No such" in cli.error("audit", *write({"lost": "safe==3.0\n-c absent"}))


@pytest.mark.parametrize("text", ["-c c.txt\nORM>=0.1", "orm\n-c c.txt"])
def test_a_constraint_pins_an_unpinned_requirement(cli, text):
    write({"r.txt": text, "c.txt": "web==1\norm==0.9\n"})
    assert cli.findings("r.txt", keys=("id", "file")) == [("ORM-1", "c.txt"), (None, "r.txt")]


def test_more_pins_than_a_batch(cli, monkeypatch):
    for module in ("sources.formats", "database.findings"):
        monkeypatch.setattr(f"pg_pep440._command.{module}.BATCH", 3)
    sizes = {"a": 1, "b": 7, "c": 3, "d": 1, "e": 1}
    expected = [(name, f"0.0.{n}") for name, size in sizes.items() for n in range(size)]
    write({name: "".join(f"orm==0.0.{n}\n" * 2 for n in range(sizes[name])) for name in sizes})
    assert "Loaded 7 packages as b" in cli.ok("load-pins", *sizes)
    for files in ([], "edcbab"):
        assert cli.findings(*files, keys=("source", "version")) == expected


def test_a_bad_file_among_several(cli, monkeypatch):
    monkeypatch.setattr("pg_pep440._command.sources.formats.BATCH", 2)
    late = "".join(f"web=={n}\n" for n in range(5)) + "-c limits\n-r absent\n"
    write({"a": "orm==0.9", "b": late, "c": "orm==0.8", "d": "", "limits": "safe<4"})
    done = cli("audit", *"abcd", "--json")
    assert [(each["source"], each["id"]) for each in json.loads(done.out)] == [
        ("a", "ORM-1"),
        ("c", "ORM-1"),
    ]
    assert (done.status, re.findall(r"pg-pep440: (\w+)", done.err)) == (2, ["b", "d"])
    assert "2 files could not be read.\n2 packages: " in cli("audit", *"abcd").out
    assert cli.error("audit", *"bd", "--json") == cli.error("load-pins", *"abcd") == done.err


def test_from_a_pipe(cli):
    done = run(*cli.process("audit", "-"), input="orm==0.9", env=ENVIRONMENT, check=False)
    assert (done.returncode, done.stderr) == (1, "")
    assert "ORM-1" in done.stdout
