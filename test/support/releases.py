"""The released versions, from the commits that releases.txt names."""

import functools
import re
import tempfile
from pathlib import Path

import pytest

from support.cluster import ROOT, WORK, run

RELEASES = dict(line.split() for line in (ROOT / "test/releases.txt").read_text().splitlines())
CURRENT = re.search("default_version = '(.*)'", (ROOT / "pep440.control").read_text())[1]


def since(first):
    """That release and the later ones."""
    return list(RELEASES)[list(RELEASES).index(first) :]


def _git(release, *arguments):
    if run("git", "-C", ROOT, "cat-file", "-e", RELEASES[release], check=False).returncode != 0:
        pytest.skip(f"the history of this checkout does not reach version {release}")
    return run("git", "-C", ROOT, *arguments).stdout


@functools.cache
def file_of(release, path):
    return _git(release, "show", f"{RELEASES[release]}:{path}")


@functools.cache
def source_of(release):
    """A folder with all of its files.  Suites run side by side, so each process has its own."""
    source = Path(tempfile.mkdtemp(prefix=f"source-{release}-", dir=WORK))
    _git(release, "archive", "--output", source / "all.tar", RELEASES[release])
    run("tar", "-C", source, "-xf", source / "all.tar")
    return source
