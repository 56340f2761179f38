"""File names beside packaging's parse_wheel_filename and parse_sdist_filename."""

import re
from collections import Counter
from urllib.parse import quote

from packaging.utils import canonicalize_name, parse_sdist_filename, parse_wheel_filename
from packaging.version import Version
from support import generate, shared
from support.reference import assert_agree

SEEDS = [
    "Zope.Interface-5.0rc1-py2.py3-none-any.whl",
    "a_b-1!2.0+x.1-07b-cp39.CP39-abi3.none-linux_x86_64.win32.whl",
    "a-b.C-1.0.post1.tar.gz",
    "a-1.zip",
]


def parts(db, names, projects=None):
    rows = db.rows(
        "SELECT name, version::text, kind, build, tags"
        " FROM unnest(%s::text[], %s::text[]) WITH ORDINALITY AS u (t, p, n),"
        " pep440_filename_try(t, p) ORDER BY n",
        names,
        projects,
    )
    return [list(row) if row[0] else None for row in rows]


def expected(filename):
    try:
        if not filename.endswith(".whl"):
            name, version = parse_sdist_filename(filename)
            return [name, str(version), "sdist", None, []]
        name, version, build, tags = parse_wheel_filename(filename)
    except ValueError:
        return None
    written = filename.split("-")[2] if build else None
    return [name, str(version), "wheel", written, sorted(map(str, tags))]


def test_real(db):
    names = shared.text("data/filenames.txt").splitlines()
    ours = dict(zip(names, parts(db, names), strict=True))
    read = [name for name in names if expected(name)]
    assert_agree(read, map(ours.get, read), map(expected, read))
    projects = [ours[name][0].upper().replace("-", ".") for name in read]
    assert_agree(read, parts(db, read, projects), map(expected, read))

    rest = [name for name in names if not expected(name)]
    assert Counter((name.rpartition(".")[2], ours[name] and ours[name][2]) for name in rest) == {
        ("egg", "egg"): 53,
        ("bz2", "sdist"): 1,
        ("exe", None): 13,  # Windows installers
        ("gz", None): 1,  # A dumb binary: hbmqtt-0.9.6.linux-x86_64.tar.gz
    }
    for name in filter(ours.get, rest):
        project, version = re.match(r"(.*?)-(\d[^-]*?)(-py|\.egg|\.tar)", name).group(1, 2)
        assert ours[name][:2] == [canonicalize_name(project), str(Version(version))]


def test_damaged(db):
    names = sorted(set(generate.misspell(90, SEEDS, 20_000, pieces=(*"-._+! 0aA/", "__", "-1"))))
    ours = parts(db, names)
    assert 2000 < ours.count(None) < len(names) - 2000
    for name, row in zip(names, ours, strict=True):
        if row and not expected(name) and name.endswith(".whl"):
            # Only "_" for "-" in the version is ours alone.
            version = name.split("-")[1]
            name = name.replace(version, str(Version(version.replace("_", "-"))), 1)
        assert row == expected(name), name


def test_older_forms(db):
    extensions = "tar.bz2 tar.xz tgz tar tbz txz tlz tar.lz tar.lzma tar.zst"
    names = [f"a-b-1.0.{extension}" for extension in extensions.split()]
    assert parts(db, names) == [["a-b", "1.0", "sdist", None, []]] * 10
    eggs = ["A_b-1.0_1.egg", "a.b-1.0_1-py2.7.egg", "a_b-1.0.post1-py3.4-macosx-10.9-intel.egg"]
    assert parts(db, eggs) == [["a-b", "1.0.post1", "egg", None, []]] * 3
    assert parts(db, ["a-1.0_1.tar.gz", "a-1-2.egg", "-1.egg", ".egg", "a-1.0.WHL"]) == [None] * 5


def test_names_as_links_write_them(db):
    names = [*SEEDS[1:2], "a-1!2+b.tar.gz", "a-2.0.1+cu118-py3-none-any.whl", "a-1_1+b-py2.7.egg"]
    assert all(parts(db, names))
    for quoted in [quote, lambda name: quote(name).replace("%2B", "%2b")]:
        assert parts(db, [quoted(name) for name in names]) == parts(db, names)

    # Only those two are read, and only in the version.
    names = ["a%2Bb-1.zip", "a-1-2%2B-py3-none-a%21.whl", "a-1%2E0.zip", "a-1%252Bb.zip"]
    assert_agree(names, parts(db, names), map(expected, names))


def test_with_a_project(db):
    cases = {
        ("a-2-1.0.tar.gz", "a-2"): "1.0",
        ("a-1.0-dev.zip", "A"): "1.0.dev0",
        ("a-b-1.0-py3-none-any.whl", "a.b"): "1.0",
        ("a-b-1.0-py2.7.egg", "a_b"): "1.0",
        ("a-b-1.0.tar.gz", "a"): None,
        ("a-1.0.tar.gz", "a-b"): None,
        ("ab-1.0.tar.gz", "a"): None,
        ("a_b-1.0-py3-none-any.whl", "a"): None,
        ("a.1.0.tar.gz", "a"): None,
        ("-1.0.tar.gz", ""): None,
    }
    rows = parts(db, *map(list, zip(*cases, strict=True)))
    assert_agree(cases, [row and row[1] for row in rows], cases.values())


def test_the_limit_on_tags(db):
    ten = ".".join(f"t{n}" for n in range(10))
    most, too_many = f"a-1-{ten}-{ten}-{ten}.whl", f"a-1-{ten}-{ten}-{ten}.x.whl"
    assert parts(db, [most, too_many]) == [expected(most), None]


def test_reported(db):
    for case in shared.reported("filename", file="reported_metadata"):
        assert parts(db, [case["input"]], [case["project"]]) == [case["parts"]]


def test_only_letters_are_lowered(db):
    characters = [*map(chr, range(33, 127)), "é", "á", "ځ"]
    names = [f"a-1-py3-none-{'x' * n}{c}.whl" for c in characters for n in range(9)]
    assert_agree(names, parts(db, names), map(expected, names))
