"""Marker environments, markers to try in them, and packaging's answer."""

import functools
import itertools
import re

from packaging.markers import Marker, UndefinedComparison, UndefinedEnvironmentName

SYSTEMS = {
    "linux": ("posix", "linux", "Linux", "x86_64", "6.7.0-gentoo", "#1 SMP"),
    "linux2": ("posix", "linux2", "Linux", "i686", "2.6.32", "#1 SMP"),
    "arm": ("posix", "linux", "Linux", "aarch64", "5.10.0", "#1 SMP Debian"),
    "mac": ("posix", "darwin", "Darwin", "arm64", "23.4.0", "Darwin Kernel Version 23.4.0"),
    "windows": ("nt", "win32", "Windows", "AMD64", "10", "10.0.19045"),
    "server": ("nt", "win32", "Windows", "x86", "2012ServerR2", "6.3.9600"),
}


def environment(python, system, implementation="CPython", version=None):
    keys = ["os_name", "sys_platform"]
    keys += [f"platform_{part}" for part in ("system", "machine", "release", "version")]
    return dict(zip(keys, SYSTEMS[system], strict=True)) | {
        "python_full_version": python,
        "python_version": ".".join(python.split(".")[:2]),
        "platform_python_implementation": implementation,
        "implementation_name": implementation.lower(),
        "implementation_version": version or python.rstrip("+"),
    }


ENVIRONMENTS = [
    environment("2.6.9", "linux2"),
    environment("2.7.18", "windows", version="0"),
    environment("3.4.10", "linux"),
    environment("3.6.0", "server"),
    environment("3.7.17", "mac"),
    environment("3.8.0", "arm"),
    environment("3.10.14", "windows"),
    environment("3.11.0+", "linux"),
    environment("3.12.4", "mac"),
    environment("3.13.0rc1", "linux"),
    environment("3.14.0a7", "windows"),
    environment("2.7.13", "linux2", "PyPy", "7.3.1"),
    environment("3.10.14", "mac", "PyPy", "7.3.17"),
]

SETS = {"extras": ["A_b", "c"], "dependency_groups": []}
VARIABLES = [*ENVIRONMENTS[0], *SETS, "extra", "os.name", "sys.platform", "platform.version"]
VARIABLES += ["platform.machine", "platform.python_implementation", "python_implementation"]
OPERATORS = ["==", "!=", "<", "<=", ">", ">=", "~=", "===", "in", "not in"]
VALUES = [
    *["", " ", "3", "3.8", "3.10", "3.8.0", "3.*", "3.8.*", " 3.8 ", "v3.8", "3.13.0", "3.13.0rc1"],
    *["3.11.0+local", "3.11.0+", "=3.8", "=10", "3.8,<4", "3.8;", "2.7 3.1 3.10", "10", "20.0"],
    *["linux", "Linux", "win32", "nt", "x86", "6.7.0-gentoo", "6.7.0-GENTOO", "é", "2012serverr2"],
    *["a-b", "A.B", "a__b", "c", "os_name", "os.name", "extra", "extras", "python_version"],
    *[r"\x6et", r"\156\164", r"\u006e\U00000074", r"n\t", r"\xe9", r"\q", r"\\", "n\\\nt"],
]

parsed = functools.cache(Marker)


def applies(marker, values, extras=()):
    """As pip asks it.  None where packaging raises an error."""
    try:
        return marker is None or any(
            [parsed(marker).evaluate(values | {"extra": extra}) for extra in extras]
            or [parsed(marker).evaluate(values)]
        )
    except (UndefinedComparison, UndefinedEnvironmentName):
        return None


def comparisons():
    """Each variable with each operator and value, on either side; and pairs of one kind."""
    quoted = [f'"{value}"' for value in VALUES]
    pairs = [*itertools.product(VARIABLES, quoted), *itertools.product(quoted, VARIABLES)]
    pairs += itertools.product(VARIABLES, ["os.name", "extra", "extras", "python_version"])
    pairs += itertools.product(['"nt"', '"A_B"', '"a-b"', '"3.8"'], quoted)
    markers = [f"{left} {operator} {right}" for left, right in pairs for operator in OPERATORS]
    return [marker for marker in markers if not re.search('=== " ?"', marker)]


def compound(rng, atoms, depth=3):
    def atom():
        if depth and rng.random() < 0.3:
            return f"({compound(rng, atoms, depth - 1)})"
        return rng.choice(atoms)

    return atom() + "".join(
        rng.choice([" and ", " or "]) + atom() for _ in range(rng.choice([0, 1, 1, 2, 3]))
    )
