"""The table of published claims and their agreement rules."""

from pathlib import Path

import jinja2
from jsonschema import Draft202012Validator

from physnoise.errors import ConfigError, InputError, nearest_hint
from physnoise.io.text import named_rows
from physnoise.planning.config import load_schema


def read_claims(path: Path) -> list[dict[str, str]]:
    schema = load_schema("claims")
    try:
        (number, header), rows = named_rows(path, {"claim"})
    except InputError as error:
        raise ConfigError(str(error)) from None
    for name in header:
        if name not in schema["properties"]:
            hint = nearest_hint(name, schema["properties"])
            raise ConfigError(f"{path}, line {number}: unknown column '{name}'. {hint}")
    claims = []
    for number, cells in rows:
        claim = dict(zip(header, cells + [""] * len(header), strict=False))
        for problem in Draft202012Validator(schema).iter_errors(claim):
            raise ConfigError(f"{path}, line {number}: {problem.message}")
        if claim["study"]:
            try:
                rules = [
                    "{{" + rule + "}}" for rule in (claim["agrees"], claim.get("excludes") or "0")
                ]
                jinja2.Environment().parse(claim["measured"] + "".join(rules))
            except jinja2.TemplateSyntaxError as error:
                raise ConfigError(f"{path}, line {number}: {error.message}") from None
        claims.append(claim)
    return claims
