"""Dynamics seen through measurement noise: y_n = x_n + v_n, x_n = F(past) + e_n.

Noise in the past values flattens a fitted F. So an extended Kalman filter estimates those values
with the F so far, F is fitted again on the estimates, and so on. The error of a filter's estimate
is uncorrelated with the estimate, and flattens nothing.
"""

from dataclasses import dataclass

import numpy as np

from physnoise.measures.chaos.models import MOST_LAGS, Basis, Fit, bumps, fit, polynomial, solve
from physnoise.measures.chaos.orbits import value_at
from physnoise.measures.chaos.views import View
from physnoise.measures.compiled import compiled

_RATIOS = 4.0 * 0.6 ** np.arange(16)  # of the variance of e to that of v, from round to round
_TRIAL_ROUNDS = 5


@dataclass(frozen=True)
class _Round:
    basis: Basis
    memory: float  # of the measurement noise
    weights: np.ndarray
    states: np.ndarray
    targets: np.ndarray
    precisions: np.ndarray  # of each target's prediction, up to a factor
    scale: float = np.inf  # the geometric mean of the predictions' SD
    rounds: int = 0

    @property
    def loss(self) -> float:
        """BIC, in nats a value."""
        size = self.targets.size
        return float(np.log(self.scale) + self.weights.size * np.log(size) / (2 * size))


def best_filtered(view: View) -> Fit:
    states, targets = view.regression(MOST_LAGS)
    bases = [polynomial(*size) for size in ((1, 2), (1, 5), (2, 2), (2, 4), (3, 3), (4, 3))]
    bases += [bumps(states, *size) for size in ((3, 30), (5, 40), (7, 60))]
    # What is left of a drift is noise too, but noise that lingers.
    memories = [0.0, np.exp(-2 * np.pi / view.period)] if view.period else [0.0]
    tried, even = [], np.ones(targets.size)
    for basis in (basis for basis in bases if basis.size <= targets.size / 10):
        weights = solve(basis.design(states), targets, even)
        starts = [_Round(basis, memory, weights, states, targets, even) for memory in memories]
        tried += [_refined(start, view.values, _TRIAL_ROUNDS) for start in starts]
    tried.sort(key=lambda one: one.loss)
    finished = [_refined(one, view.values, _RATIOS.size) for one in tried[:3]]
    best = min(finished, key=lambda one: one.loss)
    design, emphasis = best.basis.design(best.states), np.sqrt(best.precisions)
    return fit(best.basis, best.states, best.targets, best.weights, design, emphasis)


def _refined(last: _Round, values: np.ndarray, rounds: int) -> _Round:
    """With less and less of the noise put down to the dynamics, while that predicts better."""
    basis, memory, best = last.basis, last.memory, last
    while last.rounds < min(rounds, best.rounds + 2):
        model = basis.powers, basis.centres, basis.precisions, last.weights
        states, targets, variances = _filter(model, values, _RATIOS[last.rounds], memory)
        design, precisions = basis.design(states), 1 / variances
        weights = solve(design, targets, precisions)
        level = np.mean((targets - weights @ design) ** 2 * precisions)
        scale = float(np.sqrt(level * np.exp(np.log(variances).mean())))
        last = _Round(basis, memory, weights, states, targets, precisions, scale, last.rounds + 1)
        best = last if last.scale < best.scale else best
    return best


@compiled(nogil=True)
def _filter(
    model: tuple[np.ndarray, ...], values: np.ndarray, ratio: float, memory: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The state before each value, that value less the expected v, and its prediction's variance.

    v_n is `memory` times v_(n-1) plus a new part of variance 1. As y = x + v exactly, the error in
    the last v is minus that in the last x, and needs no state of its own.
    """
    lags, count = model[0].shape[1], values.size - MOST_LAGS
    states, targets, variances = np.empty((count, lags)), np.empty(count), np.empty(count)
    state, doubt = values[MOST_LAGS - lags : MOST_LAGS][::-1].copy(), np.eye(lags)
    gradient, pushed, low, high = np.empty(lags), np.empty(lags), values.min(), values.max()
    for n in range(count):
        states[n] = state
        targets[n] = values[MOST_LAGS + n] - memory * (values[MOST_LAGS + n - 1] - state[0])
        predicted = min(max(value_at(model, state, gradient), low), high)
        own = ratio  # the variance of the predicted x
        for i in range(lags):
            pushed[i] = 0.0
            for j in range(lags):
                pushed[i] += doubt[i, j] * gradient[j]
            own += gradient[i] * pushed[i]
        # The covariances of the new x, and of the old ones, with the surprise.
        shared, with_old = own - memory * pushed[0], pushed - memory * doubt[0]
        variances[n] = total = shared - memory * with_old[0] + 1
        surprise = (targets[n] - predicted) / total
        for i in range(lags - 1, 0, -1):
            state[i] = min(max(state[i - 1] + with_old[i - 1] * surprise, low), high)
            for j in range(lags - 1, 0, -1):
                doubt[i, j] = doubt[i - 1, j - 1] - with_old[i - 1] * with_old[j - 1] / total
        for i in range(1, lags):
            doubt[0, i] = doubt[i, 0] = pushed[i - 1] - shared * with_old[i - 1] / total
        state[0] = min(max(predicted + shared * surprise, low), high)
        doubt[0, 0] = own - shared**2 / total
    return states, targets, variances
