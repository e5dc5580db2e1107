"""The Laguerre-Volterra model, after Valenza et al. 2013 (doi:10.1109/TSP.2013.2253775).

Its bispectrum, exponent and entropy are our reconstructions; docs/brain-heart.md has the details.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from physnoise.measures.compiled import compiled
from physnoise.measures.point_process.likelihood import sample_entropy
from physnoise.measures.point_process.linear import Bands, shrinkage
from physnoise.measures.point_process.windows import Fits, Model

FEATURES = ("LL", "LH", "HH", "Lyap", "pSampEn")
_GRID = 32
_SETTLE = 20


@dataclass(frozen=True)
class Volterra:
    """The expansion is about one mean interval for all windows, which spans the same functions."""

    model: Model
    alpha: float
    states: np.ndarray  # [beat, Laguerre index], in SDs of the intervals, then a column of ones
    terms: np.ndarray  # for each coefficient, the three columns of `states` that it multiplies
    scale: float


def laguerre(alpha: float, size: int) -> tuple[np.ndarray, np.ndarray]:
    """A and B of l(k) = A l(k - 1) + B y(k)."""
    b, transition, entry = np.sqrt(alpha), np.zeros((size, size)), np.zeros(size)
    transition[0, 0], entry[0] = b, np.sqrt(1 - alpha)
    for i in range(1, size):
        transition[i], entry[i] = b * transition[i - 1], b * entry[i - 1]
        transition[i, i - 1 : i + 1] += -1, b
    return transition, entry


def volterra_model(
    beats: np.ndarray, orders: tuple[int, ...], alpha: float, window: float, centred: bool
) -> Volterra:
    """`orders` are the highest Laguerre index in the linear, quadratic and cubic terms."""
    intervals, size = np.diff(beats), orders[0] + 1
    scale = max(float(intervals.std()), 1e-6)
    transition, entry = laguerre(alpha, size)
    states = np.tile(np.append(np.zeros(size), 1), (beats.size, 1))
    for k, y in enumerate((intervals - intervals.mean()) / scale):
        states[k + 1, :size] = transition @ states[k, :size] + entry * y
    terms = np.array(
        [
            (*indices, size, size, size)[:3]
            for degree, highest in enumerate((0, *orders))
            for indices in combinations_with_replacement(range(highest + 1), degree)
        ]
    )
    regressors = np.ascontiguousarray(states[:, terms].prod(axis=2).T)
    return Volterra(Model(beats, regressors, 2, window, centred), alpha, states, terms, scale)


def nonlinear_features(volterra: Volterra, fits: Fits, bands: Bands) -> dict[str, np.ndarray]:
    model, size = volterra.model, volterra.states.shape[1] - 1
    transition, entry = laguerre(volterra.alpha, size)
    steady = np.linalg.solve(np.eye(size) - transition, entry)
    intervals, (rows, latest) = np.diff(model.beats), fits.distinct()
    mean, edges, table = intervals.mean(), np.array(bands, float), np.full((rows.size, 5), np.nan)
    for row, out in zip(rows, table, strict=True):
        span, weights = slice(*fits.spans[row]), fits.weights(row, model.beats)
        period, theta = weights @ intervals[span], fits.theta[row] / volterra.scale
        slopes = _gradients(volterra.states[span], volterra.terms, theta)
        # Central differences of a cubic's gradient are exact.
        origin = np.append(steady * (period - mean) / volterra.scale, 1)
        nudges = np.eye(size, size + 1)
        around = _gradients(origin + np.vstack([nudges, -nudges]), volterra.terms, theta)
        kernel = (around[:size] - around[size:]) / (4 * volterra.scale)
        used = int(volterra.terms[volterra.terms[:, 1] < size, 1].max(initial=0)) + 1
        slope = weights @ slopes
        damping = float(shrinkage(transition + np.outer(entry, slope)))
        out[:3] = bispectrum(
            slope, kernel[:used, :used].copy(), volterra.alpha, damping, period, edges
        )
        out[3] = _exponent(transition, entry, slopes)
        means = fits.theta[row] @ model.regressors[:, span]
        if means.min() > 0:
            out[4] = sample_entropy(means, fits.shape[row])
    table = table[latest]
    table[:, :3] *= 1e9 * (fits.mu**3 / fits.shape)[:, None] ** 2
    return dict(zip(FEATURES, table.T, strict=True))


@compiled(nogil=True)
def _gradients(states: np.ndarray, terms: np.ndarray, theta: np.ndarray) -> np.ndarray:
    slopes = np.zeros(states.shape)
    for k in range(len(states)):
        for term in range(len(terms)):
            a, b, c = terms[term, 0], terms[term, 1], terms[term, 2]
            slopes[k, a] += theta[term] * states[k, b] * states[k, c]
            slopes[k, b] += theta[term] * states[k, a] * states[k, c]
            slopes[k, c] += theta[term] * states[k, a] * states[k, b]
    return slopes[:, :-1]


@compiled(nogil=True)
def _exponent(transition: np.ndarray, entry: np.ndarray, slopes: np.ndarray) -> float:
    count, size = slopes.shape
    tangent, moved, total = np.full(size, size**-0.5), np.empty(size), 0.0
    for k in range(count):
        pushed = length = 0.0
        for i in range(size):
            pushed += slopes[k, i] * tangent[i]
        for i in range(size):
            moved[i] = entry[i] * pushed
            for j in range(i + 1):
                moved[i] += transition[i, j] * tangent[j]
            length += moved[i] ** 2
        length = max(np.sqrt(length), 1e-150)
        for i in range(size):
            tangent[i] = moved[i] / length
        total += np.log(length) if k >= _SETTLE else 0.0
    return total / (count - _SETTLE) if count > _SETTLE else np.nan


@compiled(nogil=True, fastmath=True)
def bispectrum(
    slope: np.ndarray,
    kernel: np.ndarray,
    alpha: float,
    damping: float,
    period: float,
    bands: np.ndarray,
) -> np.ndarray:
    """The integrals of |bispectrum| over LF x LF, LF x HF and HF x HF, per squared variance."""
    size = len(kernel)
    turns, widths = np.empty((2, _GRID), np.complex128), np.empty(2)
    gains, filters = np.empty((2, _GRID), np.complex128), np.empty((2, _GRID, size), np.complex128)
    shaped, third = np.zeros((2, _GRID, size), np.complex128), np.empty(size, np.complex128)
    for band in range(2):
        low, high = min(bands[band, 0], 0.5 / period), min(bands[band, 1], 0.5 / period)
        widths[band] = (high - low) / _GRID
        for k in range(_GRID):
            turns[band, k] = np.exp(-2j * np.pi * (low + (k + 0.5) * widths[band]) * period)
            gains[band, k] = _response(damping * turns[band, k], alpha, slope, filters[band, k])
            for i in range(size):
                for j in range(size):
                    shaped[band, k, i] += kernel[i, j] * filters[band, k, j]
    totals = np.zeros(3)
    for region in range(3):
        a, b = region // 2, (region + 1) // 2
        for k in range(_GRID):
            for n in range(k if a == b else 0, _GRID):
                h1, h2 = gains[a, k], gains[b, n]
                h3 = _response(damping * np.conj(turns[a, k] * turns[b, n]), alpha, slope, third)
                g12 = g13 = g23 = 0j
                for i in range(size):
                    g12 += shaped[a, k, i] * filters[b, n, i]
                    g13 += shaped[a, k, i] * third[i]
                    g23 += shaped[b, n, i] * third[i]
                value = h1 * h2 * h3 * np.conj(h1 * h2 * g12 + h1 * h3 * g13 + h2 * h3 * g23)
                mirrored = 2 if a == b and n > k else 1
                totals[region] += mirrored * np.sqrt(value.real**2 + value.imag**2)
        totals[region] *= 2 * period**2 * widths[a] * widths[b]
    return totals


@compiled(nogil=True, fastmath=True, inline="always")
def _response(delay: complex, alpha: float, slope: np.ndarray, filters: np.ndarray) -> complex:
    """The linear response H1. The first Laguerre responses go to `filters`."""
    pole = 1 - np.sqrt(alpha) * delay
    inverse = np.conj(pole) * (1 / (pole.real**2 + pole.imag**2))
    value, ratio = delay * np.sqrt(1 - alpha) * inverse, (np.sqrt(alpha) - delay) * inverse
    rest = 1 + 0j
    for j in range(slope.size):
        if j < filters.size:
            filters[j] = value
        rest -= slope[j] * value
        value *= ratio
    return np.conj(rest) * (1 / (rest.real**2 + rest.imag**2))
