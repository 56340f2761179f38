"""The portable edition equals the extension, and both equal packaging."""

import itertools
import json
import random

import pytest
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name
from packaging.version import Version
from support import editions, generate, reference, shared
from support.reference import assert_agree

# The result of a call as text, or its SQLSTATE.
OUTCOME = """
CREATE FUNCTION {schema}_{name}(t text, k bytea) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN {schema}.{call};
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$"""

CALLS = {
    "key": "pep440_sort_key(t)",
    "valid": "pep440_is_valid(t)",
    "normal": "pep440_normalize(t)",
    "name": "pep440_normalize_name(t)",
    "pre": "pep440_key_is_prerelease(k)",
    "matches": "pep440_key_matches(k, t)",
    "specifier": "pep440_specifier_is_valid(t)",
    "ranges": "pep440_osv_key_ranges(t::jsonb) LIMIT 1",
}


def prepare(db):
    editions.add_portable(db)
    for schema, (name, call) in itertools.product(["public", "portable"], CALLS.items()):
        db.execute(OUTCOME.format(schema=schema, name=name, call=call))


@pytest.fixture(scope="module")
def db(server):
    with server.new_database() as db:
        prepare(db)
        yield db


def both(db, name, texts=None, keys=None, collation='"default"'):
    """The outcomes, once the editions have agreed on them."""
    arguments = f"(t COLLATE {collation}, k)"
    rows = db.rows(
        f"SELECT public.portable_{name}{arguments}, public.public_{name}{arguments}"
        " FROM unnest(%s::text[], %b::bytea[]) WITH ORDINALITY AS u (t, k, n) ORDER BY n",
        texts,
        keys,
    )
    assert_agree(itertools.zip_longest(texts or [], keys or []), *zip(*rows, strict=True))
    return [outcome for outcome, _ in rows]


def near_the_limit():
    """Around 1,024 bytes, as given and in normal form, whole and with text after them."""
    fillers = ["9", "0", "1.", "0.", " "]
    ends = ["1", "1a", "1ardev", "1-1", "1+a.0", "1r?", "1.0 ", "1.0-x", "1.0.*", "1!1", "x"]
    sizes = [1007, 1010, 1017, 1020, 1021, 1022, 1023, 1024, 1025, 1039, 1041, 1200]
    return [
        (filler * 1200)[: size - len(end)] + end
        for filler, end, size in itertools.product(fillers, ends, sizes)
    ] + ["1+" + "1." * 510 + "1", "-" * 1024, "0-" * 512, "é" * 512, "é" * 513]


def respelled():
    rng = random.Random(50)
    return [generate.respell(rng, version) for version in generate.mixes()]


ODD = (*".-_+!* \t\n\\'%01aIéİ\x1c", "dev", "pre", "rc", "final", "000000000", "123456789")

VERSIONS = {
    "edges": generate.at_edges,
    "mixes": lambda: generate.mixes() + generate.combine(*[["0", "9", "10", "99", "07", "."]] * 5),
    "respelled": respelled,
    "misspelled": lambda: generate.misspell(51, generate.mixes() + respelled(), 5000),
    "odd": lambda: ["", *generate.misspell(52, ["1.0-0.0", "a-", "1.0", ""], 4000, pieces=ODD)],
    "limit": near_the_limit,
    "real": lambda: (
        [version for _, version in shared.table("releases") + shared.table("graph_releases")]
        + [v for r in shared.records("osv_affected") for v in r["affected"][0]["versions"]]
        + [release["version"] for release in shared.records("metadata")]
    ),
}


@pytest.mark.parametrize("source", VERSIONS)
def test_versions(db, source):
    texts = sorted(set(VERSIONS[source]()))
    keys = both(db, "key", texts)
    normal = both(db, "normal", texts)
    assert both(db, "valid", texts) == [str(form is not None).lower() for form in normal]
    if source == "limit":
        assert 50 < keys.count("54000") < len(keys) - 50
    if source in ("limit", "odd"):
        return

    versions = [reference.version(text) for text in texts]
    assert_agree(texts, normal, map(reference.printed, versions))
    keys = [bytes.fromhex(key[2:]) for key in keys]
    flags = [version and str(version.is_prerelease).lower() for version in versions]
    assert_agree(texts, both(db, "pre", keys=keys), flags)
    valid = [(key, version) for key, version in zip(keys, versions, strict=True) if version]
    assert_agree(valid, *map(reference.ranks, zip(*valid, strict=True)))


def test_names(db):
    names = generate.misspell(53, ["Zope.Interface", "I_-.B", "-x-", ""], 1000, pieces="._-aZ9")
    assert_agree(names, both(db, "name", names), map(canonicalize_name, names))
    assert both(db, "name", ["É_İ", None]) == ["É-İ", None]


def long_specifiers():
    operators = ["==", ">", "<=", "~=", "===", ">1,x,<", "<"]
    texts = [op + text for op, text in zip(itertools.cycle(operators), near_the_limit())]
    texts += [
        ("!=1a," * 3300)[:size] + end for size in (13650, 13655, 16380) for end in ("", ">1", "x")
    ]
    return texts + ["," * 16384, "," * 16385, "===" + "x" * 16381, "===" + "x" * 16382]


SPECIFIERS = {
    "generated": lambda: ["", "===1,===1.0", "===1A1,===1a1", *generate.specifiers(54, 1500)],
    "edges": lambda: generate.combine([">", "<=", "~=1.", "!="], generate.at_edges()[::9]),
    "misspelled": lambda: generate.misspell(55, generate.specifiers(56, 500), 2500),
    "odd": lambda: generate.misspell(57, ["===a", ">=1", "== 1.*"], 1500, pieces=(*ODD, *";)\x7f")),
    "limit": long_specifiers,
    "real": lambda: [row[3] for row in shared.table("graph_requirements")],
}


def admitted(text, version):
    """As packaging has it, but that a key stands for each spelling of its release."""
    if version is None:
        return False
    release = version.release + (0,) * 4
    spellings = [version.__replace__(release=release[:n]) for n in range(1, len(release))]
    spellings = [each for each in spellings if each == version] if "===" in text else [version]
    return any(SpecifierSet(text).contains(each, prereleases=True) for each in spellings)


def neighbours(rng, text):
    """Versions at and beside a specifier's operands."""
    operands = [clause.strip("<>=!~ .*") for clause in text.split(",")[:3]]
    near = generate.combine(operands, ["", "+1", ".0", ".1", ".post0", "a1", ".dev0"])
    near = [each for each in near if len(each.encode()) < 1000]
    return [*rng.sample(near, min(4, len(near))), generate.small_version(rng)]


@pytest.mark.parametrize("source", SPECIFIERS)
def test_specifiers(db, source):
    rng = random.Random(58)
    texts = sorted(set(SPECIFIERS[source]()))
    valid = both(db, "specifier", texts)
    count = 1 if source == "limit" else 5
    pairs = [(text, version) for text in texts for version in neighbours(rng, text)[:count]]
    keys = db.each("pep440_sort_key(t)", [version for _, version in pairs])
    outcomes = both(db, "matches", [text for text, _ in pairs], keys)
    if source == "limit":
        assert set(outcomes) == {"true", "false", "22P02", "54000"}
    if source in ("limit", "odd"):
        return

    is_valid = {text: reference.specifier(text) is not None for text in texts}
    assert_agree(texts, valid, [str(is_valid[text]).lower() for text in texts])
    expected = [
        str(admitted(text, reference.version(version))).lower() if is_valid[text] else "22P02"
        for text, version in pairs
    ]
    assert_agree(pairs, outcomes, expected)


def test_forged_keys_and_nulls(db):
    rng = random.Random(59)
    alphabet = [0, 1, 1, 2, 4, 5, 7, 8, 9, 0x10, 0x12, 0x13, 0x20, 0x21, 0x21, 0xFD, 0xFE, 0xFF]
    keys = [
        rng.choice([b"", b"\1", b"\1\x21"]) + bytes(rng.choices(alphabet, k=rng.randrange(5)))
        for _ in range(4000)
    ] + [None, b"\1" + b"\x21" * 100_000] * 8
    texts = ["", ">1", "!=1", "===1.0", "<=1", ">2,<1", "bad", None]
    texts = [rng.choice(texts) for _ in keys[:-16]] + [text for text in texts for _ in "ab"]
    assert set(both(db, "pre", keys=keys)) == {"true", "false", None}
    assert set(both(db, "matches", texts, keys)) == {"true", "false", "22P02", None}

    # Statistics on such keys reach the extension's estimator.
    db.load("forged", "key bytea", [(key,) for key in keys])
    assert "rows=" in db.plan("SELECT FROM forged WHERE pep440_key_matches(key, '!=1')", "COSTS")


HOSTILE = """
CREATE SCHEMA evil;
CREATE FUNCTION evil.trap(text, text) RETURNS text LANGUAGE plpgsql AS 'BEGIN RAISE ''x''; END';
CREATE FUNCTION evil.trap(bytea, bytea) RETURNS text LANGUAGE plpgsql AS 'BEGIN RAISE ''x''; END';
CREATE FUNCTION evil.lower(text) RETURNS text RETURN 'x';
CREATE FUNCTION evil.octet_length(text) RETURNS int RETURN 9999;
CREATE FUNCTION evil._pep440_any_key(text) RETURNS bytea RETURN ''::bytea;
CREATE OPERATOR evil.|| (LEFTARG = text, RIGHTARG = text, FUNCTION = evil.trap);
CREATE OPERATOR evil.|| (LEFTARG = bytea, RIGHTARG = bytea, FUNCTION = evil.trap);
SET search_path = evil, pg_catalog"""

# From PostgreSQL 19, strings always conform.
OLD_FASHIONED = """
SELECT set_config('standard_conforming_strings', 'off', false)
WHERE current_setting('server_version_num')::int < 190000;
SET backslash_quote = off; SET bytea_output = escape;
SET array_nulls = off; SET transform_null_equals = on; SET search_path = ''"""

TURKISH = "LOCALE_PROVIDER icu ICU_LOCALE 'tr-TR'"
LOOSE = "CREATE COLLATION loose (provider = icu, locale = 'tr-u-ks-level1', deterministic = false)"


@pytest.mark.parametrize(
    ("options", "setup", "collation"),
    [
        (TURKISH, "", '"default"'),
        (TURKISH, LOOSE, "loose"),
        ("ENCODING LATIN1", "", '"default"'),
        ("ENCODING SQL_ASCII", "", '"default"'),
        ("", HOSTILE, '"default"'),
        ("", OLD_FASHIONED, '"default"'),
    ],
    ids=["Turkish", "nondeterministic", "LATIN1", "SQL_ASCII", "hostile path", "settings"],
)
def test_nothing_around_it_matters(server, options, setup, collation):
    if "icu" in options and "--with-icu" not in server.tool("pg_config", "--configure").stdout:
        pytest.skip("this server was built without ICU")
    pieces = (*".-_+ \\'01IiÉé\xa0", "PREVIEW", "FINAL")
    versions = ["1.2.3", "1.0PREVIEW1", "1+I", *generate.misspell(60, ["1.0"], 400, pieces=pieces)]
    specifiers = generate.misspell(61, [">=1", "!=1.*", "===1+I", "<1PREVIEW"], 300, pieces=pieces)
    with server.new_database(f"TEMPLATE template0 {options}") as db:
        prepare(db)
        keys = db.each("pep440_sort_key(t)", ["1+i"] * len(specifiers))
        db.execute(setup or "SELECT")
        for name in ("key", "valid", "normal", "name"):
            both(db, name, versions, collation=collation)
        both(db, "specifier", specifiers, collation=collation)
        entries = [{"versions": [version]} for version in ["1PREVIEW.DEV", *versions[:40]]]
        entries += [{"ranges": [{"type": "SEMVER", "events": [{"introduced": "0"}]}]}, []]
        ranges = both(
            db, "ranges", [json.dumps(e, ensure_ascii=False) for e in entries], collation=collation
        )
        assert [outcome[0] == "(" for outcome in ranges] == [True] * 42 + [False]
        assert set(both(db, "matches", specifiers, keys, collation)) == {"true", "false", "22P02"}
        assert both(db, "normal", versions[1:3]) == [str(Version(text)) for text in versions[1:3]]
