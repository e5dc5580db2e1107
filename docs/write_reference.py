"""Write configuration.md and measures.md from the schemas and the analyses' declarations."""

import dataclasses
import inspect
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import physnoise
from physnoise.analyses.catalog import catalog
from physnoise.planning.config import config_schema, load_schema

INTRODUCTION = """\
# Configuration

`make docs` writes this page from `workflow/schemas/` and each analysis' `settings.yaml`.
[config/README.md](../config/README.md) has an example. The config, every sheet and the claims table
are checked before any job runs.
"""
FUNCTIONS = """\
# Functions

`make docs` writes this page from the docstrings. Each function is `physnoise.<name>`. Times and
intervals are in seconds, and bad input raises `ValueError`.
"""
MEASURES = """\
# Measures

`make docs` writes this page from the analyses' declarations. A headline is reported whether or not
it differs between groups, and a diagnostic is never compared. `*` stands for a name, such as that
of an estimator or band. Where no unit is given, `features.tsv` has it.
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
        if key == "conditions":
            yield from rows(entry["additionalProperties"], f"{prefix}{key}.<name>.")


def configuration() -> str:
    config = config_schema(catalog())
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


def measures() -> str:
    parts, head = [MEASURES], "| Measure | Meaning | Unit | Role |\n|---|---|---|---|\n"
    for analysis in filter(lambda analysis: analysis.measures, catalog()):
        lines = [
            f"| `{m.name}` | {m.title.replace('{}', '`*`')} | {m.unit} | {m.role} |\n"
            for m in analysis.measures
        ]
        parts.append(f"## `{analysis.name}`: {analysis.title}\n\n{head}{''.join(lines)}")
    return "\n".join(parts)


def functions() -> str:
    parts = [FUNCTIONS]
    for name in physnoise.__all__:
        function = getattr(physnoise, name)
        signature, bare = inspect.signature(function), {"annotation": inspect.Parameter.empty}
        arguments = inspect.Signature([p.replace(**bare) for p in signature.parameters.values()])
        result = signature.return_annotation
        members = (
            [field.name for field in dataclasses.fields(result)] if result is not float else []
        )
        members += [key for key, value in vars(result).items() if isinstance(value, property)]
        parts += [
            f"## `{name}`\n",
            f"```text\n{name}{arguments}\n```\n",
            f"{inspect.getdoc(function)}\n",
        ]
        if members:
            parts.append(f"The result has {', '.join(f'`{member}`' for member in members)}.\n")
    return "\n".join(parts)


PAGES = {"functions.md": functions, "configuration.md": configuration, "measures.md": measures}
if __name__ == "__main__":
    for name, render in PAGES.items():
        Path(__file__).with_name(name).write_text(render(), encoding="utf-8")
