"""For each measure and channel: value ~ group * condition + covariates, with random subjects."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from physnoise.stats.corrections import holm_by_measure
from physnoise.stats.groups import FEWEST_SUBJECTS, source_note
from physnoise.stats.mixed import MixedFit, fit_mixed

INTERACTION = "group:condition"
MODEL_COLUMNS = [
    *("channel", "measure", "term", "estimate", "low", "high", "p", "p_corrected", "n", "model"),
    *("first", "second", "scale", "unit", "f", "df", "df_error", "n_dropped", "primary", "note"),
]
MEAN_COLUMNS = ["channel", "measure", "unit", "group", "condition", "estimate", "low", "high"]
_CELL = ["subject", "group", "condition"]
Covariates = dict[str, dict[str, Any]]  # each one's value by recording


@dataclass(frozen=True)
class _Design:
    """Sum contrasts, so that each main effect is the mean over the other factor's levels."""

    groups: list[str]
    conditions: list[str]
    crossed: bool  # whether every group has every condition, which an interaction needs
    covariates: dict[str, list[str]]  # the levels of each factor; none for a number
    centred: np.ndarray  # the covariates' columns

    def cell(self, group: str, condition: str) -> np.ndarray:
        """The row that gives a cell's mean, at the mean of each covariate."""
        a, b = _coded(group, self.groups), _coded(condition, self.conditions)
        both = np.outer(a, b).ravel() if self.crossed else np.empty(0)
        return np.concatenate([[1.0], a, b, both, np.zeros(self.centred.shape[1])])

    def matrix(self, data: pd.DataFrame) -> np.ndarray:
        cells = {pair: self.cell(*pair) for pair in product(self.groups, self.conditions)}
        rows = np.array([cells[pair] for pair in zip(data.group, data.condition, strict=True)])
        rows[:, rows.shape[1] - self.centred.shape[1] :] = self.centred
        return rows

    def contrasts(self) -> Iterator[tuple[str, list[tuple[str, str, np.ndarray]]]]:
        """Each term, with the first and second level and the row of each of its contrasts."""
        cells = np.array([[self.cell(g, c) for c in self.conditions] for g in self.groups])
        for term, levels, means in (
            ("group", self.groups, cells.mean(axis=1)),
            ("condition", self.conditions, cells.mean(axis=0)),
        ):
            yield term, [(levels[0], levels[k], means[k] - means[0]) for k in range(1, len(levels))]
        changes = cells - cells[:, :1]
        pairs = product(range(1, len(self.groups)), range(1, len(self.conditions)))
        yield (
            INTERACTION,
            [
                (
                    f"{self.groups[0]}: {self.conditions[0]} to {self.conditions[c]}",
                    f"{self.groups[g]}: {self.conditions[0]} to {self.conditions[c]}",
                    changes[g, c] - changes[0, c],
                )
                for g, c in pairs
                if self.crossed
            ],
        )
        own = iter(np.eye(cells.shape[2])[cells.shape[2] - self.centred.shape[1] :])
        for name, levels in self.covariates.items():
            yield (
                name,
                [(levels[0], level, next(own)) for level in levels[1:]] or [("", "", next(own))],
            )

    def formula(self, logged: bool, repeated: bool) -> str:
        factors = [
            n for n, own in (("group", self.groups), ("condition", self.conditions)) if own[1:]
        ]
        terms = [(" * " if self.crossed else " + ").join(factors), *self.covariates]
        terms.append("(1 | subject)" if repeated else "")
        return f"{'log(value)' if logged else 'value'} ~ {' + '.join(filter(None, terms))}"


def fit_models(
    features: pd.DataFrame,
    covariates: Covariates,
    is_skewed: Callable[[str], bool],
    primary: Collection[str] = (),
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tests of each term, and each cell's estimated mean.

    A term with more than two levels has a row for its F test, and then one for each contrast with
    the first level. Skewed measures are modelled as logarithms, and their estimates are ratios.
    """
    order = {factor: list(features[factor].unique()) for factor in ("group", "condition")}
    tests, means = [], []
    for (measure, channel, unit), own in features.groupby(
        ["measure", "channel", "unit"], sort=False
    ):
        where = {"measure": measure, "channel": channel, "unit": unit}
        rows, cells = _model(own, order, covariates, is_skewed(measure))
        tests += [where | row | {"primary": measure in primary} for row in rows]
        means += [where | cell for cell in cells]
    table = pd.DataFrame(tests, columns=MODEL_COLUMNS)
    text = ["first", "second", "scale", "model", "note"]
    table[text] = table[text].astype(object).fillna("")
    # A term's contrasts are one family, and its tests as a whole another.
    keys = ["measure", "channel", "unit", "term"]
    follows_a_test = table.duplicated(keys).astype(bool)
    table["p_corrected"] = holm_by_measure(table, [table.term, follows_a_test], primary)
    return table, pd.DataFrame(means, columns=MEAN_COLUMNS)


def with_covariates(features: pd.DataFrame, covariates: Covariates) -> pd.DataFrame:
    """A row for each subject and condition, without recordings that lack a value or covariate."""
    columns = {f"@{name}": features.recording.map(values) for name, values in covariates.items()}
    rows = features[[*_CELL, "value"]].assign(**columns).dropna()
    if not rows.duplicated(_CELL).any():
        return rows
    ways = {c: "median" if pd.api.types.is_numeric_dtype(rows[c]) else "first" for c in columns}
    return rows.groupby(_CELL, sort=False, as_index=False).agg({"value": "median"} | ways)


def _model(
    features: pd.DataFrame, order: dict[str, list[str]], covariates: Covariates, skewed: bool
) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    data, notes = (
        with_covariates(features, covariates),
        [source_note(features.dropna(subset="value"))],
    )
    for factor in order:  # a level of one or two subjects would only rest on the others' scatter
        sizes = data.groupby(factor).subject.nunique()
        if (few := sizes.index[sizes < FEWEST_SUBJECTS]).size:
            notes.append(f"{factor} {', '.join(few)} left out: under {FEWEST_SUBJECTS} subjects")
            data = data[~data[factor].isin(few)]
    n = data.subject.nunique()
    counts = {"n": n, "n_dropped": features.subject.nunique() - n}
    if dropped := counts["n_dropped"]:
        notes.append(f"{dropped} of {n + dropped} subjects dropped for missing values")
    asked = [factor for factor in order if features[factor].nunique() > 1]
    asked += [INTERACTION] if len(asked) == 2 else []
    logged = skewed and bool((data.value > 0).all())
    if skewed and not logged:
        notes.append("not logged, as a value is zero")

    def failed(terms: list[str], reason: str) -> list[dict[str, Any]]:
        note = "; ".join(filter(None, [f"not tested: {reason}", *notes]))
        return [counts | {"term": term, "note": note} for term in terms]

    if not n:
        return failed([*asked, *covariates], "too few subjects have a value"), []
    design = _design(data, order, covariates)
    contrasts = {term: rows for term, rows in design.contrasts() if rows}
    notes += _nearly_confounded(data, design)
    try:
        y = np.log(data.value.to_numpy()) if logged else data.value.to_numpy()
        fit = fit_mixed(y, design.matrix(data), pd.factorize(data.subject)[0])
    except ValueError as error:
        return failed([*asked, *covariates], str(error)), []
    shared = counts | {
        "model": design.formula(logged, fit.df_within > 0),
        "scale": "ratio" if logged else "difference",
        "note": "; ".join(filter(None, notes)),
    }
    rows = []
    for term, own in contrasts.items():
        as_a_whole = [("", "", np.array([row for *_, row in own]))] if len(own) > 1 else []
        for first, second, row in as_a_whole + own:
            levels = {"term": term, "first": first, "second": second}
            rows.append(shared | levels | _tested(fit, row, logged))
    absent = [term for term in [*asked, *covariates] if term not in contrasts]
    rows += failed(
        absent, "it does not vary, or not in every group, among the subjects with values"
    )
    cells = [
        {"group": group, "condition": condition}
        | _tested(fit, design.cell(group, condition), logged)
        for group, condition in product(design.groups, design.conditions)
    ]
    return rows, cells if contrasts else []


def _tested(fit: MixedFit, rows: np.ndarray, logged: bool) -> dict[str, Any]:
    result = asdict(fit.test(rows))
    return result | {key: np.exp(result[key]) for key in ("estimate", "low", "high") if logged}


def _design(data: pd.DataFrame, order: dict[str, list[str]], covariates: Covariates) -> _Design:
    groups, conditions = (
        [x for x in order[f] if x in set(data[f])] for f in ("group", "condition")
    )
    crossed = data.groupby(["group", "condition"]).ngroups == len(groups) * len(conditions)
    levels, columns = {}, [np.empty((len(data), 0))]
    for name in covariates:
        values = data[f"@{name}"]
        if values.nunique() > 1:
            is_factor = isinstance(values.iloc[0], str)
            levels[name] = sorted(values.unique()) if is_factor else []
            own = [values == level for level in levels[name][1:]] if is_factor else [values]
            columns.append(np.array(own, float).T)
    stacked = np.hstack(columns)
    return _Design(groups, conditions, crossed, levels, stacked - stacked.mean(axis=0))


def _coded(level: str, levels: list[str]) -> np.ndarray:
    return np.array([float(level == own) - (level == levels[0]) for own in levels[1:]])


def _nearly_confounded(data: pd.DataFrame, design: _Design) -> list[str]:
    notes = []
    for name in (name for name, levels in design.covariates.items() if not levels):
        values = data[f"@{name}"].astype(float)
        explained = values.groupby(data.group).transform("mean").var() / values.var()
        if explained > 0.8:
            notes.append(
                f"{name} is nearly confounded with group, which explains {explained:.0%} of it"
            )
    return notes
