"""Squared residuals for tracking: each sample is predicted from a stretch close to it in time.

The series is cut into stretches, and each predicts itself and the two beside it. A stretch that
holds a change predicts badly on both sides of it, and there a neighbour's prediction is taken. So a
change in the dynamics does not pass for noise, and loud samples do not spoil a quiet one's fit.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from physnoise.measures.checks import is_constant
from physnoise.measures.compiled import compiled
from physnoise.measures.noise import rounding
from physnoise.measures.noise.circle import best_on_line_or_circle
from physnoise.measures.noise.predictors import (
    MOST_NEAR,
    Predictor,
    Regression,
    best_overall,
    in_range_units,
)

_STRETCH = (100, 400)  # samples; between these, it is as long as the window
_REACH = 20  # samples beyond a stretch that help to place a change near its ends
_HANDICAP = 0.05  # on each loss of a neighbouring stretch
_LONGEST = 2**17  # samples that are predicted at a time
_CHANGE_COST = 3.0  # of passing from one stretch's predictions to another's


def squared_residuals(
    x: np.ndarray, m: int, window: int, quantum: float | None, may_wrap: bool
) -> np.ndarray:
    """For x[m:] of a checked series that is not constant, less what rounding adds to each."""
    edges, squares = np.linspace(m, x.size, 1 - (-x.size // _LONGEST)).astype(int), []
    for start, stop in pairwise(edges):
        part = x[start - m : stop]
        flat = np.zeros(stop - start)
        squares.append(flat if is_constant(part) else _squares(part, m, window, quantum, may_wrap))
    return np.concatenate(squares)


def _squares(
    x: np.ndarray, m: int, window: int, quantum: float | None, may_wrap: bool
) -> np.ndarray:
    regression, span = Regression.of(in_range_units(x), m), np.ptp(x)
    length = regression.target.size
    size = min(int(np.clip(window, *_STRETCH)), length)
    starts = np.linspace(0, length - size, -(-length // size)).astype(int)
    candidates = _candidates(regression, may_wrap)
    tried = [regression.in_stretches(predictor, starts, size) for predictor in candidates]
    scores = np.array([fits.score for fits in tried])
    chosen, margin = scores.argmin(axis=0), size + _REACH
    residuals, inflation = np.empty((2, starts.size, size + 2 * margin))
    added = np.zeros(starts.size)
    if quantum:
        added = rounding.added_to_linear(regression, quantum / span, starts, size)
    nonlinear = scores.min(axis=0) < rounding.NONLINEAR_BELOW * scores[:m].min(axis=0)
    for k in np.unique(chosen):
        for neighbours in np.unique(tried[k].neighbours[chosen == k]):
            own = (chosen == k) & (tried[k].neighbours == neighbours)
            predictor = replace(candidates[k], fewest=neighbours - 1)
            residuals[own], inflation[own], *_ = regression.in_stretches(
                predictor, starts[own], size, margin
            )
        if quantum and (own := (chosen == k) & nonlinear).any():
            added[own] = rounding.added_to_local(
                regression, candidates[k], quantum / span, starts[own], size
            )
    return span**2 * _best_of_three(residuals, inflation, added, starts, margin, length)


def _candidates(regression: Regression, may_wrap: bool) -> list[Predictor]:
    """The m linear ones come first. The whole series tells which others are worth a trial."""
    orders = [tuple(range(order)) for order in range(1, regression.m + 1)]
    search = best_on_line_or_circle if may_wrap else best_overall
    overall = replace(search(regression).predictor, fewest=0)
    local = [Predictor(near, (), overall.period) for near in orders[:MOST_NEAR]]
    return list(dict.fromkeys([*(Predictor((), lags) for lags in orders), *local, overall]))


@compiled(nogil=True)
def _best_of_three(
    residuals: np.ndarray,
    inflation: np.ndarray,
    added: np.ndarray,
    starts: np.ndarray,
    margin: int,
    length: int,
) -> np.ndarray:
    squares, size = np.empty(length), residuals.shape[1] - 2 * margin
    for k, start in enumerate(starts):
        low, high = max(start - _REACH, 0), min(start + size + _REACH, length)
        sources = np.array([k, max(k - 1, 0), min(k + 1, starts.size - 1)])
        errors, factors, taught = np.empty((3, high - low)), np.empty((3, high - low)), np.zeros(3)
        for j, source in enumerate(sources):
            for n in range(low, high):
                place = n - starts[source] + margin
                factors[j, n - low] = min(inflation[source, place], 1e6)
                errors[j, n - low] = residuals[source, place] ** 2 * factors[j, n - low]
            for place in range(margin, margin + size):
                taught[j] += residuals[source, place] ** 2 / size
        choices = _choices(_losses(errors))
        for n in range(start - low, start - low + size):
            choice, first, last = choices[n], max(n - _REACH, 0), n + _REACH + 1
            # The fit's share of an error comes from the noise where it learnt, not from that here.
            here = (errors[choice, first:last] / factors[choice, first:last]).mean()
            ratio = min(taught[choice] / here, 1.0) if choice and here > 0 else 1.0
            square = errors[choice, n] / (1 + (factors[choice, n] - 1) * ratio)
            squares[low + n] = square - added[sources[choice]]
    return squares


@compiled(nogil=True)
def _losses(errors: np.ndarray) -> np.ndarray:
    """Errors on a log scale set by the best nearby, so that quiet and loud samples count alike."""
    losses = np.empty_like(errors)
    for n in range(errors.shape[1]):
        scale = np.inf
        for j in range(3):
            scale = min(scale, errors[j, max(n - 3, 0) : n + 4].mean())
        for j in range(3):
            losses[j, n] = np.log1p(errors[j, n] / (scale + 1e-30)) + (_HANDICAP if j else 0.0)
    return losses


@compiled(nogil=True)
def _choices(losses: np.ndarray) -> np.ndarray:
    """For each sample, the row on the cheapest path through `losses` that leaves its own out.

    A sample that had a say would choose its smallest error, and the noise would read low.
    """
    count = losses.shape[1]
    before, after = np.zeros((2, 3, count))
    for n in range(1, count):
        for costs, at, last in ((before, n, n - 1), (after, count - 1 - n, count - n)):
            least = np.inf
            for j in range(3):
                least = min(least, costs[j, last] + losses[j, last])
            for j in range(3):
                costs[j, at] = min(costs[j, last] + losses[j, last] - least, _CHANGE_COST)
    choices = np.zeros(count, np.int64)
    for n in range(count):
        for j in range(1, 3):
            if before[j, n] + after[j, n] < before[choices[n], n] + after[choices[n], n]:
                choices[n] = j
    return choices
