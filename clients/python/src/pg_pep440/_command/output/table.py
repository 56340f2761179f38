"""The report for a person: a table for each source, and a line of totals."""

import sys
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, groupby, islice

from pg_pep440._command.output.terminal import count, printable, when
from pg_pep440._command.records import Place, Report, Verdict

HEADINGS = ("Project", "Version", "State", "Advisory", "Affected range", "Fixed in", "File")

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
        where = printable((place.file or place.source) + (f":{place.line}" if place.line else ""))
        file = () if place.file in (None, place.source) else (where,)
        for verdict in verdicts:
            if verdict.id is None:
                yield *pin, verdict.state, f"{where}: {printable(str(verdict.reason))}"
            else:
                yield pin + cells(verdict) + (file if verdict.range else ())


def write_table(body: Iterable[tuple[str, ...]]) -> None:
    """The file is shown where it is not the source.  A reason runs on under later columns."""
    body = iter(body)
    sample = list(islice(body, SAMPLE))
    headings = HEADINGS if any(len(row) == len(HEADINGS) for row in sample) else HEADINGS[:-1]
    widths = [len(heading) for heading in HEADINGS]
    for row in sample:
        for n, cell in enumerate(row if len(row) >= len(HEADINGS) - 1 else row[:-1]):
            widths[n] = min(max(widths[n], len(cell)), MAX_WIDTH)
    rules = tuple("-" * width for width in widths[: len(headings)])
    for row in chain([headings, rules], sample, body):
        sys.stdout.write("  ".join(map(str.ljust, row, widths)).rstrip() + "\n")


def write(report: Report) -> None:
    for source, findings in groupby(report.findings, lambda finding: finding[0].source):
        print(printable(source), end="\n\n")
        write_table(rows(findings))
        print()
    if report.stored:
        sources, oldest = report.stored
        print(f"{count(sources, 'source')}, the oldest loaded {when(oldest)}.")
    nameless = f", {report.nameless:,} naming no project" if report.nameless else ""
    print(
        f"{count(report.pins, 'package')}: {report.affected_pins:,} affected"
        f" ({count(report.affected, 'finding')}), {report.unknown:,} unknown."
        f" {count(report.advisories, 'advisory', 'advisories')}{nameless},"
        f" loaded {when(report.loaded_at)}."
    )
