"""Text that is safe to show, messages, and progress."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import TypeVar

T = TypeVar("T")

DELAY = 1  # second, before progress is shown


def printable(text: str) -> str:
    """With escapes for control characters, and for those that the output cannot encode."""
    if text.isascii() and text.isprintable():
        return text
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    encoding = sys.stdout.encoding or "ascii"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def say(message: str, *advice: str) -> None:
    print(f"pg-pep440: {printable(message)}", *map(printable, advice), sep="\n", file=sys.stderr)


def count(number: int, one: str, many: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def tally(kinds: Counter[str]) -> str:
    """What was left out."""
    return ", ".join(f"{kind}: {number:,}" for kind, number in sorted(kinds.items()))


def when(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M} UTC"


def progress(items: Iterable[T], unit: str) -> Iterator[T]:
    """Shown on a terminal only."""
    if not sys.stderr.isatty():
        yield from items
        return
    from tqdm import tqdm

    with tqdm(items, unit=f" {unit}", delay=DELAY, leave=False) as bar:
        yield from bar
