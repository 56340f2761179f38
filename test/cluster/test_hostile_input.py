"""Oversized, forged and oddly encoded input."""

import random
import re
import struct
from pathlib import Path

import pytest
from psycopg import errors
from support import reference
from support.cluster import SERVERS, Cluster, shell

REFUSALS = [
    "t::pep440",
    "t::pep440_specifier",
    "pep440_sort_key(t)",
    "pep440_requirement(t)",
    "pep440_key_matches('', t)",
    "pep440_affected(t)",
    "pep440_osv_affected(j)",
    "pep440_marker_matches(t, '{}')",
    "pep440_marker_possible(t)",
    "pep440_markers_overlap(NULL, t)",
    "pep440_marker_extras(t)",
    "pep440_tags('3.12', t)",
    "pep440_environment('3.12', 'win32', t)",
    "pep440_filename(t)",
    "pep440_filename('a-1.zip', t)",
    "pep440_from_parts('{1}', local => t)",
    "pep440_series('1', 2147483647)",
]

NULLS = [
    "pep440_try(t)",
    "pep440_specifier_try(t)",
    "pep440_suggest(t)",
    "pep440_requirement_try(t)",
    "pep440_requirement_suggest(t)",
    "pep440_normalize(t)",
    "pep440_affected_try(t)",
    "pep440_osv_affected_try(j)",
    "pep440_filename_try(t)",
    "pep440_specifier_suggest(t)",
    "pep440_specifier_translate(t, 'poetry')",
    *[f"pep440_translate(t, '{scheme}')" for scheme in ("semver", "olson", "git")],
    *[
        f"pep440_legacy_key(t, '{scheme}')"
        for scheme in (
            "strict",
            "loose",
            "setuptools",
            "pep386",
            "hastings",
            "labianca",
            "callahan",
        )
    ],
]


def test_oversized_text_is_refused_without_being_fetched(server, db):
    db.execute("""
        CREATE TABLE big AS
        SELECT t, jsonb_build_object('versions', ARRAY[t]) AS j
        FROM concat(repeat('1.', 40000000), '1') AS t""")
    with server.connect(db.info.dbname) as capped:
        capped.execute("SET jit = off; SELECT '1'::pep440")
        pid = capped.info.backend_pid
        used = int(re.findall(r"VmData:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0])
        cap = (used + 16_000) * 1024
        shell("as_server", "prlimit", f"--pid={pid}", f"--data={cap}")
        with pytest.raises(errors.OutOfMemory):
            capped.execute("SELECT md5(t) FROM big")

        for call in REFUSALS:
            with pytest.raises(errors.ProgramLimitExceeded) as refusal:
                capped.execute(f"SELECT {call} FROM big")
            assert len(str(refusal.value)) < 300
        for call in NULLS:
            assert capped.value(f"SELECT {call} FROM big") is None
        for call in (
            "pep440_is_valid(t)",
            "pep440_is_canonical(t)",
            "pep440_text_matches(t, '>0')",
        ):
            assert capped.value(f"SELECT {call} FROM big") is False


@pytest.mark.parametrize("kind", ["pep440", "pep440_specifier"])
def test_an_oversized_parameter_is_not_echoed(db, kind):
    with pytest.raises(errors.ProgramLimitExceeded) as refusal:
        db.execute(f"SELECT %s::{kind}", ["1" * 20_000_000])
    assert len(str(refusal.value)) < 300


@pytest.mark.parametrize(
    ("kind", "text", "read"),
    [
        ("pep440", b"1!2.0rc1.post2+a.1", lambda t: reference.printed(reference.version(t))),
        ("pep440_specifier", b">=1.0,!=1.5.*", reference.printed_specifier),
    ],
    ids=["version", "specifier"],
)
def test_binary_input_is_an_error_unless_it_is_valid(db, kind, text, read):
    rng = random.Random(38)
    whole = b"\1" + text
    forged = [start[:n] for start in (whole, text) for n in range(len(start) + 1)]
    for at in list(range(len(whole))) * 12:
        forged.append(
            whole[:at] + bytes([rng.choice([0, 8, 255, rng.randrange(32, 256)])]) + whole[at + 1 :]
        )

    db.execute(f"CREATE TABLE t (value {kind})")
    for value in forged:
        row = struct.pack("!hi", 1, len(value)) + value
        try:
            with db.cursor().copy("COPY t FROM STDIN (FORMAT binary)") as copy:
                copy.write(b"PGCOPY\n\xff\r\n\0" + bytes(8) + row + b"\xff\xff")
            stored = db.value("DELETE FROM t RETURNING value")
        except (errors.DataError, errors.ProtocolViolation):
            stored = None
        bare = value.removeprefix(b"\1")
        assert stored == (read(bare.decode()) if bare.isascii() else None)


@pytest.mark.parametrize("encoding", ["LATIN1", "UTF8"])
def test_errors_name_characters_in_any_encoding(server, encoding):
    with server.new_database(f"ENCODING {encoding} TEMPLATE template0") as db:

        def refusal(text, kind="pep440"):
            with pytest.raises(errors.InvalidTextRepresentation) as caught:
                db.execute(f"SELECT %s::{kind}", [text])
            return caught.value.diag

        pasted = refusal("1.0\N{NO-BREAK SPACE}")
        assert "no-break space" in pasted.message_detail
        assert pasted.message_hint == 'Did you mean "1.0"?'
        assert refusal(">=\xa01", "pep440_specifier").message_hint == 'Did you mean ">=1"?'
        assert "position 4" in refusal("1.0é").message_detail
        assert "éé" in refusal("é" * 400).message_primary
        assert db.each("pep440_suggest(t)", ["\xa01.0", "1.0é", "1²"]) == ["1.0", None, None]
        assert db.value("SELECT url FROM pep440_requirement('a @ file:///é')") == "file:///é"
        line = "a>=\xa01; os_name == 'é'"
        assert db.each("pep440_requirement_suggest(t)", [line]) == ["a>=1; os_name == 'é'"]
        listed = "pep440_osv_affected(jsonb_build_object('versions', ARRAY[t])) @> '1'::pep440"
        assert db.each(listed, ["\xa01", "1é"]) == [True, None]
        assert db.each(
            "pep440_marker_matches(t, jsonb_build_object('os_name', 'é'))",
            ["os_name == 'é'", r"os_name == '\xe9'"],
        ) == [True, True if encoding == "UTF8" else None]
        assert db.value("SELECT pep440_normalize_name('É_X')") == "É-x"
        assert db.value("SELECT pep440_sort_key('é') < pep440_sort_key('0.dev0')")


def test_soft_errors_on_the_newest():
    with Cluster(SERVERS[-1]) as cluster, cluster.new_database() as db:
        if db.info.server_version < 170000:
            pytest.skip("this needs PostgreSQL 17 or later")
        checks = "pg_input_is_valid(t, '{0}'), (pg_input_error_info(t, '{0}')).sql_error_code"
        expected = [(True, None), (False, "22P02"), (False, "54000")]
        assert db.each(checks.format("pep440"), ["1.0", "1.0-final", "1" * 1025]) == expected
        assert db.each(checks.format("pep440_specifier"), [">1", "=>1", " " * 16385]) == expected
        assert db.rows("SELECT detail, hint FROM pg_input_error_info('2.0.0-final', 'pep440')") == [
            ('Unexpected "final" at position 7.', 'Did you mean "2.0.0"?')
        ]

        db.execute("CREATE TABLE t (version pep440, specifier pep440_specifier)")
        with db.cursor().copy("COPY t FROM STDIN (ON_ERROR ignore)") as copy:
            for row in [("1", ">1"), ("trunk", ">1"), ("2", "~=1"), ("1" * 2000, ""), ("3", "")]:
                copy.write_row(row)
        assert db.rows("TABLE t") == [("1", ">1"), ("3", "")]
