"""What a load says when it has been committed."""

from collections.abc import Iterable

from pg_pep440._command.output.terminal import count, printable
from pg_pep440._command.records import LoadedAdvisories, LoadedPins


def write_advisories(loaded: LoadedAdvisories) -> None:
    print(
        f"Loaded {count(loaded.advisories, 'advisory', 'advisories')}"
        f" for {count(loaded.projects, 'project')}:"
        f" {loaded.unread:,} must be checked by hand, and {loaded.repaired:,} needed a repair."
    )


def write_pins(loaded: Iterable[LoadedPins]) -> None:
    for source, pins, unknown in loaded:
        print(f"Loaded {count(pins, 'pin')} as {printable(source)}: {unknown:,} unknown.")
