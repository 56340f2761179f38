"""The vulnerabilities that are accepted, by --ignore or in pep440_exceptions."""

from collections.abc import Iterable

from pg_pep440._command.database.session import Database
from pg_pep440._command.database.vulnerabilities import Vulnerability
from pg_pep440._command.output.terminal import say

# NULL if there is no such table.
MAY_READ = "SELECT has_table_privilege(to_regclass('pep440_exceptions'), 'SELECT')"

# Of several for one id and source, the one that lasts longest comes first.
ROWS = """
SELECT id, source, reason, CASE WHEN until < current_date THEN until::text END
FROM pep440_exceptions ORDER BY until DESC NULLS FIRST, id COLLATE "C", reason COLLATE "C"
"""


class Exceptions:
    def __init__(self, db: Database, ignore: list[str], sources: Iterable[str] | None) -> None:
        """For an audit of these sources, or with None of all."""
        self.ignore = dict.fromkeys(ignore, False)  # whether it has matched
        self.reasons: dict[str | None, dict[str, str]] = {None: {}}  # by source and id

        [(may_read,)] = db.connection.execute(MAY_READ)
        if may_read is False:
            say("pep440_exceptions is not applied: this role needs SELECT on it")
        wanted = None if sources is None else {None, *map(db.storable, sources)}
        for name, source, reason, expired in db.connection.execute(ROWS) if may_read else ():
            if wanted is not None and source not in wanted:
                continue
            if expired:
                scope = "" if source is None else f" in {source}"
                say(f"the exception for {name}{scope} has expired: its last day was {expired}")
            else:
                self.reasons.setdefault(source, {}).setdefault(name, reason)

    def scope(self, source: str) -> str | None:
        """Sources of one scope are judged alike."""
        return source if source in self.reasons else None

    def reason(self, vulnerability: Vulnerability, scope: str | None) -> str | None:
        """Why it is accepted, if it is."""
        names = vulnerability.name, *vulnerability.others
        flagged = [name for name in names if name in self.ignore]
        self.ignore |= dict.fromkeys(flagged, True)
        for reasons in (self.reasons[scope], self.reasons[None]):
            for name in names:
                if name in reasons:
                    return reasons[name]
        return f"--ignore {flagged[0]}" if flagged else None

    def note_unmatched(self) -> None:
        for name, has_matched in self.ignore.items():
            if not has_matched:
                say(f"--ignore {name} matches no finding")
