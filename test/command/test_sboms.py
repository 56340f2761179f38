"""What an SBOM names is audited, is unknown, or is counted."""

import json
import re
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
from support.command import write

ORM = ("orm", "0.9", "ORM-1", "affected")
SAFE = {"type": "library", "purl": "pkg:pypi/safe@3.0"}

PURLS = [
    "pkg:npm/orm@1.5",
    "pkg:deb/debian/orm@1.5",
    "pkg:deb/debian/python3-orm@0.9-1",
    "pkg:conda/web@1?build=py_0",
    "pkg:generic/thing@1",
    "pkg:PyPI/Web_Forms@1.0%2Bcpu?file_name=a.whl&b=c",
    "pkg:pypi/web-forms@1.0+cpu",
    "pkg:pypi/safe",
]
FROM_PURLS = [
    ("python3-orm", "0.9-1", None, "unknown"),
    ("safe", None, None, "unknown"),
    ("thing", "1", None, "unknown"),
    ("web", "1", None, "unknown"),
    ("web-forms", "1.0+cpu", "FORMS-1", "affected"),
]


def as_xml(name, value):
    if isinstance(value, str):
        return f"<{name}>\n  {escape(value)}\n</{name}>"
    if isinstance(value, list):
        return f"<{name}>{''.join(as_xml('component', each) for each in value)}</{name}>"
    attributes = "".join(f' {key}="{value[key]}"' for key in ("type", "bom-ref") if key in value)
    children = (as_xml(key, each) for key, each in value.items() if key not in ("type", "bom-ref"))
    return f"<{name}{attributes}>{''.join(children)}</{name}>"


@pytest.fixture(params=["JSON", "XML"])
def cyclonedx(request):
    def saved(**sbom):
        space = '<bom xmlns="http://cyclonedx.org/schema/bom/1.4">'
        xml = as_xml("bom", sbom).replace("<bom>", space)
        text = xml if request.param == "XML" else json.dumps({"bomFormat": "CycloneDX", **sbom})
        return write({"sbom": text})[0]

    return saved


def spdx(*purls, wrapped=False, **more):
    """A package is named by its purl, or has none if that is a word."""
    packages = [
        {"SPDXID": purl, "name": purl}
        | {"externalRefs": [{"referenceType": "purl", "referenceLocator": purl}] * (":" in purl)}
        for purl in purls
    ]
    sbom = {"spdxVersion": "SPDX-2.3", "SPDXID": "DOCUMENT", "packages": packages, **more}
    return write({"sbom": json.dumps({"sbom": sbom} if wrapped else sbom)})[0]


def left_out(cli, file):
    return "".join(re.findall(r"left out \((.*?)\)", cli("audit", file).out))


def test_cyclonedx(cli, cyclonedx):
    parts = [{"purl": "pkg:pypi/orm", "version": "0.9", "pedigree": {"ancestors": [SAFE]}}]
    own = {"bom-ref": "own", "name": "shop", "components": parts}
    inner = [{"type": "library", "name": "a", "purl": purl} for purl in PURLS]
    file = cyclonedx(
        metadata={"component": own, "tools": {"components": [{"purl": "pkg:pypi/web@1"}]}},
        components=[{"type": "application", "name": "b", "components": inner}],
    )
    assert cli.findings(file) == [ORM, *FROM_PURLS]
    assert left_out(cli, file) == (
        "components that are no library: 1, other ecosystems: 2, the project itself: 1,"
        " tools and ancestors: 2"
    )


def test_a_subject_with_a_purl_is_audited(cli, cyclonedx):
    own = {"type": "application", "bom-ref": "own", "purl": "pkg:pypi/orm@0.9"}
    assert cli.findings(cyclonedx(metadata={"component": own})) == [ORM]
    again = cyclonedx(metadata={"component": {"bom-ref": "own"}}, components=[own, SAFE])
    assert cli.findings(again) == [ORM]
    assert cli.findings(spdx(own["purl"], SAFE["purl"], documentDescribes=[own["purl"]])) == [ORM]


def test_a_version_that_is_not_the_purls(cli, cyclonedx):
    differs, agrees = ({"purl": f"pkg:pypi/orm@{v}", "version": "0.9"} for v in ("2", "0.9.0"))
    assert cli.findings(cyclonedx(components=[differs])) == [ORM]
    assert cli.findings(cyclonedx(components=[agrees]), keys=["version"]) == [("0.9.0",)]


def test_spdx(cli):
    for wrapped in (False, True):
        file = spdx("shop", *PURLS, documentDescribes=["shop"], wrapped=wrapped)
        assert cli.findings(file) == FROM_PURLS
        assert left_out(cli, file) == "other ecosystems: 2, the project itself: 1"
    every = spdx("shop", *PURLS, documentDescribes=["shop", *PURLS])
    assert ("shop", None, None, "unknown") in cli.findings(every)


@pytest.mark.parametrize(
    ("relationship", "is_subject"),
    [
        ("DOCUMENT DESCRIBES shop", True),
        ("shop DESCRIBED_BY DOCUMENT", True),
        ("FILE DESCRIBES shop", False),
        ("shop DESCRIBED_BY FILE", False),
    ],
)
def test_only_the_document_names_a_subject(cli, relationship, is_subject):
    keys = ("spdxElementId", "relationshipType", "relatedSpdxElement")
    stated = dict(zip(keys, relationship.split(), strict=True))
    found = cli.findings(spdx("shop", SAFE["purl"], relationships=[stated]))
    assert found == [("shop", None, None, "unknown")] * (not is_subject)


def test_ways_to_write_xml(cli):
    text = """
        <?xml version="1.0" encoding="ISO-8859-1"?><!-- caf\xe9 -->
        <c:bom xmlns:c="http://cyclonedx.org/schema/bom/1.1" xmlns="urn:theirs"><c:components>
        <c:component type="library"><c:purl><![CDATA[pkg:pypi/]]>orm&#64;0.<!-- -->9</c:purl>
        <purl>pkg:pypi/safe@3.0</purl></c:component></c:components></c:bom>"""
    assert (
        cli.findings(*write({"a": text.encode("latin-1"), "b": text.encode("utf-16")})) == [ORM] * 2
    )


def test_no_entity_is_expanded(cli):
    Path("secret").write_text("pkg:pypi/orm@0.9")
    body = "<bom><components><component><purl>&a;</purl></component></components></bom>"
    for start in [
        '<!DOCTYPE bom [<!ENTITY a "pkg:pypi/orm@0.9">]>',
        '<!DOCTYPE bom SYSTEM "secret">',
    ]:
        assert "it has a DOCTYPE" in cli.error("audit", *write({"sbom": start + body}))
    assert "undefined entity" in cli.error("audit", *write({"sbom": body}))
    assert "100 levels" in cli.error("audit", *write({"sbom": "<bom>" + "<a>" * 1_000_000}))
