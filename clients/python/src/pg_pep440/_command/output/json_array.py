"""The report for a program: an array with a finding on each line, in ASCII."""

import json
import sys
from functools import lru_cache

from pg_pep440._command.output.terminal import say, tally
from pg_pep440._command.records import Report, Verdict


@lru_cache(maxsize=20_000)
def members(verdict: Verdict) -> str:
    return json.dumps(verdict._asdict())[1:-1]


def write(report: Report) -> None:
    before = "["
    for place, judged in report.findings:
        start = json.dumps(place._asdict())[:-1]
        for verdict in judged.advisories:
            sys.stdout.write(f"{before}\n{start}, {members(verdict)}}}")
            before = ","
    print("[]" if before == "[" else "\n]")
    if report.left_out:
        say(f"{report.left_out.total():,} left out ({tally(report.left_out)})")
