"""What the rounding of beat times adds to the variance of a predictor's errors.

A time is off by u, uniform within the clock's step, so an interval is off by u[n] - u[n-1]. That
enters the target, and through the predictor's slopes it enters the prediction.
"""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.measures.noise.predictors import Predictor, Regression, lagged

NONLINEAR_BELOW = 0.7  # of the linear model's score; above it, that model's slopes serve


def added_to_linear(
    regression: Regression, step: float, starts: np.ndarray, size: int
) -> np.ndarray:
    """For each stretch, exactly: the fit to its covariances, less that without the rounding's."""
    rows = np.vstack([regression.past[: regression.m][::-1], regression.target])
    parts = sliding_window_view(rows, size, axis=1)[:, starts].swapaxes(0, 1)
    parts = parts - parts.mean(axis=2, keepdims=True)
    observed, count = parts @ parts.swapaxes(1, 2) / (size - 1), len(rows)
    rounding = step**2 / 12 * (2 * np.eye(count) - np.eye(count, k=1) - np.eye(count, k=-1))
    return _unexplained(observed) - _unexplained(observed - rounding)


def added_to_local(
    regression: Regression, predictor: Predictor, step: float, starts: np.ndarray, size: int
) -> np.ndarray:
    """For each stretch, what as much rounding again would add. Opposite draws cancel their luck."""
    m = regression.m
    rng = np.random.default_rng(0)  # the estimate is a function of its arguments alone
    blur = lagged(np.diff(step * rng.uniform(-0.5, 0.5, regression.target.size + m + 1)), m)
    in_past = np.pad(blur[1:], ((0, len(regression.past) - m), (0, 0)))
    variances = []
    for sign in (0, 1, -1):
        past, target = regression.past + sign * in_past, regression.target + sign * blur[0]
        fits = replace(regression, past=past, target=target).in_stretches(predictor, starts, size)
        variances.append(np.mean(fits.residuals**2, axis=1))
    return np.maximum((variances[1] + variances[2]) / 2 - variances[0], step**2 / 6)


def _unexplained(covariances: np.ndarray) -> np.ndarray:
    """The variance of the last variable once the others are known, for each matrix."""
    left = covariances.copy()
    for k in range(left.shape[1] - 1):
        # Where rounding is all that a variable holds, it explains nothing.
        pivot = np.where(left[:, k, k] > 1e-18, left[:, k, k], np.inf)
        left -= left[:, :, k, None] * left[:, None, k] / pivot[:, None, None]
    return np.maximum(left[:, -1, -1], 0.0)
