"""Set each published claim beside what a run measured. config/README.md has the syntax."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd
from jinja2 import StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

CLAIMS_COLUMNS = ["paper", "claim", "published", "measured", "n", "verdict", "note"]


class NothingMeasured(Exception):
    """The run has no value for part of a claim."""


@dataclass(frozen=True)
class Evidence:
    """What one study of the run offers to the claims."""

    table: Callable[[str], pd.DataFrame | None]
    simulated: bool = False
    caveat: str = ""


def judge(claim: dict[str, str], evidence: Evidence | None) -> dict[str, Any]:
    """One row of results/claims.tsv."""
    row: dict[str, Any] = {key: claim[key] for key in ("paper", "claim", "published")}
    not_run = row | {"measured": "", "n": None, "verdict": "not run"}
    if not claim["study"]:
        return not_run | {"note": claim["note"]}
    if evidence is None:
        return not_run | {"note": f"Study '{claim['study']}' is not part of this run."}
    if evidence.simulated and claim["data"] != "synthetic":
        return not_run | {"note": "Simulated recordings cannot settle a claim about people."}
    table = evidence.table(claim["table"])
    if table is None:
        return not_run | {"note": f"Study '{claim['study']}' has no table '{claim['table']}'."}
    try:
        chosen = _select(table, **_conditions(claim["where"]))
        measured, agrees = _evaluate(claim, chosen)
    except NothingMeasured as missing:
        return not_run | {"note": f"No value was measured for {missing}. {evidence.caveat}".strip()}
    except Exception as error:
        raise ValueError(f"the rule of claim '{claim['claim']}' failed: {error}") from error
    verdict = "reproduced" if agrees else "differs"
    notes = [claim["note"], evidence.caveat]
    if claim["data"] == "stand-in":
        verdict = "stand-in"
        notes.insert(0, f"On other data the rule is {'met' if agrees else 'not met'}.")
    n = chosen["subject"].nunique() if "subject" in chosen else chosen["n"].max()
    if "subject" not in chosen and "group" in chosen and "test" not in chosen:
        n = chosen.groupby("group")["n"].max().sum()
    note = " ".join(filter(None, notes))
    return row | {"measured": measured, "n": int(n), "verdict": verdict, "note": note}


def _conditions(where: str) -> dict[str, str]:
    pairs = (part.split("=", 1) for part in where.split(";") if part.strip())
    return {column.strip(): pattern.strip() for column, pattern in pairs}


def _select(table: pd.DataFrame, **patterns: Any) -> pd.DataFrame:
    for column, pattern in patterns.items():
        table = table[table[column].map(str).str.fullmatch(str(pattern)).astype(bool)]
    table = table.dropna(subset=[column for column in ("value", "p") if column in table])
    if table.empty:
        raise NothingMeasured(", ".join(f"{column} {value}" for column, value in patterns.items()))
    return table


def _evaluate(claim: dict[str, str], chosen: pd.DataFrame) -> tuple[str, bool]:
    names: dict[str, Any] = {column: chosen[column] for column in chosen}
    names["rows"] = lambda **patterns: _select(chosen, **patterns)
    names["near"] = lambda value, target, share: abs(value - target) <= share * abs(target)
    names["spread"] = lambda values: (values - values.median()).abs().median()
    jinja = SandboxedEnvironment(undefined=StrictUndefined)
    jinja.filters["sig"] = lambda value, digits=3: f"{value:.{digits}g}"
    measured = jinja.from_string(claim["measured"]).render(names)
    return measured, bool(jinja.compile_expression(claim["agrees"], False)(names))
