"""The memory that markers, machines, file names and requirement lines take at their limits."""

import re
from pathlib import Path
from string import ascii_lowercase

import pytest
from support.cluster import SERVERS, Cluster

LINE = 262_144
MB = 1024 * 1024


def filled(unit, start="", end=""):
    """A text of nearly the limit's size, in which each unit has its own number."""
    count = (LINE - len(start + end)) // len(unit.format(0))
    return start + "".join(unit.format(n) for n in range(count)) + end


MARKERS = {
    "deep": "(" * (LINE // 2 - 8) + "os_name=='a'" + ")" * (LINE // 2 - 8),
    "many values": filled("os_name!='{:05}'and ", end="os_name=='00000'"),
    "many Pythons": filled("python_version=='3.{:05}'or ", "(", "''<os_name)and os_name<''"),
    "many extras": filled("extra<'{:04x}'or ", end="extra<''"),
    "many members": filled("'{:04x}'in extras and ", end="'0000'not in extras"),
    "one long text": filled("\\\\a", "os_name in '", "'and 'b' in os_name"),
}
LINES = {
    "many extras": filled("a,", "a[", "a]"),
    "a long name": filled("a"),
    "a deep marker": "a;" + MARKERS["deep"],
    "a repair": "a=>1;" + MARKERS["many extras"][60:].partition("or ")[2],
}
ABIS = ".".join(f"{n:02}" for n in range(40))
WHEEL = f"a-1-{'p' * 840}-{ABIS}-{'.'.join(ascii_lowercase[:25])}.whl"

# Each call, its text t, and the memory that it may take.
CASES = {
    **{
        f"{call.partition('(')[0]}: {name}": (call, text, 10 * LINE)
        for name, text in MARKERS.items()
        for call in [
            "pep440_marker_matches(t, '{}')",
            "pep440_marker_possible(t)",
            "pep440_markers_overlap(t, t)",
            "pep440_marker_extras(t)",
        ]
    },
    **{
        f"{function}: {name}": (f"{function}(t)", text, 10 * LINE)
        for name, text in LINES.items()
        for function in ["pep440_requirement_try", "pep440_requirement_suggest"]
    },
    "pep440_filename": ("pep440_filename(t)", WHEEL, 3 * MB),
    "pep440_tags": ("pep440_tags('3.24', t)", "ios_99_99_" + "a" * 54, 20 * MB),
}


@pytest.fixture(scope="module")
def cluster():
    with Cluster(SERVERS[0]) as cluster, cluster.connect() as db:
        db.execute("CREATE EXTENSION pep440")
        db.execute("CREATE TABLE texts (name text, t text)")
        db.execute("ALTER TABLE texts ALTER t SET STORAGE EXTERNAL")
        rows = [(name, text) for name, (_, text, _) in CASES.items()]
        db.cursor().executemany("INSERT INTO texts VALUES (%s, %s)", rows)
        yield cluster


def peak(cluster, call, name):
    """How far the call raises the most address space that a new backend has had."""
    with cluster.connect() as db:
        status = Path(f"/proc/{db.info.backend_pid}/status")

        def read(field):
            return int(re.findall(rf"{field}:\s*(\d+)", status.read_text())[0]) * 1024

        query = "SELECT count({}) FROM texts WHERE name = %s"
        db.execute("SET jit = off; SELECT '1'::pep440")
        db.value(query.format("pep440_normalize_name(left(t, 9))"), name)
        before = read("VmSize")
        db.value(query.format(call), name)
        return read("VmPeak") - before


def test_memory_at_the_limits(cluster):
    used = {name: peak(cluster, call, name) for name, (call, _, _) in CASES.items()}
    assert {name: size for name, size in used.items() if size > CASES[name][2]} == {}


def test_long_lists_of_tags_are_not_all_remembered(cluster):
    lists = "ARRAY[n::text, CASE WHEN n > 40 THEN t END]"
    call = f"(SELECT max(pep440_tag_rank('{{a}}', {lists})) FROM generate_series(1, 99) AS n)"
    assert peak(cluster, call, "pep440_marker_extras: deep") < 6 * MB


def test_the_measure_sees_memory(cluster):
    assert peak(cluster, "repeat(t, 20)", "pep440_marker_extras: deep") > 10 * LINE
