"""A program that runs pip once for each command line in the JSON on its standard input.

Starting pip takes ten times as long as a dry run, so they share one process.  It prints the exit
status, the output and the errors of each.
"""

import contextlib
import io
import json
import sys

from pip._internal.cli.main import main


def run_pip(arguments):
    output, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
        status = main(arguments)
    return status, output.getvalue(), errors.getvalue()


if __name__ == "__main__":
    print(json.dumps([run_pip(arguments) for arguments in json.load(sys.stdin)]))
