"""packaging's answers, in the shape that SQL gives them."""

import itertools

from packaging.specifiers import InvalidSpecifier, Specifier, SpecifierSet
from packaging.version import InvalidVersion, Version


def version(text):
    try:
        return Version(text)
    except InvalidVersion:
        return None


def specifier(text):
    try:
        return SpecifierSet(text)
    except InvalidSpecifier:
        return None


def printed(value):
    return None if value is None else str(value)


def clauses(text):
    """In the order written, with versions in normal form and the operand of === as it is."""

    def operand(clause):
        if clause.operator == "===":
            return clause.version
        prefix = clause.version.removesuffix(".*")
        return str(Version(prefix)) + clause.version[len(prefix) :]

    parsed = [Specifier(part) for part in text.split(",") if part.strip()]
    return [(clause.operator, operand(clause)) for clause in parsed]


def printed_specifier(text):
    if specifier(text) is None:
        return None
    return ",".join(operator + operand for operator, operand in clauses(text))


def best(versions, text, prereleases=None):
    return max(SpecifierSet(text).filter(versions, prereleases), default=None)


def ranks(keys):
    """SQL's dense_rank() of each key."""
    result = [0] * len(keys)
    order = sorted(range(len(keys)), key=keys.__getitem__)
    for rank, (_, group) in enumerate(itertools.groupby(order, keys.__getitem__), 1):
        for index in group:
            result[index] = rank
    return result


def assert_agree(inputs, ours, theirs):
    rows = list(zip(inputs, ours, theirs, strict=True))
    wrong = [row for row in rows if row[1] != row[2]]
    assert rows, "nothing was compared"
    assert not wrong, f"{len(wrong)} of {len(rows)} differ (input, ours, theirs): {wrong[:8]}"
