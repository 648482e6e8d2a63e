"""Reading YAML files without YAML's guesses of types.

Every scalar stays text until the schema types it, so the country `NO` is not false and the id
`0012` is not ten. A key that stands twice is an error, where PyYAML would keep the last.
"""

import re
from itertools import chain
from pathlib import Path
from typing import Any

import yaml

from heatcost.io.text import decode_text, read_bytes
from heatcost.messages import InputError

MAX_BYTES = 1_000_000
MAX_EXPANDED_NODES = 200_000
KEPT_TAGS = ("tag:yaml.org,2002:null", "tag:yaml.org,2002:merge")
# As in YAML 1.2, but that a number with a leading zero is an id.
PLAIN_FORMS = {
    "bool": "(?i:true|false)",
    "int": r"[-+]?(0|[1-9]\d*)",
    "float": r"[-+]?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?",
}


class _TextLoader(yaml.SafeLoader):
    pass


_TextLoader.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in resolvers if tag in KEPT_TAGS]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}


class _FastComposer(yaml.composer.Composer, yaml.CSafeLoader):
    """Parses with libyaml, but nests in Python: in C, too deep a nesting would end the process."""

    yaml_implicit_resolvers = _TextLoader.yaml_implicit_resolvers

    def __init__(self, text: str) -> None:
        yaml.CSafeLoader.__init__(self, text)
        yaml.composer.Composer.__init__(self)


def read_yaml(path: Path, file: str, typed_key: str = "") -> Any:
    """Read a YAML file, with every scalar as text. `file` is its name in messages.

    The section `typed_key` has no schema, so its unquoted numbers and truth values are typed here.
    """
    text = decode_text(read_bytes(path, file, MAX_BYTES), file).replace("\u00a0", " ")
    try:
        loader = _TextLoader(text)
        try:
            root = _FastComposer(text).get_single_node()
        except yaml.YAMLError:  # The slow parser accepts a little more, and explains faults better.
            root = loader.get_single_node()
        if root is None:
            return {}
        _check_nodes(root, file)
        for key, section in root.value if isinstance(root, yaml.MappingNode) else []:
            if key.value == typed_key:
                _type_scalars(section)
        return loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        problem = "indent with spaces, not tabs" if "'\\t'" in str(error.problem) else error.problem
        raise InputError(f"{file}{line}: this is not valid YAML: {problem}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{file}: this is not valid YAML: {error}") from None


def _type_scalars(node: yaml.Node) -> None:
    if isinstance(node, yaml.ScalarNode):
        kinds = [kind for kind, form in PLAIN_FORMS.items() if re.fullmatch(form, node.value)]
        if kinds and not node.style:
            node.tag = f"tag:yaml.org,2002:{kinds[0]}"
    else:
        for child in chain(*node.value) if isinstance(node, yaml.MappingNode) else node.value:
            _type_scalars(child)


def _check_nodes(root: yaml.Node, file: str) -> None:
    waiting, seen = [root], 0
    while waiting:
        node = waiting.pop()
        seen += 1
        if seen > MAX_EXPANDED_NODES:
            raise InputError(f"{file}: its aliases expand to over {MAX_EXPANDED_NODES:,} values")
        if isinstance(node, yaml.SequenceNode):
            waiting += node.value
        elif isinstance(node, yaml.MappingNode):
            _check_keys(node, file)
            waiting += [value for _, value in node.value]


def _check_keys(mapping: yaml.MappingNode, file: str) -> None:
    lines: dict[str, int] = {}
    for key, _ in mapping.value:
        name, line = str(key.value), key.start_mark.line + 1
        if name in lines:
            raise InputError(
                f"{file}, line {line}: the key '{name}' already stands in line {lines[name]}"
            )
        lines[name] = line
