"""Marker environments, and packaging's answer in one."""

import functools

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
