"""Check a config against its schema and fill in the defaults."""

import copy
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml
from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from physnoise.errors import ConfigError, nearest_hint
from physnoise.io.text import composed
from physnoise.planning.written import Written

if TYPE_CHECKING:
    from physnoise.analyses.analysis import Analysis
    from physnoise.analyses.catalog import Catalog

_PATHS = ("sheet", "mirror", "claims")


def bundled(*parts: str) -> Path:
    """A file of the workflow: inside the package when installed, else in the checkout."""
    package = Path(__file__).parents[1]
    root = package / "bundled" if (package / "bundled").is_dir() else package.parents[1]
    return root.joinpath(*parts)


def read_yaml(path: Path) -> dict[str, Any]:
    quick = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_text(encoding="utf-8"), quick)


def load_schema(name: str) -> dict[str, Any]:
    return read_yaml(bundled("workflow", "schemas", f"{name}.schema.yaml"))


def config_schema(catalog: "Catalog") -> dict[str, Any]:
    """With each analysis' part, from the `settings.yaml` in its folder."""
    schema = load_schema("config")
    study = schema["properties"]["studies"]["additionalProperties"]
    study["properties"]["analyses"]["properties"] = analysis_schemas(catalog)
    return schema


def analysis_schemas(catalog: "Catalog") -> dict[str, Any]:
    return {a.name: read_yaml(catalog.file(a, "settings.yaml"))[a.name] for a in catalog}


def default_settings(analysis: "Analysis", catalog: "Catalog") -> dict[str, Any]:
    return _filled({}, read_yaml(catalog.file(analysis, "settings.yaml"))[analysis.name], [])


def checked_config(config: dict[str, Any], catalog: "Catalog") -> dict[str, Any]:
    schema = config_schema(catalog)
    filled = _filled(config, schema, [])
    validator = Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)
    if error := best_match(validator.iter_errors(filled)):
        message = error.message
        if error.validator == "enum":
            hint = nearest_hint(error.instance, error.schema["enum"])
            message = f"'{error.instance}' is not valid. {hint}"
        raise ConfigError(f"{_place(list(error.absolute_path))}: {message}")
    folders = {"logs": "logs"}
    for name in filled["studies"]:
        if (other := folders.setdefault(name.lower(), name)) != name:
            raise ConfigError(
                f"config, at studies: '{other}' and '{name}' are one folder on macOS and Windows"
            )
    return filled


def _place(keys: list[Any]) -> str:
    return f"config, at {'.'.join(map(str, keys))}" if keys else "config"


def _filled(value: Any, schema: dict[str, Any], keys: list[str]) -> Any:
    kind = schema.get("type")
    if isinstance(value, Written) and kind != "array":
        value = value.text if kind == "string" else value.value
    if isinstance(value, str) and keys[-1] not in _PATHS:
        value = composed(value)
    if kind == "object" and (value is None or isinstance(value, dict)):
        known, others = schema.get("properties", {}), schema.get("additionalProperties")
        given = {composed(str(key)): item for key, item in (value or {}).items()}
        for key, item in known.items():
            if "default" in item:
                given.setdefault(key, copy.deepcopy(item["default"]))
        if not others and (unknown := [key for key in given if key not in known]):
            hint = nearest_hint(unknown[0], known)
            raise ConfigError(f"{_place(keys)}: unknown key '{unknown[0]}'. {hint}")
        return {key: _filled(given[key], known.get(key, others), [*keys, key]) for key in given}
    if kind == "array":
        items = value if isinstance(value, list) else [] if value is None else [value]
        return [_filled(item, schema["items"], keys) for item in items]
    if kind == "string" and type(value) is int:
        return str(value)
    if kind in ("integer", "number", "boolean") and isinstance(value, str):
        # Snakemake passes nested --config values as text.
        if value.lower() in ("true", "false"):
            return value.lower() == "true"
        try:
            value = float(value)
        except ValueError:
            return value
    if kind in ("integer", "number") and isinstance(value, float) and value.is_integer():
        return int(value)
    return value
