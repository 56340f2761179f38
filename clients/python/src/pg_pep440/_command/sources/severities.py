"""The severity that an OSV record, or one of its entries, states."""

from functools import lru_cache

from pg_pep440._command.files.documents import Object
from pg_pep440._command.output.terminal import say
from pg_pep440._command.records import SEVERITIES

WORDS = {word: word for word in SEVERITIES} | {"moderate": "medium"}


@lru_cache(maxsize=10_000)
def of_vector(vector: str) -> str | None:
    """None for one that cannot be read.  A score of 0 is low: no severity would always count."""
    import cvss  # type: ignore[import-untyped]

    # Version 2 has no prefix of its own.
    vector = vector.strip().strip("/()").removeprefix("CVSS:2.0/")
    kind = {"CVSS:3": cvss.CVSS3, "CVSS:4": cvss.CVSS4}.get(vector[:6], cvss.CVSS2)
    try:
        # The first is that of the base score, which in CVSS 4 counts the threat metric E too.
        return WORDS.get(kind(vector).severities()[0].lower(), "low")
    except cvss.CVSSError:
        say(f"a CVSS vector cannot be read, so it gives no severity: {vector[:120]}")
        return None


def stated(holder: Object) -> list[str | None]:
    scores, specific, found = holder.get("severity"), holder.get("database_specific"), []
    for each in scores if isinstance(scores, list) else ():
        is_cvss = isinstance(each, dict) and each.get("type") != "Ubuntu"  # OSV has no other.
        if is_cvss and isinstance(vector := each.get("score"), str):
            found.append(of_vector(vector[:1000]))
    if isinstance(specific, dict) and isinstance(word := specific.get("severity"), str):
        found.append(WORDS.get(word.strip().lower()))
    return found
