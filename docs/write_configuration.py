"""Write configuration.md from the schemas."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from physnoise.planning.config import load_schema

INTRODUCTION = """\
# Configuration

`make docs` writes this page from `workflow/schemas/`. [config/README.md](../config/README.md) has
an example. The config, every sheet and the claims table are checked before any job runs.
"""


def rows(schema: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for key, entry in schema.get("properties", {}).items():
        default = "required" if key in schema.get("required", []) else ""
        if entry.get("default", {}) != {}:
            default = f"`{json.dumps(entry['default'])}`"
        choices = entry.get("items", entry).get("enum", [])
        listed = f" Choices: {', '.join(f'`{choice}`' for choice in choices)}." if choices else ""
        yield f"| `{prefix}{key}` | {default} | {entry['description']}{listed} |"
        if key != "analyses":
            yield from rows(entry, f"{prefix}{key}.")


def render() -> str:
    config = load_schema("config")
    study = config["properties"]["studies"]["additionalProperties"]
    tables = {
        "Top level": config,
        "Each study, under `studies.<name>`": study,
        "Analyses, under `studies.<name>.analyses`": study["properties"]["analyses"],
        "Sheet columns": load_schema("sheet"),
        "Columns of the claims table": load_schema("claims"),
    }
    head = "| Key | Default | Meaning |\n|---|---|---|\n"
    parts = [
        f"## {name}\n\n{head}" + "\n".join(rows(table)) + "\n" for name, table in tables.items()
    ]
    return "\n".join([INTRODUCTION, *parts])


if __name__ == "__main__":
    Path(__file__).with_name("configuration.md").write_text(render(), encoding="utf-8")
