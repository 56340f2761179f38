"""The arguments, and the exit status: 0 for clean, 1 for findings and 2 for an error."""

import argparse
import gc
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import nullcontext
from typing import NoReturn

from pg_pep440._command import Failure
from pg_pep440._command.output.terminal import printable, say
from pg_pep440._command.records import SEVERITIES, Gate

CLEAN, FOUND, FAILED, INTERRUPTED = 0, 1, 2, 130


def load_advisories(args: argparse.Namespace) -> int:
    from pg_pep440._command.database import advisories, session
    from pg_pep440._command.output import loads
    from pg_pep440._command.sources import osv

    with session.connect(args.dsn) as db:
        loaded = advisories.replace(db, osv.read(args.sources, db.now))
    loads.write_advisories(loaded)
    return CLEAN


def load_pins(args: argparse.Namespace) -> int:
    from pg_pep440._command.database import pins, session
    from pg_pep440._command.output import loads
    from pg_pep440._command.sources import formats

    for path in args.files if args.name is None else ():
        if path in ("-", "/dev/stdin") or path.startswith(("/dev/fd/", "/proc/self/fd/")):
            raise Failure(f"{path}: a pipe has no name to store its pins under, so give --name")
    with formats.read(args.files, args.name) as found:
        if found.unread:
            return FAILED
        with session.connect(args.dsn) as db:
            loaded = pins.replace(db, found)
    loads.write_pins(loaded)
    return CLEAN


def audit(args: argparse.Namespace) -> int:
    from pg_pep440._command.database import findings, session
    from pg_pep440._command.output import json_array, table
    from pg_pep440._command.sources import formats

    files = formats.read(sorted(args.files, key=os.fsencode)) if args.files else nullcontext()
    gate = Gate(args.ignore, args.fail_on, args.strict, args.max_age)
    with files as found:
        if found and not found.left_out:  # No file could be read.
            return FAILED
        with session.connect(args.dsn, read_only=True) as db:
            report = findings.audit(db, found, gate)
            (json_array if args.json else table).write(report)
    if report.unchecked_pins == report.pins > 0:
        say("nothing was checked: every package is unknown")
    return FAILED if report.unread else FOUND if report.failing else CLEAN


def days(text: str) -> float:
    if not 0 <= (number := float(text)) < float("inf"):
        raise ValueError
    return number


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def parser() -> Parser:
    # With no default of its own, --dsn is taken both before and after the command.
    shared = Parser(add_help=False)
    shared.add_argument(
        "--dsn",
        default=argparse.SUPPRESS,
        help="a connection string or URI; without it, PGHOST, PGDATABASE and so on apply",
    )
    top = Parser(
        prog="pg-pep440",
        parents=[shared],
        description="Audit Python lock files against OSV advisories, in PostgreSQL.",
        epilog="The exit status is 0 for a clean audit, 1 for findings and 2 for an error.",
    )
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, parents=[shared], help=summary, description=summary)

    files = "a requirements file, a lock, pip's JSON (inspect, list or --report), or an SBOM"

    each = command("load-advisories", "replace the rows of pep440_advisories")
    each.set_defaults(run=load_advisories)
    each.add_argument(
        "sources",
        nargs="+",
        metavar="SOURCE",
        help="OSV records: a zip, a folder, or a JSON, JSON Lines or YAML file",
    )

    each = command("load-pins", "replace a source's rows in pep440_pins")
    each.set_defaults(run=load_pins)
    each.add_argument("files", nargs="+", metavar="FILE", help=files)
    each.add_argument("--name", help="one source for all the files (default: each file's path)")

    each = command("audit", "report on the files' pins, or on all of pep440_pins")
    each.set_defaults(run=audit)
    each.add_argument("files", nargs="*", metavar="FILE", help=files)
    each.add_argument("--json", action="store_true", help="print an array of findings")
    each.add_argument("--strict", action="store_true", help="exit 1 for an unknown too")
    each.add_argument(
        "--ignore",
        action="append",
        default=[],
        metavar="ID",
        help="accept a vulnerability, by any of its ids or aliases; may be repeated",
    )
    each.add_argument(
        "--fail-on",
        type=str.lower,
        choices=SEVERITIES,
        default=SEVERITIES[0],
        metavar="LEVEL",
        help="exit 1 only from low, medium, high or critical up, and for a finding of no severity",
    )
    each.add_argument(
        "--max-age",
        type=days,
        metavar="DAYS",
        help="exit 2 unless some advisory was modified within that time",
    )
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    args = parser().parse_args(arguments, argparse.Namespace(dsn=""))
    gc.set_threshold(100_000)  # It makes no cycles to speak of.
    try:
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except Failure as failure:
        say(*failure.args)
    except ImportError as error:
        say(str(error).partition("\n")[0], "Install the command's extra: pg-pep440[cli].")
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:  # Reading raises Failure, so this is from writing the report.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            say(f"cannot write the report: {error.strerror}")
    except Exception:  # Python would exit with 1, which here means findings.
        say("internal error", *traceback.format_exc().splitlines())
    return FAILED
