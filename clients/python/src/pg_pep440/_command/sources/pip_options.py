"""The options on a line of a requirements file, as pip's parser takes them."""

import os
import shlex
from collections.abc import Iterator

from pg_pep440._command.files import BadFile
from pg_pep440._command.sources.packages import quote

MAX_LENGTH = 100_000  # shlex takes quadratic time

SHORT = {"-r": "--requirement", "-c": "--constraint", "-e": "--editable"}

# The others matter because they take the next word, even one that looks like an option.
SHORT |= {"-i": "--index-url", "-f": "--find-links", "-C": "--config-settings"}
WITH_VALUE = (
    *SHORT.values(),
    *("--all-releases", "--extra-index-url", "--hash", "--no-binary", "--only-binary"),
    *("--only-final", "--pypi-url", "--trusted-host", "--use-feature"),
)
FLAGS = ("--no-index", "--no-require-hashes", "--pre", "--prefer-binary", "--require-hashes")


def parse(text: str) -> Iterator[tuple[str, str]]:
    """Each option that has a value, by its long name.  One that is not known is taken as a flag."""
    if len(text) > MAX_LENGTH:
        raise BadFile(f"a line has options of more than {MAX_LENGTH:,} characters")
    try:
        words = iter(shlex.split(text, posix=os.name != "nt"))
    except ValueError:
        raise BadFile(f"a quotation is not closed: {quote(text)}") from None
    for word in words:
        name, has_value, value = word.partition("=")
        if word[:2] in SHORT:
            yield SHORT[word[:2]], word[2:] or next(words, "").strip('"')
        elif word == "--":  # pip reads no option after it.
            return
        elif word.startswith("--"):  # Any start of a name will do, if it fits no other.
            match [each for each in (*WITH_VALUE, *FLAGS) if each.startswith(name)]:
                case [long] if long in WITH_VALUE:
                    yield long, value if has_value else next(words, "").strip('"')
