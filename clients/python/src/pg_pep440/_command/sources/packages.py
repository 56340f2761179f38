"""What the readers share: a package's name, and the reasons why it cannot be audited."""

import re

from packaging.utils import InvalidName, canonicalize_name

from pg_pep440._command.records import Pin

MAX_NAME = 1000

EDITABLE = "editable"
FROM_VCS = "from version control"
FROM_FOLDER = "from a local folder"
FROM_URL = "from a URL or a path"

SECRETS = re.compile(r"(?<=://)[^/\s]*@|\?[^\s#]*")


def project_name(name: object) -> str | None:
    if not isinstance(name, str) or len(name) > MAX_NAME:
        return None
    try:
        return canonicalize_name(name.strip(), validate=True)
    except InvalidName:
        return None


def quote(text: object) -> str:
    """For a reason.  A URL's password or token is kept out of reports and tables."""
    shown = SECRETS.sub("", str(text)[:10_000])
    return shown if len(shown) <= 120 else shown[:117] + "..."


def package(name: object, version: object, problem: str | None = None) -> Pin:
    """From a document, where a value may have any type."""
    project = project_name(name)
    if project is None:
        problem = "no project name" if name is None else f"not a valid name: {quote(name)}"
    if isinstance(version, str):
        return Pin(project, version.strip() or None, problem=problem)
    if version is not None:  # The number 1.10 has become 1.1.
        problem = problem or "the version is not a string"
    return Pin(project, problem=problem)
