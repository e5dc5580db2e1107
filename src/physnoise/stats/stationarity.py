"""Tests of whether a series keeps its level and spread."""

import warnings

import numpy as np


def unit_root_tests(x: np.ndarray, as_matlab: bool = False) -> tuple[float, float]:
    """The p of KPSS (null: stationary about a level) and of Phillips-Perron (null: a unit root).

    MATLAB's defaults use no lags, a trend in the first test, and no constant in the second.
    """
    from arch.unitroot import KPSS, PhillipsPerron

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        if as_matlab:
            return float(KPSS(x, 0, "ct").pvalue), float(PhillipsPerron(x, 0, "n").pvalue)
        return float(KPSS(x).pvalue), float(PhillipsPerron(x).pvalue)


def steadiness(x: np.ndarray, rng: np.random.Generator) -> tuple[float, float]:
    """The p that 8 random windows of 50 samples share their mean, and their variance.

    Autocorrelation makes both reject too often, so they inform and exclude nothing.
    """
    from scipy import stats

    size = min(50, x.size // 2)
    windows = [x[start : start + size] for start in rng.integers(x.size - size + 1, size=8)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        normal = stats.shapiro(x[:5000]).pvalue >= 0.05
        tests = (stats.f_oneway, stats.bartlett) if normal else (stats.kruskal, stats.levene)
        return float(tests[0](*windows).pvalue), float(tests[1](*windows).pvalue)
