"""XML with no document type.  Only that can declare an entity, so none is ever expanded."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pg_pep440._command.files import MAX_NESTING, BadFile, too_deep


def from_xml(text: str) -> Element:
    """A tag in a namespace is "namespace name"."""
    parser, builder, depth = expat.ParserCreate(namespace_separator=" "), TreeBuilder(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > MAX_NESTING:
            raise too_deep()
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def refuse(*_: object) -> None:
        raise BadFile("it has a DOCTYPE, which a web page has and an SBOM must not")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.buffer_text = builder.data, True
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(text.lstrip(), True)
    except (expat.ExpatError, ValueError) as error:
        raise BadFile(f"it is not valid XML, or is cut short: {error}") from None
    return builder.close()
