"""The Lyapunov exponent that a series' dynamics would have without their noise."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from physnoise.measures.chaos.models import MOST_LAGS, Basis, fit, fit_candidates
from physnoise.measures.checks import finite_series, is_constant, positive_integer
from physnoise.measures.compiled import compiled

VERDICTS = ("regular", "chaotic", "undecided")
MINIMUM_LENGTH = 200
_BLOCKS = 50
_STARTS, _SETTLE, _STEPS = 12, 100, 300
_FLOOR = -10.0  # nats a step; superstable orbits would give minus infinity
_RESOLUTION = 0.01  # a neutral orbit can show this much growth over so few steps


@dataclass(frozen=True)
class SkeletonExponent:
    """Exponents are in nats per sample."""

    exponent: float
    low: float
    high: float
    verdict: str
    noisy_exponent: float = np.nan  # along the observed orbit; noise alone can make it positive
    model: str = ""
    lags: int = 0
    residual: float = np.nan  # the scale of what the model leaves, as a share of the SD


def skeleton_exponent(x: ArrayLike, *, resamples: int = 100, seed: int = 0) -> SkeletonExponent:
    """Fit x_n = F(past) robustly, iterate F without noise, and average ln of a tangent's growth.

    After Nychka, Ellner, Gallant and McCaffrey (1992), but on the noise-free orbit. BIC chooses F
    among linear, polynomial and radial-basis models, also for a series that wraps around. Choice
    and fit are repeated on block-bootstrap samples: `.exponent` is their median, `.low` and
    `.high` bound 90% of them. The verdict is "regular" if `.high` is below 0, "chaotic" if `.low`
    is above 0.01 for a nonlinear F, and else "undecided". Unit and offset do not matter.

    Needs 200 samples, and some thousands to find chaos. A constant series is undecided, with NaN.
    """
    series = finite_series(x, MINIMUM_LENGTH)
    resamples = positive_integer(resamples, "resamples")
    if is_constant(series):
        return SkeletonExponent(np.nan, np.nan, np.nan, "undecided")
    series = (series - series.mean()) / np.ptp(series)
    # Chaos would blow the last bits, which do depend on the unit, up into other orbits.
    series = np.round(series / series.std() * 2**16) / 2**16
    runs = sliding_window_view(series, MOST_LAGS + 1)[:, ::-1]
    targets, states = runs[:, 0].copy(), runs[:, 1:].copy()
    fits = fit_candidates(states, targets)
    block = np.arange(targets.size) * _BLOCKS // targets.size
    likelihoods = np.array([np.bincount(block, one.log_likelihood) for one in fits])
    penalties = np.array([one.penalty for one in fits])
    best = fits[np.argmax(likelihoods.sum(axis=1) - penalties)]

    rng = np.random.default_rng(seed)
    draws = rng.multinomial(_BLOCKS, np.full(_BLOCKS, 1 / _BLOCKS), resamples)
    choices, exponents = np.argmax(draws @ likelihoods.T - penalties, axis=1), []
    for choice in np.unique(choices):
        basis, weights = fits[choice].basis, fits[choice].weights
        design = basis.design(states)
        for counts in draws[choices == choice]:
            refit = fit(basis, design, targets, weights, counts[block], rounds=2)
            starts = states[rng.integers(len(states), size=10 * _STARTS)]
            exponents.append(_exponent(basis, refit.weights, starts, targets, free=True))
    low, median, high = map(float, np.percentile(exponents, [5, 50, 95]))
    chaotic = low > _RESOLUTION and not best.basis.is_linear
    verdict = "regular" if high < 0 else "chaotic" if chaotic else "undecided"
    noisy = _exponent(best.basis, best.weights, states, targets, free=False)
    name = f"{best.basis.name}, wrapping around" if best.basis.period else best.basis.name
    return SkeletonExponent(median, low, high, verdict, noisy, name, best.basis.lags, best.scale)


def _exponent(
    basis: Basis, weights: np.ndarray, states: np.ndarray, targets: np.ndarray, free: bool
) -> float:
    if basis.is_linear:
        roots = np.roots(np.append(1, -weights[1:]))
        return float(np.log(np.abs(roots).max(initial=np.exp(_FLOOR))))
    model = basis.powers, basis.centres, basis.precisions, weights
    states = np.ascontiguousarray(states[:, : basis.lags])
    return _growth(model, states, targets.min(), targets.max(), basis.period, free)


@compiled(nogil=True)
def _growth(
    model: tuple[np.ndarray, ...],
    states: np.ndarray,
    low: float,
    high: float,
    period: float,
    free: bool,
) -> float:
    """Mean ln growth along orbits that start at `states` if `free`, and else along `states`."""
    lags = states.shape[1]
    state, gradient = np.empty(lags), np.empty(lags)
    total, counted, started = 0.0, 0, 0
    for _ in range(_STARTS if free else 1):
        tangent, astray = np.full(lags, 1 / np.sqrt(lags)), True
        for step in range(_SETTLE + _STEPS if free else len(states)):
            if astray or not free:
                state[:] = states[started % len(states)]
                started += 1
            value = _value(model, state, gradient)
            if period:
                value = low + (value - low) % period
            # The data say nothing about F out there, so the orbit goes on from an observed state.
            astray = not low - 0.02 * (high - low) <= value <= high + 0.02 * (high - low)
            pushed = 0.0
            for k in range(lags):
                pushed += gradient[k] * tangent[k]
            size = pushed**2
            for k in range(lags - 1, 0, -1):
                state[k], tangent[k] = state[k - 1], tangent[k - 1]
                size += tangent[k] ** 2
            state[0], tangent[0], size = value, pushed, np.sqrt(size)
            for k in range(lags):
                tangent[k] = tangent[k] / size if size > 0 else 1 / np.sqrt(lags)
            if step >= _SETTLE or not free:
                total += np.log(max(size, np.exp(_FLOOR)))
                counted += 1
    return total / counted


@compiled(nogil=True)
def _value(model: tuple[np.ndarray, ...], state: np.ndarray, gradient: np.ndarray) -> float:
    """F at `state`. Its gradient is written to `gradient`."""
    powers, centres, precisions, weights = model
    value, lags = 0.0, state.size
    gradient[:] = 0.0
    for term in range(len(powers)):
        product = weights[term]
        for k in range(lags):
            for _ in range(powers[term, k]):
                product *= state[k] or 1e-30
        value += product
        for k in range(lags):
            gradient[k] += product * powers[term, k] / (state[k] or 1e-30)
    for bump in range(len(centres)):
        distance = 0.0
        for k in range(lags):
            distance += precisions[bump, k] * (state[k] - centres[bump, k]) ** 2
        if distance < 30:
            height = weights[len(powers) + bump] * np.exp(-distance)
            value += height
            for k in range(lags):
                gradient[k] -= 2 * height * precisions[bump, k] * (state[k] - centres[bump, k])
    return value
