"""What both ORMs say on a database other than PostgreSQL, where a version is text."""

import warnings
from functools import cache

# Where text has no index, a version is a varchar of this length.
VARCHAR_LENGTH = 255


@cache
def warn_once(database: str) -> None:
    warnings.warn(
        f"on {database}, versions are stored, compared and put in order as text:"
        " 1.10 is before 1.9, and 1.0 is not 1.0.0",
        RuntimeWarning,
        stacklevel=2,
    )


def refusal(what: str, database: str) -> str:
    return f"{what} needs PostgreSQL with pep440: on {database}, versions are only text"
