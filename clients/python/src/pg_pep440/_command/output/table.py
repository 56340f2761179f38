"""The report for a person: a table for each source, the worst first, and a line of totals."""

import pickle
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import lru_cache
from itertools import chain, groupby, islice, zip_longest
from operator import itemgetter
from tempfile import TemporaryFile

from pg_pep440._command.output.terminal import count, printable, tally, when
from pg_pep440._command.records import SEVERITIES, Judgement, Place, Report, Verdict

# A row has all of these, or ends early in a reason that runs on under the later columns.
HEADINGS = (
    *("Project", "Version", "State", "Severity", "Advisory", "Affected range", "Fixed in"),
    *("File", "Accepted because"),
)
SEVERITY, FILE, ACCEPTED = 3, 7, 8
Row = tuple[str, ...]

STATES = ("affected", "unknown", "ignored")
WORST_FIRST = (*reversed(SEVERITIES), None)

# The first rows set the widths.  Beyond so many, those of one source wait on disk to be sorted.
SAMPLE, MAX_WIDTH, IN_MEMORY = 1000, 70, 20_000


@lru_cache(maxsize=20_000)
def cells(verdict: Verdict) -> tuple[int, Row, Row | None]:
    """The row's rank, and its cells before and after the file's, if it has that."""
    rank = STATES.index(verdict.state) * len(WORST_FIRST) + WORST_FIRST.index(verdict.severity)
    aliases = f" ({', '.join(verdict.aliases)})" if verdict.aliases else ""
    start = verdict.state, verdict.severity or "-", printable(f"{verdict.id}{aliases}")
    reason = printable(verdict.reason or "")
    if verdict.range is not None:
        terms = verdict.range.removeprefix("vers:pypi/").replace("%21", "!")
        terms = "all versions" if terms == "*" else terms.replace("|", ", ")
        return rank, (*start, printable(terms), printable(verdict.fix or "-")), (reason,)
    if verdict.state == "ignored":
        return rank, (*start, "not known", "-"), (reason,)
    return rank, (*start, f"check by hand: {reason}"), None


def rows(findings: Iterable[tuple[Place, Judgement]]) -> Iterator[Row]:
    """In the order of their ranks, and within one as they came."""
    ranks: dict[int, list[Row]] = defaultdict(list)
    on_disk: dict[int, list[int]] = defaultdict(list)
    waiting, spool = 0, None
    with ExitStack() as stack:
        for place, judged in findings:
            pin = printable(place.project or "-"), printable(place.version or "-")
            where = printable(place.file or place.source) + (f":{place.line}" if place.line else "")
            file = ("" if place.file in (None, place.source) else where,)
            for verdict in judged.vulnerabilities:
                rank, before, after = cells(verdict)
                if verdict.id is None:
                    before = *before[:2], f"{where}: {printable(str(verdict.reason))}"
                ranks[rank].append(pin + before + file + after if after else pin + before)
            if (waiting := waiting + len(judged.vulnerabilities)) > IN_MEMORY:
                spool, waiting = spool or stack.enter_context(TemporaryFile()), 0
                for rank, some in ranks.items():
                    on_disk[rank].append(spool.tell())
                    pickle.dump(some, spool)
                    some.clear()
        for rank in sorted(ranks):
            if spool:
                for offset in on_disk[rank]:
                    spool.seek(offset)
                    yield from pickle.load(spool)
            yield from ranks[rank]


def write_table(body: Iterator[Row]) -> None:
    """A column with nothing to say is left out.  So is the file, where it is the source."""
    sample = list(islice(body, SAMPLE))
    whole = [row for row in sample if len(row) == len(HEADINGS)]
    runs_on = [row[:-1] for row in sample if len(row) < len(HEADINGS)]
    widths = [
        min(max(map(len, column)), MAX_WIDTH)
        for column in zip_longest(HEADINGS, *whole, *runs_on, fillvalue="")
    ]
    blank = {n for n in (FILE, ACCEPTED) if not any(map(itemgetter(n), whole))}
    if all(row[SEVERITY] == "-" for row in sample):
        blank.add(SEVERITY)
    # The rows after the sample may have more to say.
    shown = [n for n in range(len(HEADINGS)) if n not in blank or len(sample) == SAMPLE]
    layouts = {
        length: "  ".join(f"{{{n}:{widths[n]}}}" for n in shown if n < length).format
        for length in range(len(HEADINGS) + 1)
    }
    for row in chain([HEADINGS, tuple("-" * width for width in widths)], sample, body):
        sys.stdout.write(layouts[len(row)](*row).rstrip() + "\n")


def write(report: Report) -> None:
    for source, findings in groupby(report.findings, lambda finding: finding[0].source):
        print(printable(source), end="\n\n")
        write_table(rows(findings))
        print()
    if report.stored:
        sources, oldest = report.stored
        print(f"{count(sources, 'source')}, the oldest loaded {when(oldest)}.")
    if report.unread:
        print(f"{count(report.unread, 'file')} could not be read.")
    if report.gate.fail_on != SEVERITIES[0]:
        print(f"--fail-on {report.gate.fail_on} counts {count(report.failing, 'row')}.")
    ignored = f", {report.ignored:,} ignored" if report.ignored else ""
    left_out = f", {report.left_out.total():,} left out ({tally(report.left_out)})"
    nameless = f", {report.nameless:,} naming no project" if report.nameless else ""
    print(
        f"{count(report.pins, 'package')}: {report.affected_pins:,} affected"
        f" ({count(report.affected, 'finding')}), {report.unknown:,} unknown"
        f"{ignored}{left_out if report.left_out else ''}."
        f" {count(report.advisories, 'advisory', 'advisories')}{nameless},"
        f" loaded {when(report.loaded_at)}."
    )
