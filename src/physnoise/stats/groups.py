"""Group statistics for any feature table. The subject is the unit of inference."""

from collections.abc import Collection, Iterator
from dataclasses import asdict
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from physnoise.measures.heartbeat import PULSE
from physnoise.stats import rank_tests
from physnoise.stats.corrections import families, holm_by_measure

POOLED = "(all)"
MIXED_UNITS = "unit"
MIXED_SOURCES = "mixes pulse intervals with ECG"
OUT_OF_REACH = "too few subjects to reach 0.05"
FEWEST_SUBJECTS = 3
STATISTICS_COLUMNS = [
    *("measure", "channel", "unit", "factor", "group", "condition", "first", "second", "test"),
    *("n", "statistic", "effect_name", "effect", "effect_low", "effect_high", "p", "p_corrected"),
    *("note", "method", "p_least"),
]
_CELL = ["measure", "channel", "unit", "group", "condition"]


def per_subject(features: pd.DataFrame) -> pd.DataFrame:
    """One value for each subject and condition: the median of its recordings."""
    # Levels keep their order, even where the first subject lacks the first of them.
    places = [pd.factorize(features[factor])[0] for factor in ("condition", "group", "measure")]
    measured = features.iloc[np.lexsort(places)].dropna(subset="value")
    return measured.groupby([*_CELL, "subject"], sort=False, as_index=False)["value"].median()


def mad(values: Any) -> float:
    """The median absolute deviation, unscaled."""
    return float(np.median(np.abs(values - np.median(values))))


def summarise(features: pd.DataFrame) -> pd.DataFrame:
    cells = per_subject(features).groupby(_CELL, sort=False)["value"]
    return cells.agg(n="size", median="median", mad=mad, mean="mean", sd="std").reset_index()


def compare(features: pd.DataFrame, primary: Collection[str] = ()) -> pd.DataFrame:
    """Groups between subjects and conditions within them, for each measure and channel.

    Holm's correction runs over the channels and pairs of one measure, test and stratum; or of all
    the `primary` measures. `p_least` is the lowest corrected p that so few subjects could give.
    """
    order = {factor: list(features[factor].unique()) for factor in ("group", "condition")}
    rows, by_pulse = [], _with_pulse_intervals(features)
    for (measure, channel, unit), values in per_subject(features).groupby(_CELL[:3], sort=False):
        for row in [*_between(values, order), *_within(values, order)]:
            if (measure, channel) in by_pulse:
                notes = row.get("note"), _pulse_note(by_pulse[measure, channel], row)
                row["note"] = "; ".join(filter(None, notes))
            rows.append({"measure": measure, "channel": channel, "unit": unit, **row})
    rows += _mixed_units(features)
    table = pd.DataFrame(rows, columns=STATISTICS_COLUMNS)
    text = ["group", "condition", "first", "second", "note", "method"]
    table[text] = table[text].astype(object).fillna("")
    strata = [table.test, table.group, table.condition]
    table["p_corrected"] = holm_by_measure(table, strata, primary)
    if table.p.notna().any():
        sizes = families(table, strata, primary).transform("size")
        table["p_least"] = (table.p_least * sizes).clip(upper=1)
        hopeless = (table.p_least >= 0.05) & (table.p_corrected >= 0.05)
        table.loc[hopeless, "note"] = (table.note + f"; {OUT_OF_REACH}").str.removeprefix("; ")
    return table


def from_pulse(features: pd.DataFrame) -> pd.Series:
    return features.get("note", pd.Series("", features.index)).str.startswith(PULSE)


def source_note(features: pd.DataFrame) -> str:
    """Whether these values come from pulse intervals, wholly or in part."""
    pulse = from_pulse(features)
    if pulse.all() or not pulse.any():
        return PULSE if pulse.any() else ""
    return f"{MIXED_SOURCES}: {pulse.sum()} of {pulse.size} values are from a pulse wave"


def _with_pulse_intervals(features: pd.DataFrame) -> dict[Any, pd.DataFrame]:
    cells = features.dropna(subset="value").groupby(_CELL[:2]) if from_pulse(features).any() else []
    return {key: own for key, own in cells if from_pulse(own).any()}


def _pulse_note(features: pd.DataFrame, test: dict[str, Any]) -> str:
    stratum = "condition" if test["factor"] == "group" else "group"
    if test[stratum] != POOLED:
        features = features[features[stratum] == test[stratum]]
    if "first" in test:
        features = features[features[test["factor"]].isin([test["first"], test["second"]])]
    return source_note(features)


def _mixed_units(features: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Values in different units are tested apart, which must not go unsaid."""
    for (measure, channel), values in features.dropna(subset="value").groupby(
        _CELL[:2], sort=False
    ):
        counts = values.groupby("unit", sort=False).subject.nunique()
        if len(counts) > 1:
            listed = ", ".join(f"{n} in {unit or 'an unknown unit'}" for unit, n in counts.items())
            note = (
                f"not tested across units (subjects: {listed}); for EEG, give the unit in sheet "
                "column 'eeg_unit'"
            )
            where = {"measure": measure, "channel": channel, "unit": "", "factor": MIXED_UNITS}
            yield where | {"test": "none", "n": values.subject.nunique(), "note": note}


def _between(values: pd.DataFrame, order: dict[str, list[str]]) -> Iterator[dict[str, Any]]:
    for condition, stratum in values.groupby("condition", sort=False):
        where = {"factor": "group", "condition": condition}
        groups = {g: np.sort(stratum.value[stratum.group == g]) for g in order["group"]}
        large = [group for group in groups.values() if group.size >= FEWEST_SUBJECTS]
        if len(large) > 2:
            yield where | asdict(rank_tests.kruskal_wallis(large))
        for first, second in combinations(groups, 2):
            pair = where | {"first": first, "second": second}
            sizes = groups[first].size, groups[second].size
            if min(sizes) >= FEWEST_SUBJECTS:
                yield pair | asdict(rank_tests.mann_whitney(groups[first], groups[second]))
            elif min(sizes):
                yield pair | _too_few("mann-whitney", sum(sizes), "in each group")


def _within(values: pd.DataFrame, order: dict[str, list[str]]) -> Iterator[dict[str, Any]]:
    strata = list(values.groupby("group", sort=False))
    for group, stratum in strata + ([(POOLED, values)] if len(strata) > 1 else []):
        where = {"factor": "condition", "group": group}
        table = stratum.pivot(index="subject", columns="condition", values="value")
        table = table[[condition for condition in order["condition"] if condition in table]]
        if table.shape[1] > 2 and len(table.dropna()) >= FEWEST_SUBJECTS:
            yield where | asdict(rank_tests.friedman(table.dropna().to_numpy()))
        for first, second in combinations(table.columns, 2):
            pair = where | {"first": first, "second": second}
            both = table[[first, second]].dropna().to_numpy()
            if len(both) >= FEWEST_SUBJECTS:
                yield pair | asdict(rank_tests.wilcoxon(both[:, 0], both[:, 1]))
            else:
                yield pair | _too_few("wilcoxon", len(both), "with both conditions")


def _too_few(test: str, n: int, where: str) -> dict[str, Any]:
    return {"test": test, "n": n, "note": f"not tested: needs {FEWEST_SUBJECTS} subjects {where}"}


def with_states(features: pd.DataFrame) -> pd.DataFrame:
    """With a column `state`: the group, the condition or both, whichever varies."""
    if features.group.nunique() == 1:
        return features.assign(state=features.condition)
    if features.condition.nunique() == 1:
        return features.assign(state=features.group)
    return features.assign(state=features.group + ", " + features.condition)
