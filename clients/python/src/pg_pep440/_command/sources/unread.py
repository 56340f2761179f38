"""Formats that are known and not read, and how to get one that is."""

import re
from typing import Any

from pg_pep440._command.files import BadFile

PIP_LIST = "python -m pip list --format json > packages.json"
CONDA = f"conda run --name NAME {PIP_LIST}"
PIXI = f"pixi run {PIP_LIST}"
PEX = "pex3 lock export FILE > requirements.txt"
SPDX_2 = "pyspdxtools --infile FILE --outfile sbom.spdx.json"
SPDX_3 = "syft scan FOLDER --output spdx-json@2.3 > sbom.spdx.json"
REPORT = "pip install --dry-run --ignore-installed --report report.json ."

# The first line that is no comment, and what else the start of the file has.  No requirement
# looks like one of these first lines.
YAML = r"---|[\"']?[\w-]+[\"']?[ \t]*:(?:\s|$)"
TEXTS = [
    (r"\w+:", r"^SPDXVersion:", "SPDX in tag-value form", SPDX_2),
    (YAML, r"^(?:spdxVersion|SPDXID):", "SPDX in YAML", SPDX_2),
    (YAML, r"^environments:", "a pixi.lock", PIXI),
    (YAML, r"^\s+content_hash:", "a lock of conda", CONDA),
    (YAML, r"^(?:channels|dependencies):(?:\s|#.*\n)*+[-\[]", "conda's environment.yml", CONDA),
    (r"@EXPLICIT", "", "a lock of conda", CONDA),
    (r"[\w.-]+=[\w.!+]+=\w", "", "conda's list of packages", CONDA),
    (r"//", r"Pants", "a pex lock with the header of Pants", f"grep -v ^// LOCK > FILE; {PEX}"),
    (r"\[\w", r"^install_requires *=", "a setup.cfg", REPORT),
    (r"Package +Version", r"^-+ -+", "the table of pip list", PIP_LIST),
]


def known(name: str, command: str) -> BadFile:
    return BadFile(f"it is {name}, which is not read", "Audit what this writes:", f"    {command}")


def refuse_text(first_line: str, start: str) -> None:
    for opening, sign, name, command in TEXTS:
        if re.match(opening, first_line) and re.search(sign, start, re.MULTILINE):
            raise known(name, command)


def refusal(document: Any, syntax: str) -> BadFile:
    match document:
        case {"locked_resolves": _}:
            return known("a pex lock", PEX)
        case {"@context": context} if "spdx.org/rdf/3" in str(context):
            return known("SPDX 3", SPDX_3)
        case {"channels": [*_], "dependencies": [*_]}:
            return known("an environment of conda", CONDA)
        case {"workspace": {"channels": _}} | {"project": {"channels": _}}:
            return known("a pixi.toml", PIXI)
        case {"project": {}} | {"build-system": {}} | {"tool": {}} if syntax == "TOML":
            return known("a pyproject.toml", REPORT)
        case {"dependency-groups": {}}:
            return known("a pyproject.toml", REPORT.removesuffix(".") + "--group NAME")
        case {"packages": {}} | {"dev-packages": {}} if syntax == "TOML":
            return known("a Pipfile", "pipenv lock")
        case str(tag) if syntax == "XML" and re.search(r"(?:^| )(?:RDF|Document)$", tag):
            return known("SPDX in XML", SPDX_2)
    cut = ", or it is cut short" if syntax == "TOML" else ""
    return BadFile(
        f"it is {syntax}, but not a lock, a list of installed packages or an SBOM that can be"
        f" read{cut}"
    )
