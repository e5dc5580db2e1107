"""Analysis of variance over states and nodes. Tables have `subject, state, node, value`."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, stats
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.anova import AnovaRM, anova_lm

from physnoise.stats.corrections import holm
from physnoise.stats.groups import FEWEST_SUBJECTS


def two_way(values: pd.DataFrame) -> list[dict[str, Any]]:
    """As published: every value counts as independent. Type II sums of squares."""

    def fit(*factors: list[str]) -> Any:
        columns = [pd.get_dummies(values.groupby(factor).ngroup()) for factor in factors]
        basis = linalg.orth(np.hstack(columns).astype(float))  # of full rank, even with empty cells
        return OLS(values.value.to_numpy(), basis, hasconst=True).fit()

    both, cells = fit(["state"], ["node"]), fit(["state", "node"])
    steps = {"state": (fit(["node"]), both), "node": (fit(["state"]), both)}
    steps["state × node"] = both, cells
    rows = []
    for effect, (fewer, more) in steps.items():
        if more.df_resid < fewer.df_resid and cells.df_resid > 0 and cells.ssr > 0:
            added = anova_lm(fewer, more, scale=cells.scale).iloc[1]
            n = values.subject.nunique()
            rows.append(_row("two-way", effect, n, added.F, added.df_diff, cells.df_resid))
    return rows


def repeated_measures(values: pd.DataFrame) -> list[dict[str, Any]]:
    """On the subjects that have every cell, with the Greenhouse-Geisser correction."""
    states, nodes = values.state.unique(), values.node.unique()
    table = values.pivot(index="subject", columns=["state", "node"], values="value")
    table = table.reindex(columns=pd.MultiIndex.from_product([states, nodes])).dropna()
    n, rows = len(table), []
    if n < FEWEST_SUBJECTS:
        return []
    # statsmodels has no such correction. Row 0 of a full Helmert matrix is the mean, and the
    # others are orthonormal contrasts.
    a, b = (linalg.helmert(len(levels), full=True) for levels in (states, nodes))
    effects = {"state": (a[1:], b[:1]), "node": (a[:1], b[1:]), "state × node": (a[1:], b[1:])}
    varying = [factor for factor, levels in (("state", states), ("node", nodes)) if len(levels) > 1]
    if not varying:
        return []
    whole = values[values.subject.isin(table.index)]
    tests = AnovaRM(whole, "value", "subject", varying).fit().anova_table["F Value"]
    for effect, factors in effects.items():
        scores = table.to_numpy() @ np.kron(*factors).T
        if scores.size and scores.std(axis=0).any():
            spread = np.atleast_2d(np.cov(scores.T))
            f = tests[effect.replace(" × ", ":")]
            df = np.trace(spread) ** 2 / np.sum(spread**2)
            rows.append(_row("repeated measures", effect, n, f, df, df * (n - 1)))
    return rows


def pairwise(values: pd.DataFrame) -> pd.DataFrame:
    """States within each node and nodes within each state: Tukey-Kramer, and paired t with Holm."""
    cells = values.groupby(["state", "node"], sort=False).value
    left, rows = len(values) - cells.ngroups, []
    variance = np.sum((values.value - cells.transform("mean")) ** 2) / max(left, 1)
    for factor, other in (("state", "node"), ("node", "state")):
        for level, own in values.groupby(other, sort=False):
            table = own.pivot(index="subject", columns=factor, values="value")
            for first, second in combinations(own[factor].unique(), 2):
                a, b = table[first], table[second]
                changes = (b - a).dropna()
                row = {"within": level, "first": first, "second": second, "n": len(table)}
                row |= {"difference": b.mean() - a.mean(), "p_tukey": np.nan}
                if left > 1 and variance > 0:
                    q = abs(row["difference"]) / np.sqrt(
                        variance / 2 * (1 / a.count() + 1 / b.count())
                    )
                    row["p_tukey"] = stats.studentized_range.sf(q, cells.ngroups, left)
                enough = len(changes) >= FEWEST_SUBJECTS and changes.std() > 0
                paired = stats.ttest_1samp(changes, 0).pvalue if enough else np.nan
                rows.append(row | {"pairs": len(changes), "p_paired": paired})
    table = pd.DataFrame(rows)
    if rows:
        tested = table.p_paired.notna()
        table.loc[tested, "p_paired_holm"] = holm(table.p_paired[tested])
    return table


def _row(design: str, effect: str, n: int, f: float, df: float, left: float) -> dict[str, Any]:
    row = {"design": design, "effect": effect, "n": n, "f": f, "df": df, "df_error": left}
    return row | {"p": stats.f.sf(f, df, left)}
