"""Maps taken modulo 1 jump from one end of their range to the other. That is no noise.

A circle also shrinks the errors of a series that merely has outliers or two levels, by folding
those onto the rest. So it is taken only on evidence that the dynamics live on it.
"""

from dataclasses import replace

import numpy as np

from physnoise.measures.noise.predictors import (
    Prediction,
    Regression,
    best,
    best_linear,
    best_overall,
)

# Lengths are shares of the range.
_LONGEST_PERIOD = 1.25
_NARROWEST_BULK = 0.4  # for nine tenths of the values
_WIDEST_GAP = 0.3
_NEGLIGIBLE = 1e-6
_CLEAR_GAIN = 0.7  # a ratio of mean squared errors


def best_on_line_or_circle(regression: Regression, given: bool = False) -> Prediction:
    on_line = best_overall(regression, given)
    # A fit across a jump misses by up to the range, or by half where either side is as likely.
    jumps = np.abs(on_line.errors) > min(0.3, 4 * _rms(on_line.errors))
    ordered = np.sort(regression.target)
    # Then either outliers set the range, or rare excursions round the circle, which leave no gap.
    narrow = np.diff(np.quantile(ordered, [0.05, 0.95]))[0] < _NARROWEST_BULK
    if not 0 < jumps.mean() < 1 or (narrow and np.diff(ordered).max() > _WIDEST_GAP):
        return on_line
    if not (_fills_both_ends(regression.target) or _beats_linear(regression, on_line, 0.9)):
        return on_line
    found = _with_best_period(regression, best_overall(regression, given, period=1.0))
    mended = np.median(np.abs(found.errors[jumps])) < max(8 * _rms(found.errors[~jumps]), 0.1)
    if not mended or found.score > (_CLEAR_GAIN if narrow else 0.97) * on_line.score:
        return on_line
    folded = _folded(regression, found.predictor.period)
    clear = found.score < _CLEAR_GAIN * on_line.score
    ratio = 0.75 if clear else 0.6  # the more a circle gains, the less bent its map must be
    # A map that is straight where it mostly stays shows its bend only in the mean square.
    bent_far_out = clear and found.score < 0.35 * best_linear(folded).score - _NEGLIGIBLE**2
    bent = bent_far_out or _beats_linear(folded, found, ratio)
    if bent and _beats_linear(regression, found, ratio):
        return found
    # A nearly straight map shows itself by crossing the seam as it takes any other step.
    seamless = _rms(found.errors[jumps]) < 3 * np.median(np.abs(found.errors))
    predictable = found.score < _CLEAR_GAIN * folded.target.var() - _NEGLIGIBLE**2
    crossed = clear and seamless and predictable and _fills_both_ends(regression.target)
    return found if crossed else on_line


def _with_best_period(regression: Regression, found: Prediction) -> Prediction:
    """A sample's range falls short of the period, and the errors are linear in the shortfall."""
    step, alike = 1e-3, replace(found.predictor, fewest=found.fits.neighbours[0] - 1)
    longer = regression.predict(replace(alike, period=1 + step))
    change = (longer.residuals - found.residuals) / step
    change[np.abs(change) > 10] = 0.0  # those went round the other way
    if not change.any():
        return found
    period = np.clip(1 - change @ found.residuals / (change @ change), 1, _LONGEST_PERIOD)
    return best([found, regression.predict(replace(alike, period=period))])


def _folded(regression: Regression, period: float) -> Regression:
    """The series on a line again, cut open opposite its mean on the circle."""
    centre = period * np.angle(np.exp(2j * np.pi * regression.target / period).mean()) / (2 * np.pi)
    own = np.vstack([regression.target, regression.past[: regression.m]])
    own = (own - centre + period / 2) % period
    return replace(regression, past=own[1:], target=own[0])


def _beats_linear(regression: Regression, found: Prediction, ratio: float) -> bool:
    """By the median error, which jumps and outliers leave alone."""
    linear = np.median(np.abs(best_linear(regression).residuals))
    return bool(np.median(np.abs(found.residuals)) < ratio * linear - _NEGLIGIBLE)


def _fills_both_ends(values: np.ndarray) -> bool:
    """Values on a line thin out towards their extremes; at a seam they do not."""
    counts = np.histogram(values, 20)[0]
    return bool(min(counts[0], counts[-1]) > max(0.015 * values.size, 2))


def _rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values**2)))
