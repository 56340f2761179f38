"""Markers and file names, beside packaging starting from the same text."""

import json
from collections.abc import Callable

from packaging import utils
from packaging.markers import Marker
from support.cluster import Database
from support.environments import ENVIRONMENTS

from bench import data
from bench.measure import heading, interleave, milliseconds, python_timer, ratio, row, sql_timer

ENVIRONMENT = ENVIRONMENTS[8]


def applies(marker: str) -> bool:
    return Marker(marker).evaluate(ENVIRONMENT)


def is_prerelease(filename: str) -> bool:
    if filename.endswith(".whl"):
        return utils.parse_wheel_filename(filename)[1].is_prerelease
    return utils.parse_sdist_filename(filename)[1].is_prerelease


def compare(
    db: Database, name: str, texts: list[str], test: Callable[[str], bool], sql: str
) -> None:
    """On the texts that packaging reads."""
    answers = []
    for text in texts:
        try:
            answers.append((text, test(text)))
        except ValueError:
            continue
    db.execute("DROP TABLE IF EXISTS texts")
    db.load("texts", "t text, expected boolean", answers)
    assert db.value(f"SELECT bool_and(({sql}) IS NOT DISTINCT FROM expected) FROM texts")
    times = interleave(
        {
            "packaging": python_timer(lambda: sum(test(text) for text, _ in answers)),
            "ours": sql_timer(db, f"SELECT count(*) FROM texts WHERE {sql}"),
        }
    )
    row(f"{len(answers):,} {name}", milliseconds(times, "ours"), ratio(times, "packaging", "ours"))


def run(db: Database) -> None:
    heading("Metadata", "Work", "Time", "Times faster than packaging")
    matches = f"pep440_marker_matches(t, '{json.dumps(ENVIRONMENT)}')"
    compare(db, "markers", data.markers(), applies, matches)
    version = "(pep440_filename(t)).version"
    compare(db, "file names", data.filenames(), is_prerelease, f"pep440_is_prerelease({version})")
