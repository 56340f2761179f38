"""CycloneDX in JSON or XML, and SPDX 2 in JSON.  Only a purl says what a component is from."""

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from pg_pep440._command.files.documents import Object, member, members
from pg_pep440._command.records import LeftOut, Named, Pin
from pg_pep440._command.sources.packages import (
    FROM_CONDA,
    FROM_VCS,
    OWN,
    as_version,
    package,
    quote,
)

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

    from packageurl import PackageURL

OTHER_ECOSYSTEM = LeftOut("other ecosystems")
NO_LIBRARY = LeftOut("components that are no library")
NOT_SHIPPED = LeftOut("tools and ancestors")

# These repackage Python's projects, as python3-django or py3-django.
SYSTEMS = {"alpm", "apk", "brew", "deb", "ebuild", "nix", "rpm", "yocto"}
REPACKAGED = re.compile(r"(?:python|pypy|py)[\d.]*-", re.IGNORECASE)


class Component(NamedTuple):
    purl: object
    name: object
    version: object
    unless_python: LeftOut | None  # what it is, if its purl does not say that it is a package


def parse(purl: object) -> "PackageURL | None":
    from packageurl import PackageURL

    text = str(purl).strip()
    try:
        return PackageURL.from_string(text[:4].lower() + text[4:])
    except ValueError:
        return None


def project_of(purl: object) -> str | None:
    parsed = parse(purl)
    return package(parsed.name, None).project if parsed and parsed.type == "pypi" else None


def named(each: Component) -> Named:
    """Generators give no purl to a package from a folder, so a library with none is listed."""
    if not each.purl:
        return each.unless_python or package(each.name, each.version, "no purl")
    if (purl := parse(each.purl)) is None:
        return package(each.name, each.version, f"not a valid purl: {quote(each.purl)}")
    version = purl.version or each.version
    if purl.type == "pypi":
        return package(purl.name, version, FROM_VCS if "vcs_url" in purl.qualifiers else None)
    if purl.type == "conda":
        return package(purl.name, version, FROM_CONDA)
    if purl.type == "generic":
        return each.unless_python or package(purl.name, version, "its purl names no ecosystem")
    if purl.type in SYSTEMS and REPACKAGED.match(purl.name):
        return package(purl.name, version, f"from {purl.type}, whose names are not PyPI's")
    return OTHER_ECOSYSTEM


def pins(components: Iterable[Component]) -> list[Named]:
    """Nothing, for an SBOM with no sign of Python."""
    components = list(components)
    is_python = any(re.search("(?i)(?:pypi|conda)/", str(each.purl)) for each in components)
    found: list[Named] = []
    for each in components if is_python else ():
        found.append(pin := named(each))
        # If it states another version than its purl does, either may be the true one.
        if isinstance(pin, Pin) and not pin.problem and each.version != pin.version:
            stated = as_version(each.version) if isinstance(each.version, str) else None
            if stated and stated != as_version(pin.version or ""):
                found.append(package(pin.project, each.version))
    return found


def nested(parent: Object) -> Iterator[Object]:
    for each in members(parent, "components"):
        yield each
        yield from nested(each)


def count_purls(value: object) -> int:
    if isinstance(value, dict):
        return ("purl" in value) + sum(map(count_purls, value.values()))
    return sum(map(count_purls, value)) if isinstance(value, list) else 0


def cyclonedx(sbom: Object) -> list[Named]:
    metadata = member(sbom, "metadata")
    own = member(metadata, "component")

    def component(each: Object) -> Component:
        same = (key in own and each.get(key) == own[key] for key in ("bom-ref", "purl"))
        is_library = each.get("type") in ("library", "framework", None)
        kind = OWN if each is own or any(same) else None if is_library else NO_LIBRARY
        return Component(each.get("purl"), each.get("name"), each.get("version"), kind)

    shipped = [own] * bool(own) + [*nested(own), *nested(sbom)]
    others = [metadata.get("tools"), sbom.get("formulation"), *(c.get("pedigree") for c in shipped)]
    found = pins(map(component, shipped))
    return found and found + [NOT_SHIPPED] * count_purls(others)


def cyclonedx_xml(root: "Element") -> list[Named]:
    """As the JSON of the same SBOM.  Elements of other namespaces are extensions."""
    space = root.tag.removesuffix("bom")

    def children(parents: "Iterable[Element]", name: str) -> "list[Element]":
        return [child for each in parents for child in each if child.tag == space + name]

    def purls_in(parents: "Iterable[Element]") -> list[Object]:
        return [{"purl": None} for each in parents for _ in each.iter(space + "purl")]

    def inner(parent: "Element") -> list[Object]:
        return list(map(component, children(children([parent], "components"), "component")))

    def component(element: "Element") -> Object:
        fields = {
            name: "".join(child.itertext()).strip()
            for name in ("name", "version", "purl")
            for child in children([element], name)
        }
        pedigree = purls_in(children([element], "pedigree"))
        return {**element.attrib, **fields, "components": inner(element), "pedigree": pedigree}

    metadata = children([root], "metadata")
    own, *more = [*map(component, children(metadata, "component"))] or [{}]
    return cyclonedx(
        {
            "metadata": {"component": own, "tools": purls_in(children(metadata, "tools"))},
            "components": more + inner(root),
            "formulation": purls_in(children([root], "formulation")),
        }
    )


def described(sbom: Object) -> set[str]:
    """By the document itself: a file in it may describe a package too."""
    listed, document = sbom.get("documentDescribes"), sbom.get("SPDXID", "SPDXRef-DOCUMENT")
    found = set(map(str, listed)) if isinstance(listed, list) else set()
    for each in members(sbom, "relationships"):
        one, other = each.get("spdxElementId"), each.get("relatedSpdxElement")
        if (each.get("relationshipType"), one) == ("DESCRIBES", document):
            found.add(str(other))
        elif (each.get("relationshipType"), other) == ("DESCRIBED_BY", document):
            found.add(str(one))
    return found


def spdx(sbom: Object) -> list[Named]:
    # Some generators say that the document describes every package.  Then none is its own.
    packages, subjects = members(sbom, "packages"), described(sbom)
    own = subjects if len(subjects) == 1 < len(packages) else set()

    def kind(each: Object) -> LeftOut | None:
        is_library = each.get("primaryPackagePurpose") in ("LIBRARY", "FRAMEWORK", None)
        return OWN if str(each.get("SPDXID")) in own else None if is_library else NO_LIBRARY

    return pins(
        Component(
            purl,
            each.get("name"),
            None if each.get("versionInfo") == "NOASSERTION" else each.get("versionInfo"),
            kind(each),
        )
        for each in packages
        for purl in purls(each) or [None]
    )


def purls(spdx_package: Object) -> list[object]:
    """The type may be written as the URI that ends in it."""
    return [
        each.get("referenceLocator")
        for each in members(spdx_package, "externalRefs")
        if str(each.get("referenceType")).rpartition("/")[2].lower() == "purl"
    ]
