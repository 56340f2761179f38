"""YAML, with every scalar but null as text: a version 1.10 is no number."""

from typing import Any

import yaml

from pg_pep440._command.files import MAX_ALIASED, MAX_NESTING, BadFile, too_deep, too_large
from pg_pep440._command.files.documents import check_nesting

Safe: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
TAG = "tag:yaml.org,2002:"


class Loader(Safe):  # type: ignore[misc]
    yaml_implicit_resolvers = {
        first: [each for each in resolvers if each[0] in (TAG + "null", TAG + "merge")]
        for first, resolvers in Safe.yaml_implicit_resolvers.items()
    }
    yaml_constructors = {
        tag: Safe.yaml_constructors[tag] for tag in (TAG + "null", TAG + "seq", TAG + "map")
    } | {None: Safe.construct_yaml_str}

    def construct_mapping(self, node: yaml.Node, deep: bool = False) -> Any:
        """PyYAML would keep the last of equal keys, and so one of two files that were joined."""
        seen = set()
        for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
            # A key from an earlier line has been merged in.
            if isinstance(key, yaml.ScalarNode) and key.start_mark.line >= node.start_mark.line:
                if key.value in seen:
                    line = key.start_mark.line + 1
                    raise BadFile(f'it repeats the key "{key.value[:50]}" on line {line}')
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def check_limits(text: str) -> bool:
    """From the events, since building a document recurses in C.  True if it has an alias."""
    sizes: dict[str, int] = {}
    unclosed: list[tuple[Any, int]] = []
    size = aliased = 0
    for event in yaml.parse(text, Loader):
        if isinstance(event, yaml.ScalarEvent):
            size += len(event.value) + 1
            if event.anchor:
                sizes[event.anchor] = len(event.value) + 1
        elif isinstance(event, yaml.CollectionStartEvent):
            if event.anchor:
                sizes[event.anchor] = MAX_ALIASED + 1  # An alias inside it would have no end.
            unclosed.append((event.anchor, size))
            size += 1
            if len(unclosed) > MAX_NESTING:
                raise too_deep()
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = unclosed.pop()
            sizes[anchor] = size - start
        elif isinstance(event, yaml.AliasEvent):
            size += sizes.get(str(event.anchor), 0)
            aliased += sizes.get(str(event.anchor), 0)
            if aliased > MAX_ALIASED:
                raise too_large(MAX_ALIASED, "what its aliases stand for is")
    return aliased > 0


def from_yaml(text: str) -> list[Any]:
    # Prose is published with characters that YAML, to the letter, does not allow.
    text = yaml.reader.Reader.NON_PRINTABLE.sub("\ufffd", text)
    try:
        has_aliases = check_limits(text)
        documents = [each for each in yaml.load_all(text, Loader) if each is not None]
    except RecursionError:
        raise too_deep() from None
    except (yaml.YAMLError, ValueError) as error:
        where = " ".join(str(error).replace('in "<unicode string>", ', "at ").split())
        raise BadFile(f"it is not valid YAML, or is cut short: {where}") from None
    if has_aliases:
        for document in documents:
            check_nesting(document)
    return documents
