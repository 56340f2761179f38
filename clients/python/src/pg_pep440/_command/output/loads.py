"""What a load says when it has been committed."""

from collections.abc import Iterable

from pg_pep440._command.output.terminal import count, printable, say, tally, when
from pg_pep440._command.records import LoadedAdvisories, LoadedPins


def write_advisories(loaded: LoadedAdvisories) -> None:
    print(
        f"Loaded {count(loaded.advisories, 'advisory', 'advisories')}"
        f" for {count(loaded.projects, 'project')}:"
        f" {loaded.unread:,} must be checked by hand, and {loaded.repaired:,} needed a repair."
    )
    if loaded.advisories * 2 < loaded.replaced:
        say(
            f"this load left {count(loaded.advisories, 'advisory', 'advisories')}"
            f" in place of {loaded.replaced:,}",
            "A load replaces them all, so make sure that it named every source.",
        )


def write_pins(loaded: Iterable[LoadedPins]) -> None:
    for source, pins, unknown, left_out, replaced, replaced_at in loaded:
        rest = f", {left_out.total():,} left out ({tally(left_out)})" if left_out else ""
        old = f" They replace {replaced:,} loaded {when(replaced_at)}." if replaced_at else ""
        shown = f"{count(pins, 'package')} as {printable(source)}"
        print(f"Loaded {shown}: {unknown:,} unknown{rest}.{old}")
