"""Quick estimates of a permutation's noise: too rough to report, but enough to place it."""

import numpy as np

from physnoise.measures.apen.profile import Templates
from physnoise.measures.checks import is_constant
from physnoise.measures.noise.predictors import lagged
from physnoise.measures.noise.published import fit_profile

SHORTEST = 3000  # samples
MARGINS = {"published": 3.0, "calibrated": 1.2}  # the factor by which each may be too high
_TEMPLATES = 32


def rough_sigma(x: np.ndarray, m: int, method: str, quantum: float | None = None) -> float:
    """From a sample of the templates, or by the linear predictor alone.

    NaN where the exact estimate is as quick.
    """
    if is_constant(x):
        return np.nan
    if method == "calibrated":
        runs = lagged(x - x.mean(), m)
        products = runs @ runs.T / runs.shape[1]
        weights = np.linalg.lstsq(products[1:, 1:], products[0, 1:])[0]
        left = products[0, 0] - weights @ products[0, 1:] - (quantum or 0) ** 2 / 6
        return float(np.sqrt(max(left, 0)))
    templates = Templates(x, m)
    if templates.on_lattice:
        return np.nan
    return float(np.ptp(x) * fit_profile(templates.probe(_TEMPLATES)[0].mean(axis=0)).sigma)
