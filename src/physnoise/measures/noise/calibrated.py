"""Sigma as the RMS of what the best predictor misses, on samples that it has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from physnoise.measures.noise import rounding
from physnoise.measures.noise.circle import best_on_line_or_circle
from physnoise.measures.noise.predictors import (
    Prediction,
    Regression,
    best_linear,
    best_overall,
    in_range_units,
)

_BLOCKS = 20
_FEWEST_WINDOWS = 3
_MAD_TO_SD = 1.4826
_PREDICTOR_ERROR = 0.02  # relative SD of sigma^2 that no scatter of the residuals shows
_CHANCE_GAIN = 15  # over the length: what the search can gain from given series that are useless


@dataclass(frozen=True)
class ResidualFit:
    """The estimate and its companions, in the series' unit."""

    sigma: float
    low: float
    high: float
    fit_from: float
    fit_to: float
    robust_sigma: float
    linear_sigma: float
    residuals: np.ndarray
    predictor: str
    unresolved: float  # the share of sigma^2 that twice the length might still remove


def calibrated_noise(
    x: np.ndarray,
    m: int,
    quantum: float | None = None,
    *,
    given: Sequence[np.ndarray] = (),
    window: int | None = None,
    threads: int = 1,
    may_wrap: bool = True,
) -> ResidualFit:
    """Fit a checked series. Neither it nor any of `given` may be constant."""
    scaled, span = in_range_units(x), float(np.ptp(x))
    regression = Regression.of(scaled, m, given, threads)
    search = best_on_line_or_circle if may_wrap else best_overall
    found, linear = search(regression), best_linear(regression)
    if len(given):
        needed = 1 - min(_CHANCE_GAIN / x.size, 0.2)
        informed = search(regression, given=True)
        found = informed if informed.score < needed * found.score else found
        informed = best_linear(regression, given=True)
        linear = informed if informed.score < needed * linear.score or informed is found else linear
    added, added_to_linear = _rounding(regression, found, linear, quantum and quantum / span)
    parts = x.size // window if window and x.size >= _FEWEST_WINDOWS * window else 1
    squares = found.residuals**2
    variance, low, high = _variance(squares, added, parts)
    unresolved = _unresolved(regression, found)
    linear_variance = _variance(linear.residuals**2, added_to_linear, parts)[0]
    sigmas = span * np.sqrt([variance, low * (1 - unresolved), high, linear_variance])
    sigma, low, high, linear_sigma = map(float, sigmas)
    residuals = found.residuals * span * np.sign(scaled @ (x - x[0]))
    spread = _MAD_TO_SD * np.median(np.abs(residuals - np.median(residuals)))
    robust = float(spread * np.sqrt(max(1 - added / squares.mean(), 0)) if squares.any() else 0)
    fit_from, fit_to = map(float, span * found.fits.radii[0])
    description = _describe(found, m)
    return ResidualFit(
        sigma, low, high, fit_from, fit_to, robust, linear_sigma, residuals, description, unresolved
    )


def _rounding(
    regression: Regression, found: Prediction, linear: Prediction, step: float | None
) -> tuple[float, float]:
    """The variance that the clock adds to the errors of either prediction."""
    if not step:
        return 0.0, 0.0
    whole = step, np.zeros(1, int), regression.target.size
    to_linear = float(rounding.added_to_linear(regression, *whole)[0])
    if found.score >= rounding.NONLINEAR_BELOW * linear.score:
        return to_linear, to_linear
    return float(rounding.added_to_local(regression, found.predictor, *whole)[0]), to_linear


def _variance(squares: np.ndarray, added: float, parts: int) -> np.ndarray:
    """Sigma^2 and its 95% interval, of the whole or as the median over `parts`."""
    count = parts if parts > 1 else min(_BLOCKS, squares.size // 5)
    means = np.array([block.mean() for block in np.array_split(squares, count)])
    centre = np.median(means) if parts > 1 else squares.mean()
    if centre < 1e-30:
        return np.array([0.0, 0.0, 1e-30])
    between = means.var(ddof=1) / count * (np.pi / 2 if parts > 1 else 1)
    within = squares.var() / squares.size
    error = np.sqrt(max(between, within) + (_PREDICTOR_ERROR * centre) ** 2 + (added / 10) ** 2)
    width = stdtrit(count - 1, 0.975)
    # A sample more often lacks the rare large errors than has too many. This is twice the usual
    # Cornish-Fisher term, as such a sample understates its skewness too.
    skew = np.mean((squares - squares.mean()) ** 3) / max(squares.var(), 1e-100) ** 1.5
    upward = width + max(skew, 0) * (2 * width**2 + 1) / (3 * np.sqrt(squares.size))
    bounds = centre * np.exp(np.minimum(error / centre, 2) * np.array([0, -width, upward]))
    return np.maximum(bounds - added, [0, 0, added / 10])


def _unresolved(regression: Regression, found: Prediction) -> float:
    """Where half of the samples predict worse than all, more would still predict better."""
    predictor = found.predictor
    # On a circle, half of a short series is too few to unwind, however well the whole is resolved.
    if not predictor.near or predictor.period or found.fits.neighbours[0] > 100:
        return 0.0
    half = regression.target.size // 2
    halves = regression.in_stretches(predictor, np.array([0, half]), half).residuals
    # Each square is capped, so that one stray past cannot decide.
    cap = np.quantile(found.residuals**2, 0.98)
    capped = [np.minimum(residuals**2, cap).mean() for residuals in (halves, found.residuals)]
    return float(np.clip(capped[0] / capped[1] - 1, 0, 1)) if capped[1] else 0.0


def _describe(found: Prediction, m: int) -> str:
    predictor, fits = found.predictor, found.fits
    columns = predictor.near + predictor.linear
    local = fits.neighbours[0] < found.residuals.size
    kind = f"{'local' if local else 'global'} {'quadratic' if fits.degree[0] == 2 else 'linear'}"
    lags = ", ".join(str(column + 1) for column in sorted(columns) if column < m)
    inputs = [f"lags {lags}" if "," in lags else f"lag {lags}"] if lags else []
    if max(columns) >= m:
        inputs.append("the given series")
    return f"{kind} in {' and '.join(inputs)}{', on a circle' if predictor.period else ''}"
