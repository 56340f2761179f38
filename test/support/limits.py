"""Calls at the size limits, and what a backend spends on them.  Linux only."""

import os
import re
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from psycopg import errors


def _each(item, count):
    """The numbers come in no order, and none comes twice."""
    return f"(SELECT {item} FROM generate_series(1, {count}) i, mod(i * 48271::bigint, 999983) n)"


def _joined(item, separator, count):
    return _each(f"string_agg({item}, '{separator}')", count)


def _listed(version, count):
    return f"jsonb_build_object('versions', {_each(f'jsonb_agg({version})', count)})"


def _events(bound, count):
    kind = "(ARRAY['introduced', 'fixed', 'last_affected'])[i % 3 + 1]"
    events = _each(f"jsonb_agg(jsonb_build_object({kind}, {bound}))", count)
    only = f"jsonb_build_object('type', 'ECOSYSTEM', 'events', {events})"
    return f"jsonb_build_object('ranges', jsonb_build_array({only}))"


OSV = ["pep440_osv_affected(x)", "pep440_osv_key_ranges(x)"]
RANGE = ["pep440_affected(x)"]
SPECIFIER = [
    "pep440_simplify(x)",
    "x & '!=0.1'",
    "x && x",
    "x <<= x",
    "x::pep440multirange",
    "pep440_pin(x)",
    "pep440_clauses(x)",
    "pep440_upper_bound(x)",
    "pep440_text_matches('1', x)",
    "pep440_intersection(x)",
]
SPECIFIER_TEXT = [
    "pep440_specifier_try(x)",
    "pep440_specifier_suggest(x)",
    "pep440_specifier_translate(x, 'poetry')",
    "pep440_key_matches('', x)",
]
VERSION_TEXT = [
    "pep440_try(x)",
    "pep440_sort_key(x)",
    "pep440_suggest(x)",
    "pep440_translate(x, 'git')",
    "pep440_legacy_key(x, 'loose')",
]

# An input, the number of its versions, and the calls that take it as x.
INPUTS = {
    "long versions": (_listed("repeat('7.', 72) || n", 98_000), 98_000, OSV),
    "short versions": (_listed("n::text", 100_000), 100_000, OSV),
    "long labels": (_listed("n || '+a' || repeat('.1', 340)", 23_000), 23_000, OSV),
    "versions to repair": (_listed("repeat('7.', 68) || n || '-x_y'", 98_000), 98_000, OSV[:1]),
    "the longest words": (_listed("repeat('-', 1015) || n", 16_000), 16_000, OSV[1:]),
    "long events": (_events("repeat('7.', 60) || n || '+a'", 99_000), 99_000, OSV),
    "short events": (_events("n::text", 99_999), 99_999, OSV[:1]),
    "alternatives": (_joined("n::text", "||", 130_000), 130_000, RANGE),
    "exceptions": (_joined("'!=' || n", ",", 115_000), 115_000, RANGE),
    "a vers URI": ("'vers:pypi/' || " + _joined("n::text", "|", 150_000), 150_000, RANGE),
    "one constraint over and over": ("'vers:pypi/' || repeat('1|', 524000)", 524_000, RANGE),
    "a multirange": (
        _each("range_agg(pep440range((n || '.1')::pep440, (n || '.2')::pep440))", 300_000),
        600_000,
        ["pep440_to_vers(x)"],
    ),
    "a name": ("repeat('A_.b', 16000000)", 0, ["pep440_normalize_name(x)"]),
    "a key": (
        "convert_to(repeat('a', 150000000), 'UTF8')",
        0,
        ["pep440_key_is_prerelease(x)", "pep440_key_matches(x, '>1,!=2')"],
    ),
    "holes": (_joined("'!=' || n % 9973", ",", 2300) + "::pep440_specifier", 2300, SPECIFIER),
    "pins": (_joined("'==' || n % 9973", ",", 2300) + "::pep440_specifier", 2300, SPECIFIER),
    "clauses": (_joined("'!=' || n % 9973", ",", 2300), 2300, SPECIFIER_TEXT),
    "short clauses": ("repeat('<1,', 5460) || '<1'", 5461, SPECIFIER_TEXT),
    "a version": ("repeat('1.', 511) || '1'", 1, VERSION_TEXT),
    "no version": ("'1' || repeat('-a', 511)", 1, VERSION_TEXT),
}


def store(db, value):
    """Make it x in the table "input", where reading it is a plain copy.  Returns its size."""
    db.execute(f"""
        DROP TABLE IF EXISTS input;
        CREATE UNLOGGED TABLE input AS SELECT {value} AS x WITH NO DATA;
        ALTER TABLE input ALTER x SET STORAGE EXTERNAL;
        INSERT INTO input SELECT {value}""")
    return db.value("SELECT pg_column_size(x) FROM input")


def query(call):
    """It works out each row of the result, and neither keeps nor sends one."""
    return f"SELECT {call} FROM input OFFSET 1000000000"


def _processor_time(db):
    return int(Path(f"/proc/{db.info.backend_pid}/schedstat").read_text().split()[0]) / 1e9


def _memory(db, field):
    status = Path(f"/proc/{db.info.backend_pid}/status").read_text()
    return int(re.findall(rf"{field}:\s*(\d+)", status)[0]) * 1024


def spent(db, call):
    """Seconds of processor time, and the most memory taken, in a backend that is new."""
    db.execute(f"SET jit = off; EXPLAIN {query(call)}")
    memory, start = _memory(db, "VmSize"), _processor_time(db)
    db.execute(query(call))
    return _processor_time(db) - start, _memory(db, "VmPeak") - memory


def cancel_delay(db, call, after):
    """The processor time that it goes on for, when it is cancelled after that much."""
    start = _processor_time(db)
    with ThreadPoolExecutor() as pool:
        running = pool.submit(db.execute, query(call))
        while not running.done() and _processor_time(db) - start < after:
            time.sleep(0.001)
        os.kill(db.info.backend_pid, signal.SIGINT)
        cancelled = _processor_time(db)
        assert isinstance(running.exception(), errors.QueryCanceled | None)
    return _processor_time(db) - cancelled
