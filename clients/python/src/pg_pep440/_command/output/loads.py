"""What a load says when it has been committed."""

from collections.abc import Iterable

from pg_pep440._command.output.terminal import count, printable, when
from pg_pep440._command.records import LoadedAdvisories, LoadedPins


def write_advisories(loaded: LoadedAdvisories) -> None:
    print(
        f"Loaded {count(loaded.advisories, 'advisory', 'advisories')}"
        f" for {count(loaded.projects, 'project')}:"
        f" {loaded.unread:,} must be checked by hand, and {loaded.repaired:,} needed a repair."
    )


def write_pins(loaded: Iterable[LoadedPins]) -> None:
    for source, pins, unknown, replaced, replaced_at in loaded:
        old = f" They replace {replaced:,} loaded {when(replaced_at)}." if replaced_at else ""
        print(f"Loaded {count(pins, 'package')} as {printable(source)}: {unknown:,} unknown.{old}")
