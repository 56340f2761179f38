"""The column types that are compared, and the work that each is given."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from packaging.version import Version
from support import reference
from support.cluster import WORK, Database

from bench.data import Releases

COMPATIBLE = "1.4"
THREE_CLAUSES = ">=1.2,!=1.5,<3"

# The same two matches as plain comparisons.
COMPARISONS = [[(">=", "1.4"), ("<", "2.dev0")], [(">=", "1.2"), ("<>", "1.5"), ("<", "3.dev0")]]

SETTINGS = {
    "shared_buffers": "4GB",
    "work_mem": "1500MB",
    "maintenance_work_mem": "1500MB",
    "max_parallel_workers_per_gather": 0,
    "max_parallel_maintenance_workers": 0,
    "max_wal_size": "4GB",
    "autovacuum": "off",
    "jit": "off",
}


@dataclass
class Candidate:
    name: str
    column: str
    key: Callable[[str], Any]  # What it holds for a version, ordered as it is in SQL.
    spell: Callable[[Any], str] = str

    @property
    def table(self) -> str:
        return "with_" + self.name.strip("[]")

    @property
    def file(self) -> Path:
        return WORK / f"{self.table}.tsv"

    def load(self, db: Database, rows: Releases) -> None:
        spelled = {text: self.spell(self.key(text)) for text in {text for _, text in rows}}
        with self.file.open("w") as file:
            for project, text in rows:
                print(
                    project, text if self.name == "pep440" else spelled[text], sep="\t", file=file
                )
        for table in (self.table, f"{self.table}_in"):
            db.execute(f"DROP TABLE IF EXISTS {table}")
            db.execute(f"CREATE TABLE {table} (project text, version {self.column})")
        db.execute(f"COPY {self.table} FROM '{self.file}'")
        db.execute(f"VACUUM (FREEZE, ANALYZE) {self.table}")

    def matches(self) -> list[str]:
        if self.name == "pep440":
            return [f"version ~= '{COMPATIBLE}'", f"version <@ '{THREE_CLAUSES}'"]
        return [
            " AND ".join(f"version {op} '{self.spell(self.key(text))}'" for op, text in clauses)
            for clauses in COMPARISONS
        ]

    def work(self) -> dict[str, str]:
        """A statement for each row of the table.  OFFSET keeps results from being sent."""
        compatible, three_clauses = self.matches()
        t, discard = self.table, "OFFSET 1000000000"
        order_by = f"SELECT project, version FROM {t} ORDER BY version"
        read = f"SELECT count(project), count(version) FROM ({order_by}) AS sorted"
        return {
            "COPY in": f"COPY {t}_in FROM '{self.file}'",
            "COPY out": f"COPY {t} TO '/dev/null'",
            "ORDER BY version": read,
            "ORDER BY, spilling": f"SET LOCAL work_mem = '4MB'; {read}",
            "ORDER BY, rows not read": f"{order_by} {discard}",
            "Index on (version)": f"CREATE INDEX i ON {t} (version)",
            "Index on (project, version)": f"CREATE INDEX i ON {t} (project, version)",
            "max per project": f"SELECT project, max(version) FROM {t} GROUP BY 1 {discard}",
            "Hash GROUP BY version": f"SELECT version, count(*) FROM {t} GROUP BY 1 {discard}",
            "Scan with ~=": f"SELECT count(*) FROM {t} WHERE {compatible}",
            "Scan with three clauses": f"SELECT count(*) FROM {t} WHERE {three_clauses}",
        }


def candidates(base: Releases) -> list[Candidate]:
    texts = [text for _, text in base] + [text for each in COMPARISONS for _, text in each]
    rank = dict(zip(texts, reference.ranks([Version(text) for text in texts]), strict=True))

    def numbers(text: str) -> tuple[int, ...]:
        return tuple(min(number, 2**31 - 1) for number in Version(text).release)

    return [
        Candidate("bigint", "bigint", rank.__getitem__),
        Candidate("pep440", "pep440", Version),
        Candidate(
            "semver", "semver", lambda t: (*numbers(t), 0, 0)[:3], lambda k: ".".join(map(str, k))
        ),
        Candidate("int[]", "int[]", numbers, lambda k: "{" + ",".join(map(str, k)) + "}"),
        Candidate("text", 'text COLLATE "C"', str),
    ]
