"""Markers and file names beside packaging, reasoning about markers, and ranking tags."""

import json
import random
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from packaging import utils
from packaging.markers import Marker
from support.cluster import Database
from support.environments import ENVIRONMENTS

from bench import data, recipes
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


def reasoning(db: Database) -> None:
    """An overlap is of each marker with another, beside evaluating the two."""
    heading("Reasoning", "Markers", "Possible, over matches", "Overlap, over two matches")
    markers = data.markers()
    distinct = sorted({marker for marker in markers if "extra" not in marker})
    for name, texts in [("All", markers), ("Distinct, without extra", distinct)]:
        rng = random.Random(440)
        db.execute("DROP TABLE IF EXISTS pairs")
        db.load("pairs", "a text, b text", (rng.choices(texts, k=2) for _ in range(200_000)))
        db.execute("VACUUM FREEZE pairs")
        first, second = (f"pep440_marker_matches({m}, '{json.dumps(ENVIRONMENT)}')" for m in "ab")
        calls = {
            "one": first,
            "possible": "pep440_marker_possible(a)",
            "two": f"{first} = {second}",
            "overlap": "pep440_markers_overlap(a, b)",
        }
        times = interleave(
            {key: sql_timer(db, f"SELECT count({call}) FROM pairs") for key, call in calls.items()}
        )
        row(name, ratio(times, "possible", "one"), ratio(times, "overlap", "two"))


def ranking(db: Database) -> None:
    heading("Ranking tags", "The supported tags are", "A long list's time over a short one's")
    db.load("names", "t text", zip(data.filenames() * COPIES))
    db.execute("""
        CREATE TABLE wheels AS SELECT tags FROM names, pep440_filename_try(t) WHERE kind = 'wheel';
        CREATE TABLE machines AS SELECT platform, pep440_tags('3.13', platform) AS supported
        FROM unnest('{manylinux_2_5_x86_64, manylinux_2_41_x86_64}'::text[]) AS platform;
        ANALYZE; SET plan_cache_mode = force_generic_plan""")
    rank = "SELECT count(pep440_tag_rank(tags, {})) FROM wheels"
    db.execute(f"PREPARE ranks (text[]) AS {rank.format('$1')}")
    made = "pep440_tags('3.13', 'PLATFORM')"
    for name, query in {
        "A constant": rank.format(made),
        "A parameter": f"EXECUTE ranks({made})",
        "In a table": rank.format("supported") + ", machines WHERE platform = 'PLATFORM'",
        "Made by a subquery": rank.format(f"(SELECT {made})"),
    }.items():
        times = interleave(
            {
                name: sql_timer(db, query.replace("PLATFORM", f"manylinux_2_{minor}_x86_64"))
                for name, minor in [("short", 5), ("long", 41)]
            }
        )
        row(name, ratio(times, "long", "short"))


def run(db: Database) -> None:
    heading("Metadata", "Work", "Time", "Times faster than packaging")
    matches = f"pep440_marker_matches(t, '{json.dumps(ENVIRONMENT)}')"
    compare(db, "markers", load(db, data.markers(), applies, matches), applies, matches)
    version = "(pep440_filename(t)).version::text"
    names = load(db, data.filenames(), lambda text: str(split(text)[1]), version)
    compare(db, "file names", names, split, "pep440_filename(t)")
    reasoning(db)
    ranking(db)
    recipes.run(db)
