"""Set each published claim beside what a run measured. config/README.md has the syntax."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from physnoise.stats.rank_tests import mann_whitney

CLAIMS_COLUMNS = ["paper", "claim", "published", "measured", "n", "verdict", "note"]
_RESAMPLES, _RARELY = 200, 0.025
_JINJA = SandboxedEnvironment(undefined=StrictUndefined)
_JINJA.filters["sig"] = lambda value, digits=3: f"{value:.{digits}g}"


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
        names = _names(chosen, table)
        measured, n = _JINJA.from_string(claim["measured"]).render(names), _count(chosen)
        verdict, remark = _verdict(claim, chosen, table, n)
    except NothingMeasured as missing:
        return not_run | {"note": f"No value was measured for {missing}. {evidence.caveat}".strip()}
    except Exception as error:
        raise ValueError(f"the rule of claim '{claim['claim']}' failed: {error}") from error
    note = " ".join(filter(None, [remark, claim["note"], evidence.caveat]))
    return row | {"measured": measured, "n": n, "verdict": verdict, "note": note}


def _verdict(
    claim: dict[str, str], chosen: pd.DataFrame, table: pd.DataFrame, n: int
) -> tuple[str, str]:
    rule = _JINJA.compile_expression(claim["agrees"], False)
    agrees = bool(rule(_names(chosen, table)))
    outcome = f"the rule is {'met' if agrees else 'not met'}."
    if claim["data"] == "stand-in":
        return "stand-in", f"On other data {outcome}"
    if n < int(claim.get("needs") or 0):
        return "inconclusive", f"With {n} of the {claim['needs']} that it needs, {outcome}"
    if claim.get("comparable") == "no":
        return "not comparable", f"On our reading {outcome}"
    if agrees:
        return "reproduced", ""
    if claim.get("excludes"):
        excluded = _JINJA.compile_expression(claim["excludes"], False)(_names(chosen, table))
    elif "excludes" in claim and "subject" in chosen:
        rng = np.random.default_rng(0)
        draws = [bool(rule(_names(_resampled(chosen, rng), table))) for _ in range(_RESAMPLES)]
        excluded = np.mean(draws) < _RARELY
    else:
        # A table from before that column knows only two outcomes.
        excluded = "excludes" not in claim or claim["data"] == "synthetic"
    if excluded:
        return "differs", ""
    return "inconclusive", "The rule is not met, but our result does not exclude it."


def _count(chosen: pd.DataFrame) -> int:
    if "subject" in chosen:
        return int(chosen["subject"].nunique())
    if "group" in chosen and "test" not in chosen:
        return int(chosen.groupby("group")["n"].max().sum())
    return int(chosen["n"].max())


def _resampled(chosen: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Whole subjects, within their groups."""
    subjects = chosen.drop_duplicates("subject").groupby("group").subject
    drawn = np.concatenate([rng.choice(own.to_numpy(), len(own)) for _, own in subjects])
    places = chosen.groupby("subject").indices
    return chosen.iloc[np.concatenate([places[name] for name in drawn])].reset_index(drop=True)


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


def _names(chosen: pd.DataFrame, table: pd.DataFrame) -> dict[str, Any]:
    def beside(rows: pd.DataFrame, measure: str) -> pd.Series:
        return rows.recording.map(table[table.measure == measure].set_index("recording").value)

    return {column: chosen[column] for column in chosen} | {
        "rows": lambda **patterns: _select(chosen, **patterns),
        "near": lambda x, target, share, slack=0: abs(x - target) <= share * abs(target) + slack,
        "spread": lambda values: (values - values.median()).abs().median(),
        "beside": beside,
        "compare": lambda first, second: mann_whitney(first.to_numpy(), second.to_numpy()),
    }
