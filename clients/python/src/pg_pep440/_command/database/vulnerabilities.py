"""Advisories that share an id or an alias, directly or through others, are one vulnerability.

That is worked out for each audit and not stored, so it also holds for rows that an earlier command
or a user has put in the table.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from pg_pep440._command.records import highest


class Vulnerability(NamedTuple):
    name: str
    others: tuple[str, ...]  # its other ids and its aliases
    severity: str | None


class Vulnerabilities:
    """From rows of a severity, an id and its aliases.  Few are asked for, so each is found then."""

    def __init__(self, rows: Iterable[list[str]]) -> None:
        self.found: dict[str, Vulnerability] = {}
        self.rows_with: dict[str, list[list[str]]] = defaultdict(list)
        for row in rows:
            for name in row[1:]:
                self.rows_with[name].append(row)

    def of(self, advisory: str) -> Vulnerability:
        if advisory not in self.found:
            rows, names, pending = [], {advisory}, [advisory]
            while pending:
                for row in self.rows_with.pop(pending.pop(), ()):
                    rows.append(row)
                    new = {name for name in row[1:] if name and not name.isspace()} - names
                    names |= new
                    pending += new
            name, severity = min(row[1] for row in rows), highest({row[0] for row in rows})
            whole = Vulnerability(name, tuple(sorted(names - {name})), severity)
            self.found |= dict.fromkeys(names, whole)
        return self.found[advisory]
