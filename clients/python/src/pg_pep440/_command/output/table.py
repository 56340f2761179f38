"""The report for a person: a table for each source, and a line of totals."""

import sys
from collections.abc import Iterable
from datetime import UTC
from functools import lru_cache
from itertools import chain, groupby, islice

from pg_pep440._command.output.terminal import count, printable
from pg_pep440._command.records import Place, Report, Verdict

HEADINGS = ("Project", "Version", "State", "Advisory", "Affected range", "Fixed in")

# Rows are printed as they arrive, so the first of them set the widths.
SAMPLE, MAX_WIDTH = 1000, 70


@lru_cache(maxsize=20_000)
def cells(verdict: Verdict) -> tuple[str, ...]:
    aliases = f" ({', '.join(verdict.aliases)})" if verdict.aliases else ""
    shown = [verdict.state, f"{verdict.id}{aliases}"]
    if verdict.range is None:
        shown.append(f"check by hand: {verdict.reason}")
    else:
        terms = verdict.range.removeprefix("vers:pypi/").replace("%21", "!")
        shown += ["all versions" if terms == "*" else terms.replace("|", ", "), verdict.fix or "-"]
    return tuple(map(printable, shown))


def rows(findings: Iterable[tuple[Place, list[Verdict]]]) -> Iterable[tuple[str, ...]]:
    for place, verdicts in findings:
        pin = printable(place.project or "-"), printable(place.version or "-")
        for verdict in verdicts:
            if verdict.id is None:
                where = (place.file or place.source) + (f":{place.line}" if place.line else "")
                yield *pin, verdict.state, printable(f"{where}: {verdict.reason}")
            else:
                yield pin + cells(verdict)


def write_table(body: Iterable[tuple[str, ...]]) -> None:
    """A row's last cell may run on under the columns after it."""
    body = iter(body)
    first = [HEADINGS, *islice(body, SAMPLE)]
    widths = [
        min(max(len(row[n]) for row in first if n < len(row) - 1 or row is HEADINGS), MAX_WIDTH)
        for n in range(len(HEADINGS))
    ]
    first.insert(1, tuple("-" * width for width in widths))
    for row in chain(first, body):
        sys.stdout.write("  ".join(map(str.ljust, row, widths)).rstrip() + "\n")


def write(report: Report) -> None:
    for source, findings in groupby(report.findings, lambda finding: finding[0].source):
        print(printable(source), end="\n\n")
        write_table(rows(findings))
        print()
    nameless = f", {report.nameless:,} naming no project" if report.nameless else ""
    print(
        f"{count(report.pins, 'pin')}: {report.affected_pins:,} affected"
        f" ({count(report.affected, 'finding')}), {report.unknown:,} unknown."
        f" {count(report.advisories, 'advisory', 'advisories')}{nameless},"
        f" loaded {report.loaded_at.astimezone(UTC):%Y-%m-%d %H:%M} UTC."
    )
