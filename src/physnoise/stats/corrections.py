"""Correction for multiple tests."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    import pandas as pd


def holm(p: ArrayLike) -> np.ndarray:
    from statsmodels.stats.multitest import multipletests

    values = np.asarray(p, float)
    return multipletests(values, method="holm")[1] if values.size > 1 else values


def families(table: "pd.DataFrame", strata: list["pd.Series"], primary: Collection[str]) -> Any:
    """The p-values that are corrected together: of one measure, or of all the primary ones."""
    measures = table.measure.mask(table.measure.isin(primary), "")
    return table.p.astype(float).dropna().groupby([measures, *strata])


def holm_by_measure(
    table: "pd.DataFrame", strata: list["pd.Series"], primary: Collection[str]
) -> Any:
    return families(table, strata, primary).transform(holm) if table.p.notna().any() else np.nan
