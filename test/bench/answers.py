"""Before anything is timed, each candidate's answers are checked against Python's."""

import operator
from collections import Counter
from typing import Any

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from support.cluster import Database

from bench.candidates import COMPARISONS, COMPATIBLE, THREE_CLAUSES, Candidate
from bench.data import Releases

OPERATORS = {">=": operator.ge, "<": operator.lt, "<>": operator.ne}


def check(db: Database, candidate: Candidate, rows: Releases) -> None:
    texts = Counter(text for _, text in rows)
    keys = {text: candidate.key(text) for text in texts}
    groups: Counter[Any] = Counter()
    for text, count in texts.items():
        groups[keys[text]] += count

    # Equal versions may print differently, so results are read back as keys.
    spelled = {candidate.spell(key): key for key in keys.values()}
    ours = db.rows(
        f"SELECT t.version::text, count(*) FROM {candidate.table} t"
        " GROUP BY t.version ORDER BY t.version"
    )
    assert [(spelled[text], count) for text, count in ours] == sorted(groups.items())

    places = {key: place for place, key in enumerate(sorted(groups))}
    place_of = {text: places[key] for text, key in keys.items()}
    greatest: dict[str, int] = {}
    for project, text in rows:
        greatest[project] = max(greatest.get(project, 0), place_of[text])
    ours = db.rows(f"SELECT project, max(version)::text FROM {candidate.table} GROUP BY 1")
    assert {project: places[spelled[text]] for project, text in ours} == greatest

    specifiers = [SpecifierSet(f"~={COMPATIBLE}"), SpecifierSet(THREE_CLAUSES)]
    for match, clauses, specifier in zip(candidate.matches(), COMPARISONS, specifiers, strict=True):
        found = db.value(f"SELECT count(*) FROM {candidate.table} WHERE {match}")
        bounds = [(OPERATORS[op], candidate.key(text)) for op, text in clauses]
        assert found == sum(n for k, n in groups.items() if all(op(k, b) for op, b in bounds))
        if candidate.name in ("bigint", "pep440"):
            assert found == sum(n for t, n in texts.items() if specifier.contains(Version(t), True))
