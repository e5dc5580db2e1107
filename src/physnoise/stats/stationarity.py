"""Two tests with opposite null hypotheses."""

import warnings

import numpy as np


def unit_root_tests(x: np.ndarray) -> tuple[float, float]:
    """The p of KPSS (null: stationary about a level) and of Phillips-Perron (null: a unit root)."""
    from arch.unitroot import KPSS, PhillipsPerron

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        return float(KPSS(x).pvalue), float(PhillipsPerron(x).pvalue)
