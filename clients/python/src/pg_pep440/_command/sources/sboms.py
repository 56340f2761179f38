"""CycloneDX and SPDX 2, in JSON.  Only a purl says which ecosystem a component is from."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pg_pep440._command.files.documents import Object, member, members
from pg_pep440._command.records import Pin
from pg_pep440._command.sources.packages import FROM_VCS, package, quote


class Component(NamedTuple):
    purl: object
    name: object
    version: object
    may_be_package: bool


def from_purl(component: Component) -> Pin | None:
    """None for another ecosystem."""
    from packageurl import PackageURL

    text = str(component.purl).strip()
    try:
        purl = PackageURL.from_string(text[:4].lower() + text[4:])
    except ValueError:
        return package(component.name, component.version, f"not a valid purl: {quote(text)}")
    if purl.type != "pypi":
        return None
    problem = FROM_VCS if "vcs_url" in purl.qualifiers else None
    return package(purl.name, purl.version or component.version, problem)


def pins(components: Iterable[Component]) -> list[Pin]:
    """Generators give no purl to a package from a folder, so one that has none is listed."""
    found, has_python = [], False
    for each in components:
        if each.purl and (pin := from_purl(each)):
            found.append(pin)
            has_python = has_python or "pypi/" in str(each.purl).lower()
        elif not each.purl and each.may_be_package:
            found.append(package(each.name, each.version, "no purl"))
    return found if has_python else []


def nested(parent: Object) -> Iterator[Object]:
    for each in members(parent, "components"):
        yield each
        yield from nested(each)


def cyclonedx(sbom: Object) -> list[Pin]:
    own = member(member(sbom, "metadata"), "component")
    return pins(
        Component(
            each.get("purl"),
            each.get("name"),
            each.get("version"),
            each.get("type") in ("library", "framework", None),
        )
        for each in (*nested(own), *nested(sbom))
        if not any(key in own and each.get(key) == own[key] for key in ("bom-ref", "purl"))
    )


def described(sbom: Object) -> set[str]:
    listed = sbom.get("documentDescribes")
    found = set(map(str, listed)) if isinstance(listed, list) else set()
    for each in members(sbom, "relationships"):
        if each.get("relationshipType") == "DESCRIBES":
            found.add(str(each.get("relatedSpdxElement")))
    return found


def spdx(sbom: Object) -> list[Pin]:
    # Some generators say that the document describes every package.  Then none is its own.
    packages, subjects = members(sbom, "packages"), described(sbom)
    own = subjects if len(subjects) == 1 < len(packages) else set()
    return pins(
        Component(
            purl,
            each.get("name"),
            None if each.get("versionInfo") == "NOASSERTION" else each.get("versionInfo"),
            each.get("primaryPackagePurpose") in ("LIBRARY", "FRAMEWORK", None),
        )
        for each in packages
        if str(each.get("SPDXID")) not in own
        for purl in purls(each) or [None]
    )


def purls(spdx_package: Object) -> list[object]:
    references = members(spdx_package, "externalRefs")
    return [
        each.get("referenceLocator") for each in references if each.get("referenceType") == "purl"
    ]
