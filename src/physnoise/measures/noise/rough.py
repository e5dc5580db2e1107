"""Quick estimates of a permutation's noise: too rough to report, but enough to place it."""

import numpy as np

from physnoise.measures.apen.grid import RADII, in_steps
from physnoise.measures.apen.keys import FARTHEST_KEY, Keys
from physnoise.measures.apen.probe import counts_around
from physnoise.measures.checks import is_constant
from physnoise.measures.noise.predictors import lagged
from physnoise.measures.noise.published import fit_profile

SHORTEST = 3000  # samples
MARGINS = {"published": 3.0, "calibrated": 1.2}  # the factor by which each may be too high
_TEMPLATES = 32
_BITS = 16  # for the fraction of a radius step


def rough_sigma(x: np.ndarray, m: int, method: str, quantum: float | None = None) -> float:
    """From a sample of the templates, or by the linear predictor alone."""
    if is_constant(x):
        return np.nan
    if method == "calibrated":
        runs = lagged(x - x.mean(), m)
        products = runs @ runs.T / runs.shape[1]
        weights = np.linalg.lstsq(products[1:, 1:], products[0, 1:])[0]
        left = products[0, 0] - weights @ products[0, 1:] - (quantum or 0) ** 2 / 6
        return float(np.sqrt(max(left, 0)))
    fixed = (np.minimum(in_steps(x, RADII), FARTHEST_KEY) * 2**_BITS).astype(np.int32)
    # In a permutation, the first templates are a random sample.
    short, long = counts_around(Keys(fixed, fixed, fixed, _BITS), m, np.arange(_TEMPLATES), RADII)
    return float(np.ptp(x) * fit_profile(np.log(short / long).mean(axis=0)).sigma)
