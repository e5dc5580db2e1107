"""What a config file really says. YAML reads 010 as 8, and keeps the last of two equal keys."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from physnoise.errors import ConfigError


@dataclass(frozen=True)
class Written:
    """A word that YAML took for a number, a truth value or a date. The schema says which counts."""

    text: str
    value: Any


def as_written(config: dict[str, Any], files: list[Path]) -> dict[str, Any]:
    """`config` is merged from `files`, of which the last wins, and from the command line."""
    for file in reversed(files):
        try:
            root = yaml.compose(file.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
            _refuse_repeated_keys(root, file)
            config = _restored(config, root)
        except (OSError, yaml.YAMLError):
            continue  # a module's config may have no file here, and JSON may hold tabs
    return config


def _plain(node: yaml.Node) -> Any:
    return yaml.constructor.SafeConstructor().construct_object(node, deep=True)


def _refuse_repeated_keys(node: yaml.Node | None, file: Path) -> None:
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            _refuse_repeated_keys(item, file)
    if not isinstance(node, yaml.MappingNode):
        return
    lines: dict[str, int] = {}
    for key, item in node.value:
        if key.value != "<<":
            name, line = str(_plain(key)), key.start_mark.line + 1
            if name in lines:
                raise ConfigError(
                    f"{file}, line {line}: '{key.value}' is on line {lines[name]} too"
                )
            lines[name] = line
        _refuse_repeated_keys(item, file)


def _restored(value: Any, node: yaml.Node | None) -> Any:
    """Only where `value` is what YAML made of `node`; elsewhere something has overridden it."""
    if isinstance(node, yaml.MappingNode) and isinstance(value, dict):
        yaml.constructor.SafeConstructor().flatten_mapping(node)
        nodes = {name: (k.value, v) for k, v in node.value for name in (str(_plain(k)), k.value)}
        found = [(*nodes.get(str(key), (key, None)), item) for key, item in value.items()]
        return {key: _restored(item, inner) for key, inner, item in found}
    if node is None or value is None or isinstance(value, str) or value != _plain(node):
        return value
    if isinstance(node, yaml.SequenceNode):
        return [_restored(item, inner) for item, inner in zip(value, node.value, strict=True)]
    return Written(node.value, int(node.value) if re.fullmatch(r"[-+]?\d+", node.value) else value)
