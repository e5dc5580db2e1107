"""The files that carry arrays and dataclasses from one rule to the next (npz, no pickles)."""

import dataclasses
import json
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.io.atomic import atomic


def save(path: str | Path, value: Any) -> None:
    arrays: dict[str, Any] = {}

    def describe(item: Any) -> Any:
        if isinstance(item, np.ndarray):
            key = f"array{len(arrays)}"
            arrays[key] = item
            return {"@array": key}
        if isinstance(item, np.generic):
            return item.item()
        if type(item).__name__ == "DataFrame":
            return {"@table": {name: item[name].tolist() for name in item}}
        fields = {field.name: getattr(item, field.name) for field in dataclasses.fields(item)}
        return {"@class": [type(item).__module__, type(item).__name__], **fields}

    layout = json.dumps(value, default=describe)
    with atomic(path) as scratch, scratch.open("wb") as file:
        np.savez(file, layout=np.frombuffer(layout.encode(), np.uint8), **arrays)


def load(path: str | Path) -> Any:
    with np.load(path, allow_pickle=False) as arrays:

        def rebuild(item: dict[str, Any]) -> Any:
            if "@array" in item:
                return arrays[item["@array"]]
            if "@table" in item:
                return import_module("pandas").DataFrame(item["@table"])
            if "@class" not in item:
                return item
            module, name = item.pop("@class")
            found = _own_class(module, name)
            if not (isinstance(found, type) and dataclasses.is_dataclass(found)):
                raise ValueError(
                    f"{path}: {module}.{name} is no result of this version of physnoise"
                )
            return found(**item)

        return json.loads(arrays["layout"].tobytes(), object_hook=rebuild)


def _own_class(module: str, name: str) -> Any:
    try:
        return getattr(import_module(module), name) if module.startswith("physnoise.") else None
    except (ModuleNotFoundError, AttributeError):
        return None
