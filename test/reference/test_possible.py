"""Reasoning about markers, beside a search by brute force with packaging's Marker.

The grids have a value of every kind that the markers can tell apart, so the answers must be equal.
"""

import functools
import itertools
import json
import random
import re

import pytest
from packaging.markers import Marker, UndefinedComparison
from packaging.utils import canonicalize_name
from support import shared
from support.environments import ENVIRONMENTS, applies, comparisons, compound
from support.reference import assert_agree

pytestmark = pytest.mark.filterwarnings("ignore:.*escape sequence")

parsed = functools.cache(Marker)

# The search comes to this last, so it has then been through all the rest.
NEVER = 'platform_version == "a" and platform_version == "b"'


def pythons(series, micros):
    return [f"{each}.{micro}" for each in series.split() for micro in micros.split()]


def environment_of(names, values):
    environment = dict(zip(names, values, strict=True))
    if "python" in environment:
        environment["python_full_version"] = environment["python"]
        environment["python_version"] = ".".join(environment.pop("python").split(".")[:2])
    return environment


class Grid:
    """Values for each variable, where "python" stands for its two."""

    def __init__(self, **values):
        self.values = values
        self.solutions = functools.cache(self.solve)
        self.seen_in = functools.cache(self.project)

    def solve(self, marker, extras):
        """The variables that it has, and those of their values for which it holds."""
        text = re.sub(r"python(_full)?_version", "python", str(parsed(marker)))
        names = tuple(name for name in self.values if re.search(rf"\b{name}\b", text))
        return names, [
            values
            for values in itertools.product(*map(self.values.get, names))
            if any(
                parsed(marker).evaluate_prepared(environment_of(names, values) | {"extra": extra})
                for extra in extras or [""]
            )
        ]

    def project(self, marker, extras, shared_names):
        names, solutions = self.solutions(marker, extras)
        places = [names.index(name) for name in shared_names]
        return {tuple(values[place] for place in places) for values in solutions}

    def possible(self, marker, extras=()):
        return bool(self.solutions(marker, extras)[1])

    def overlap(self, a, b, extras_of=lambda _: ()):
        sides = [(marker, extras_of(marker)) for marker in (a, b)]
        first, second = (self.solutions(*side)[0] for side in sides)
        common = tuple(name for name in first if name in second)
        return not self.seen_in(*sides[0], common).isdisjoint(self.seen_in(*sides[1], common))


def possible(db, markers, environment="{}", extras=()):
    query = "SELECT pep440_marker_possible(t, %s, %s) FROM unnest(%s::text[]) AS t"
    return db.column(query, environment, list(extras), list(markers))


def overlap(db, pairs, extras="'{}'"):
    return db.column(
        f"SELECT pep440_markers_overlap(a, b, '{{}}', {extras})"
        " FROM unnest(%s::text[], %s::text[]) AS u (a, b)",
        *map(list, zip(*pairs, strict=True)),
    )


def check_pairs(db, grid, markers):
    pairs = list(itertools.combinations_with_replacement(markers, 2))
    admitted = {marker: frozenset(grid.solutions(marker, ())[1]) for marker in markers}
    expected = [not admitted[a].isdisjoint(admitted[b]) for a, b in pairs]
    assert 0.05 < expected.count(False) / len(pairs) < 0.95
    assert_agree(pairs, overlap(db, pairs), expected)


def check_conjunctions(db, grid, atoms, seed):
    """Each is made narrower until it is impossible, so the last steps have few solutions."""
    rng = random.Random(seed)
    names = grid.solutions(atoms[0], ())[0]
    everything = frozenset(itertools.product(*map(grid.values.get, names)))
    admitted = {atom: frozenset(grid.solutions(atom, ())[1]) for atom in atoms}
    expected = {}
    for _ in range(1000):
        taken, left = [], everything
        for atom in rng.sample(atoms, min(len(atoms), 60)):
            if left & admitted[atom] != left:
                expected[" and ".join([*taken, atom])] = bool(left & admitted[atom])
                if left & admitted[atom]:
                    taken, left = [*taken, atom], left & admitted[atom]
    assert_agree(expected, possible(db, expected), expected.values())


def forward(names, operators, texts):
    return [f'{n} {op} "{t}"' for n in names.split() for op in operators for t in texts]


def backward(names, operators, texts):
    return [f'"{t}" {op} {n}' for n in names.split() for op in operators for t in texts]


def defined(atoms):
    values = ENVIRONMENTS[8] | {"extras": [], "dependency_groups": []}
    return [atom for atom in atoms if applies(atom, values) is not None]


ORDER = ["==", "!=", "<", "<=", ">", ">=", "~="]
IN = ["in", "not in"]
BOTH = "python_version python_full_version"

PYTHON_GRID = Grid(
    python=pythons(
        "0.0 0.1 2.9 3.0 3.1 3.2 3.9 3.10 3.11 4.0 4.1 9.0 9.1 10.0",
        "0a0 0a1 0rc0 0rc1 0rc2 0 1a0 1b0 1b1 1b2 1 2a0 2 3a0 3",
    )
)
PYTHON_TEXTS = "3 4 3.0 3.9 3.10 3.9.0 3.9.1 3.9.0rc1 3.9.1b1 3.9.1.0 3.9.1.1 3.9.* 3.* 3.9.1.*"
PYTHON_TEXTS += " 3.9.1.dev1 3.9.1b1.dev1 3.9.1b1.post1 3.9.post1 3.9.1+a 1!3.9 v3.09 =3.9.1 0.0 a"
PYTHON_ATOMS = defined(
    forward(BOTH, [*ORDER, "==="], PYTHON_TEXTS.split())
    + backward(BOTH, [*ORDER, "==="], PYTHON_TEXTS.split())
    + forward(BOTH, IN, ["2.9, 3.10", "3.9.1b1 3.9.0", "3.0 3.1", "3.10.0rc1"])
)

TEXT_GRID = Grid(
    os_name=["".join(word) for n in range(6) for word in itertools.product("ab-", repeat=n)]
)
TEXT_ATOMS = forward("os_name", ORDER[:-1] + IN, ["", "a", "ab", "ba", "aab"])
TEXT_ATOMS += backward("os_name", ["==", "!=", *IN], ["", "a", "b", "ab", "aa"])

VERSION_GRID = Grid(
    platform_release=[
        release + suffix
        for release in ["0", "4", "5", "5.0.0.1", "5.0.1", "5.1", "5.1.0.1", "5.2", "6", "7"]
        for pre in ["", "a0", "rc1", "rc2"]
        for rest in ["", ".dev0", "+a", "+b", ".post0", ".post1", ".post1+a", ".post2"]
        for suffix in [pre + rest]
    ]
)
VERSION_TEXTS = "0 5 5.0 5.1 6 5.* 5.0.* 5.1rc1 5.1.post1 5.1+a 5.dev0"
VERSION_ATOMS = [
    atom
    for atom in defined(forward("platform_release", ORDER, VERSION_TEXTS.split()))
    if not re.search(r"[<>].*[*+]", atom)  # which would be compared as text
]


@pytest.mark.parametrize(
    ("grid", "atoms"),
    [(PYTHON_GRID, PYTHON_ATOMS), (TEXT_GRID, TEXT_ATOMS), (VERSION_GRID, VERSION_ATOMS)],
    ids=["Pythons", "texts", "versions"],
)
def test_comparisons_of_one_variable(db, grid, atoms):
    check_pairs(db, grid, atoms)
    check_conjunctions(db, grid, atoms, 100)


def test_a_python_version_holds_the_full_one(db):
    markers = [
        f"{a} and {b}" for a, b in zip(PYTHON_ATOMS[::-1], PYTHON_ATOMS[7:] * 2, strict=False)
    ]
    markers += PYTHON_ATOMS
    for series in ["3.9", "3.10", "4.0"]:
        grid = Grid(python=[v for v in PYTHON_GRID.values["python"] if v.startswith(f"{series}.")])
        ours = possible(db, markers, json.dumps({"python_version": series}))
        assert_agree(markers, ours, list(map(grid.possible, markers)))


def test_and_or_and_extras(db):
    grid = Grid(
        python=pythons("2.7 3.0 3.10", "0a0 2") + pythons("3.9", "0 1a0 1"),
        os_name=["nt", "posix", "n", "ntx"],
        sys_platform=["nt", ""],
        extras=[*map(frozenset, [[], ["a"], ["b-c"], ["a", "b-c"]])],
    )
    atoms = forward("python_version", ["<", ">=", "==", "!="], ["3.9"])
    atoms += forward("python_full_version", ["<", ">="], ["3.9.1", "3"])
    atoms += forward("os_name sys_platform", ["==", "!="], ["nt"]) + ['os.name == "posix"']
    atoms += backward("os_name", IN, ["nt"]) + backward("extras", IN, ["a", "B_c", "b.c"])
    atoms += forward("extra", ["==", "!="], ["a", "B"])
    rng = random.Random(101)
    markers = [" and ".join(f"({compound(rng, atoms, 1)})" for _ in range(3)) for _ in range(150)]
    pairs = list(itertools.combinations(markers, 2))
    for extras in [(), ("a", "b")]:
        assert_agree(
            markers,
            possible(db, markers, "{}", extras),
            [grid.possible(m, extras) for m in markers],
        )
        expected = [grid.overlap(a, b, lambda _, extras=extras: extras) for a, b in pairs]
        assert 0.2 < expected.count(False) / len(pairs) < 0.8
        assert_agree(pairs, overlap(db, pairs, f"'{{{','.join(extras)}}}'"), expected)


def test_what_holds_somewhere_is_possible(db):
    """For every form of comparison, those that cannot be reasoned about among them."""
    rng = random.Random(102)
    atoms = rng.sample(comparisons(), 4000)
    for environment in ENVIRONMENTS:
        whole = environment | {"extras": ["A_b", "c"], "dependency_groups": []}
        whole["python_full_version"] = whole["python_full_version"].rstrip("+")
        true = [atom for atom in atoms if applies(atom, whole, ["c"])]
        markers = [" and ".join(rng.sample(true, 25)) for _ in range(200)]
        for known in [{}, dict(rng.sample(sorted(whole.items()), 4))]:
            assert_agree(markers, possible(db, markers, json.dumps(known), ["c"]), [True] * 200)

        expected = [applies(atom, whole, ["c"]) is not False for atom in atoms]
        assert_agree(atoms, possible(db, atoms, json.dumps(whole), ["c"]), expected)


def named_extras(marker):
    names = [name for _, name in re.findall(r"""extra *== *(['"])(.+?)\1""", marker)]
    return tuple(sorted(set(map(canonicalize_name, names))))


@pytest.fixture(scope="module")
def real():
    lines = shared.text("data/marker_lines.txt").splitlines()
    return sorted({line.partition(";")[2].strip() for line in lines})


def test_real_extras(db, real):
    assert_agree(real, db.each("pep440_marker_extras(t)", real), [[*named_extras(m)] for m in real])


def test_real(db, real):
    def named_with(name):
        found = re.findall(rf'{name} \S+ "([^"]*)"', " ".join(str(parsed(m)) for m in real))
        return sorted({*found, "freebsd14", "other"})

    series = [f"2.{n}" for n in range(2, 9)] + [f"3.{n}" for n in range(17)] + ["4.0"]
    names = "os_name sys_platform platform_machine platform_system implementation_name"
    grid = Grid(
        python=pythons(" ".join(series), "0a0 0") + pythons("3.11", "0a7 2 3a0 3"),
        **{name: named_with(name) for name in [*names.split(), "platform_python_implementation"]},
    )
    answers = {}
    for marker in real:
        try:
            answers[marker] = grid.possible(marker), grid.possible(marker, named_extras(marker))
        except UndefinedComparison:
            assert "===" in marker
            answers[marker] = True, True
    calls = "pep440_marker_possible(t), pep440_marker_possible(t, '{}', pep440_marker_extras(t))"
    assert_agree(real, db.each(calls, real), answers.values())

    # One of those that differ only in their extras, spaces and quotes.
    forms = {
        re.sub(r"""extra == (['"]).*?\1""", "", str(parsed(m))): m for m in real if "===" not in m
    }
    pairs = list(itertools.combinations_with_replacement(forms.values(), 2))
    extras = "pep440_marker_extras(a) || pep440_marker_extras(b)"
    expected = [grid.overlap(a, b, named_extras) for a, b in pairs]
    assert expected.count(False) > 5000
    assert_agree(pairs, overlap(db, pairs, extras), expected)

    # An answer that came from the limit on work would be true.
    whole_searches = [(a, f"({b}) and {NEVER}") for a, b in pairs + [(m, m) for m in real]]
    assert not any(overlap(db, whole_searches, extras))


def pigeons(holes):
    """One more pigeon than holes, and no two in a hole: impossible, and slow to prove."""
    birds = range(holes + 1)
    clauses = [" or ".join(f'"p{p}h{h}" in extras' for h in range(holes)) for p in birds]
    clauses += [
        f'"p{p}h{h}" not in extras or "p{q}h{h}" not in extras'
        for h in range(holes)
        for p, q in itertools.combinations(birds, 2)
    ]
    return " and ".join(f"({clause})" for clause in clauses)


def test_past_the_limits_the_answer_is_true(db):
    def needles(count):
        return " and ".join(f'"<{n}>" in os_name' for n in range(count)) + f" and {NEVER}"

    def unequal(count):
        return " and ".join(f'os_name != "{n}"' for n in range(count)) + ' and os_name == "0"'

    def parts(count):
        return f'os_name in "{"a" * count}" and "b" in os_name'

    db.execute("SET LOCAL statement_timeout = '20s'")
    assert possible(db, [pigeons(4), needles(8), unequal(100), parts(100)]) == [False] * 4
    assert possible(db, [pigeons(11), needles(70), unequal(9000), parts(250_000)]) == [True] * 4
    marker = 'extra == "" or ' * 15000 + 'extra == ""'
    assert possible(db, [marker], "{}", "a" * 2) == [False]
    assert possible(db, [marker], "{}", "a" * 100_000) == [True]
