"""Bytes, text and documents.  The limits are here, and docs/advisories.md states them."""

from collections.abc import Iterator
from contextlib import contextmanager

from pg_pep440._command import Failure

MB = 1024 * 1024

MAX_FILE = 256 * MB  # also for one member of a zip, unpacked
MAX_UNPACKED = 2048 * MB  # all the members of a zip
MAX_NESTING = 100  # of arrays and objects, and of -r
MAX_ALIASED = 4 * MB  # what the aliases of a YAML file stand for


class BadFile(Exception):
    """What is wrong with a file, and any lines of advice.  The reader need not know its name."""


@contextmanager
def reading(name: str) -> Iterator[None]:
    try:
        yield
    except BadFile as error:
        raise Failure(f"{name}: {error.args[0]}", *error.args[1:]) from None
    except OSError as error:
        raise Failure(f"{name}: {error.strerror or error}") from None


def too_large(limit: int, what: str = "it is") -> BadFile:
    return BadFile(f"{what} larger than the limit of {limit // MB:,} MB")


def too_deep() -> BadFile:
    return BadFile(f"it is nested deeper than the limit of {MAX_NESTING} levels")
