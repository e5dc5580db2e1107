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
    weights: np.ndarray
    states: np.ndarray
    targets: np.ndarray
    precisions: np.ndarray  # of each target's prediction, up to a factor
    scale: float  # the geometric mean of the predictions' SD
    rounds: int

    @property
    def loss(self) -> float:
        """BIC, in nats a value."""
        size = self.targets.size
        return float(np.log(self.scale) + self.weights.size * np.log(size) / (2 * size))


def best_filtered(view: View) -> Fit:
    states, targets = view.regression(MOST_LAGS)
    bases = [polynomial(*size) for size in ((1, 2), (1, 5), (2, 2), (2, 4), (3, 3), (4, 3))]
    bases += [bumps(states, *size) for size in ((3, 30), (5, 40), (7, 60))]
    tried = []
    for basis in bases:
        if basis.size <= targets.size / 10:
            weights = solve(basis.design(states), targets, np.ones(targets.size))
            start = _Round(basis, weights, states, targets, np.ones(targets.size), np.inf, 0)
            tried.append(_refined(start, view.values, _TRIAL_ROUNDS))
    tried.sort(key=lambda one: one.loss)
    finished = [_refined(one, view.values, _RATIOS.size) for one in tried[:3]]
    best = min(finished, key=lambda one: one.loss)
    design = best.basis.design(best.states)
    return fit(best.basis, best.states, targets, best.weights, design, np.sqrt(best.precisions))


def _refined(last: _Round, values: np.ndarray, rounds: int) -> _Round:
    """With less and less of the noise put down to the dynamics, while that predicts better."""
    basis, best = last.basis, last
    while last.rounds < min(rounds, best.rounds + 2):
        model = basis.powers, basis.centres, basis.precisions, last.weights
        states, variances = _filter(model, values, _RATIOS[last.rounds])
        design, precisions = basis.design(states), 1 / variances
        weights = solve(design, last.targets, precisions)
        level = np.mean((last.targets - weights @ design) ** 2 * precisions)
        scale = float(np.sqrt(level * np.exp(np.log(variances).mean())))
        last = _Round(basis, weights, states, last.targets, precisions, scale, last.rounds + 1)
        best = last if last.scale < best.scale else best
    return best


@compiled(nogil=True)
def _filter(
    model: tuple[np.ndarray, ...], values: np.ndarray, ratio: float
) -> tuple[np.ndarray, np.ndarray]:
    """The state before each target, and the variance of its prediction over that of v."""
    lags, count = model[0].shape[1], values.size - MOST_LAGS
    states, variances = np.empty((count, lags)), np.empty(count)
    state, doubt = values[MOST_LAGS - lags : MOST_LAGS][::-1].copy(), np.eye(lags)
    gradient, pushed, low, high = np.empty(lags), np.empty(lags), values.min(), values.max()
    for n in range(count):
        states[n] = state
        predicted = min(max(value_at(model, state, gradient), low), high)
        own = ratio
        for i in range(lags):
            pushed[i] = 0.0
            for j in range(lags):
                pushed[i] += doubt[i, j] * gradient[j]
            own += gradient[i] * pushed[i]
        variances[n] = total = own + 1
        surprise = (values[MOST_LAGS + n] - predicted) / total
        for i in range(lags - 1, 0, -1):
            state[i] = min(max(state[i - 1] + pushed[i - 1] * surprise, low), high)
            for j in range(lags - 1, 0, -1):
                doubt[i, j] = doubt[i - 1, j - 1] - pushed[i - 1] * pushed[j - 1] / total
        for i in range(1, lags):
            doubt[0, i] = doubt[i, 0] = pushed[i - 1] / total
        state[0], doubt[0, 0] = predicted + own * surprise, own / total
    return states, variances
