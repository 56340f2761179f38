"""Seeded versions and specifiers, crowded where mistakes are likely."""

import itertools
import random
import re

# Each side of every change of length or lead byte in the number code, and of machine words.
EDGES = sorted(
    {
        edge + step
        for edge in [1, 160, 200, 400, 9800, 2**31, 2**32, 2**63, 2**64]
        + [10**digits for digits in [*range(1, 31), 79, 317, 318, 319, 320, 321]]
        for step in (-1, 0, 1)
    }
)

PLACES = ["{}", "{}!1", "1.{}", "1.{}.1", "1a{}", "1.post{}", "1.dev{}", "1+{}", "1+a.{}", "1+{}a"]


def at_edges():
    return [place.format(number) for place in PLACES for number in EDGES]


def combine(*parts):
    return ["".join(choice) for choice in itertools.product(*parts)]


def mixes():
    """Each mix of the optional parts."""
    return combine(
        ["", "1!"],
        ["0", "1", "1.0", "1.0.0", "1.0.1", "1.1", "1" + ".0" * 9, "2"],
        ["", "a0", "a1", "b1", "rc1"],
        ["", ".post0", ".post1"],
        ["", ".dev0", ".dev1"],
        ["", "+a", "+a.0", "+0", "+1", "+0a"],
    )


def small_version(rng, local=True):
    """From a space so small that versions often meet or are neighbours."""

    def sometimes(chance, *choices):
        return rng.choice(choices) if rng.random() < chance else ""

    return (
        sometimes(0.05, "1!")
        + ".".join(rng.choice("00112") for _ in range(rng.choice([1, 2, 2, 2, 3])))
        + sometimes(0.3, "a0", "a1", "a2", "b0", "rc1")
        + sometimes(0.25, ".post0", ".post1")
        + sometimes(0.25, ".dev0", ".dev1")
        + sometimes(0.2 * local, "+a", "+1", "+a.0")
    )


def clause(rng, arbitrary=True):
    operator = rng.choice(["~=", "==", "!=", "!=", "<=", ">=", "<", ">"] + ["==="] * arbitrary)
    version = small_version(rng, local=operator in ("==", "!=", "==="))
    release = re.match(r"[\d!.]*\d", version)[0]
    if operator in ("==", "!=") and rng.random() < 0.4:
        return f"{operator}{release}.*"
    if operator == "~=" and "." not in release:
        version = version.replace(release, release + ".0", 1)
    return operator + version


def specifiers(seed, count, arbitrary=True):
    rng = random.Random(seed)
    return [
        ",".join(clause(rng, arbitrary) for _ in range(rng.choice([1, 1, 2, 2, 3, 4])))
        for _ in range(count)
    ]


def small_versions(seed, count):
    rng = random.Random(seed)
    return [small_version(rng) for _ in range(count)]


def respell(rng, version):
    """Another spelling that the standard allows."""
    words = {
        "a": ["a", "alpha"],
        "b": ["b", "beta"],
        "rc": ["rc", "c", "pre", "preview"],
        "post": ["post", "rev", "r"],
        "dev": ["dev"],
    }

    def separator():
        return rng.choice(["", ".", "-", "_"])

    def suffix(match):
        number = rng.choice([match[2], "0" + match[2], "" if match[2] == "0" else match[2]])
        if match[1] == "post" and number and rng.random() < 0.2:
            return "-" + number
        return separator() + rng.choice(words[match[1]]) + separator() + number

    public, plus, local = version.partition("+")
    text = (
        rng.choice(["", "", "v", "0", "v00"])
        + re.sub(r"\.?(a|b|rc|post|dev)(\d+)", suffix, public)
        + plus
        + local.replace(".", rng.choice(".-_"))
    )
    text = "".join(rng.choice([c, c, c.upper()]) for c in text)
    return rng.choice(["", "", " ", "\t\n"]) + text + rng.choice(["", "", " ", "\r\f\v"])


def damage(rng, text, pieces=(*".-_+!*,<>=~ 01avrx", "dev", "post", "rc", ".*", "==")):
    """The text with a piece or two added, replaced or taken out."""
    for _ in range(rng.choice([1, 1, 2])):
        at = rng.randrange(len(text) + 1)
        piece = rng.choice([*pieces, "", "", ""])
        text = text[:at] + piece + text[at + rng.choice([0, 1]) :]
    return text


def misspell(seed, texts, count, **options):
    rng = random.Random(seed)
    return [damage(rng, rng.choice(texts), **options) for _ in range(count)]
