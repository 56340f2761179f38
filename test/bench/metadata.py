"""Markers and file names, beside packaging starting from the same text."""

import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from packaging import utils
from packaging.markers import Marker
from support.cluster import Database
from support.environments import ENVIRONMENTS

from bench import data
from bench.measure import heading, interleave, milliseconds, python_timer, ratio, row, sql_timer

ENVIRONMENT = ENVIRONMENTS[8]

# One copy takes a few milliseconds, too near the cost of a round trip.
COPIES = 10


def applies(marker: str) -> bool:
    return Marker(marker).evaluate(ENVIRONMENT)


def split(filename: str) -> tuple[Any, ...]:
    if filename.endswith(".whl"):
        return utils.parse_wheel_filename(filename)
    return utils.parse_sdist_filename(filename)


def load(db: Database, texts: list[str], answer: Callable[[str], object], ours: str) -> list[str]:
    """The texts that packaging reads, once our answers are shown to be the same."""
    answers = {}
    for text in texts:
        with suppress(ValueError):
            answers[text] = answer(text)
    assert db.each(ours, answers) == list(answers.values())
    kept = [text for text in texts if text in answers] * COPIES
    db.execute("DROP TABLE IF EXISTS texts")
    db.load("texts", "t text", zip(kept))
    db.execute("VACUUM FREEZE texts")
    return kept


def compare(
    db: Database, name: str, texts: list[str], work: Callable[[str], object], call: str
) -> None:
    def loop() -> None:
        for text in texts:
            work(text)

    ours = sql_timer(db, f"SELECT count({call}) FROM texts")
    times = interleave({"packaging": python_timer(loop), "ours": ours})
    row(f"{len(texts):,} {name}", milliseconds(times, "ours"), ratio(times, "packaging", "ours"))


def run(db: Database) -> None:
    heading("Metadata", "Work", "Time", "Times faster than packaging")
    matches = f"pep440_marker_matches(t, '{json.dumps(ENVIRONMENT)}')"
    compare(db, "markers", load(db, data.markers(), applies, matches), applies, matches)
    version = "(pep440_filename(t)).version::text"
    names = load(db, data.filenames(), lambda text: str(split(text)[1]), version)
    compare(db, "file names", names, split, "pep440_filename(t)")
