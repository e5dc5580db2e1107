"""Candidate models of x_n = F(x_(n-1), ..., x_(n-d)), and their robust fit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

MOST_LAGS = 8
_TAILS = 4.0  # degrees of freedom of the Student loss
_SHARE = (_TAILS + 1) / (_TAILS + 3)  # of the way to the optimum, that plain reweighting covers
_ROUNDS = 6
_SMALLEST_SCALE = 1e-6
_ANGLE_BINS = 25
_CONCENTRATED = 0.35  # mean resultant length; uniform angles give about 0.1


@dataclass(frozen=True)
class Basis:
    """Monomials and Gaussian bumps in the last d values. Each array has d columns."""

    name: str
    powers: np.ndarray
    centres: np.ndarray
    precisions: np.ndarray
    period: float = 0.0  # for a series that wraps around, as an angle does

    @property
    def lags(self) -> int:
        return self.powers.shape[1]

    @property
    def size(self) -> int:
        return len(self.powers) + len(self.centres)

    @property
    def is_linear(self) -> bool:
        return self.name == "linear" and not self.period

    def design(self, states: np.ndarray) -> np.ndarray:
        columns = np.ascontiguousarray(states[:, : self.lags].T)
        ladder = [np.ones_like(columns)]
        for _ in range(self.powers.max()):
            ladder.append(ladder[-1] * columns)
        design = np.ones((self.size, len(states)))
        for row, powers in zip(design, self.powers, strict=False):
            for lag in np.flatnonzero(powers):
                row *= ladder[powers[lag]][lag]
        if len(self.centres):
            pulls, heights = self.precisions * self.centres, design[len(self.powers) :]
            heights[:] = 2 * pulls @ columns - self.precisions @ columns**2
            heights -= np.sum(pulls * self.centres, axis=1, keepdims=True)
            np.exp(np.maximum(heights, -60, out=heights), out=heights)
        return design


@dataclass(frozen=True)
class Fit:
    basis: Basis
    weights: np.ndarray
    scale: float
    log_likelihood: np.ndarray  # of each sample
    states: np.ndarray
    targets: np.ndarray
    emphasis: np.ndarray | float  # one over each error's SD, up to a factor
    errors: np.ndarray  # in units of their own scale

    @property
    def penalty(self) -> float:
        return (self.weights.size + bool(self.basis.period)) * np.log(self.targets.size) / 2

    @property
    def score(self) -> float:
        """By BIC, in nats a sample; higher is better."""
        return float((self.log_likelihood.sum() - self.penalty) / self.targets.size)

    @property
    def trust(self) -> np.ndarray:
        return _trust(self.errors)

    def refitted(self, blocks: np.ndarray, counts: np.ndarray) -> Iterator[np.ndarray]:
        """The weights after one more round, with `blocks` counted as often as each row says."""
        root = np.sqrt(self.trust)
        rows = np.vstack([self.basis.design(self.states) * self.emphasis, self.errors * self.scale])
        parts = np.split(rows * root, np.flatnonzero(np.diff(blocks)) + 1, axis=1)
        for products in np.tensordot(counts, [part @ part.T for part in parts], 1):
            yield self.weights + _steadied(products[:-1, :-1], products[:-1, -1]) / _SHARE


def fit_candidates(states: np.ndarray, targets: np.ndarray) -> list[Fit]:
    """`states` has a column for each of the last `MOST_LAGS` values, of a standardised series."""
    period = np.ptp(targets) * (1 + 2 / targets.size)
    unwrapped = _unwrapped(states[:, 0], targets, period)
    fits = []
    for basis in _bases(states):
        if basis.size > targets.size / 20:
            continue
        design = basis.design(states)
        start = solve(design, targets, np.ones(targets.size))
        fits.append(fit(basis, states, targets, start, design))
        if unwrapped is not None and basis.lags <= 2:
            start = solve(design, unwrapped, np.ones(targets.size))
            fits.append(fit(replace(basis, period=period), states, targets, start, design))
    return fits


def fit(
    basis: Basis,
    states: np.ndarray,
    targets: np.ndarray,
    weights: np.ndarray,
    design: np.ndarray,
    emphasis: np.ndarray | float = 1.0,
) -> Fit:
    """Student's t loss by reweighted least squares, from these `weights` on."""

    def missed(weights: np.ndarray) -> np.ndarray:
        left = targets - weights @ design
        turns = np.round(left / basis.period) if basis.period else 0.0
        return (left - basis.period * turns) * emphasis

    residuals = missed(weights)
    scale = max(1.3 * float(np.median(np.abs(residuals))), _SMALLEST_SCALE)
    for _ in range(_ROUNDS):
        trust = _trust(residuals / scale)
        weights = weights + solve(design, residuals / emphasis, trust * emphasis**2) / _SHARE
        residuals = missed(weights)
        scale = max(np.sqrt(trust @ residuals**2 / trust.sum()), _SMALLEST_SCALE)
    errors = residuals / scale
    each = np.log(emphasis / scale) - (_TAILS + 1) / 2 * np.log1p(errors**2 / _TAILS)
    return Fit(basis, weights, scale, each, states, targets, emphasis, errors)


def linear_fit(states: np.ndarray, targets: np.ndarray) -> Fit:
    """On all columns of `states`."""
    design = np.vstack([np.ones(targets.size), states.T])
    start = solve(design, targets, np.ones(targets.size))
    return fit(_basis("linear", states.shape[1]), states, targets, start, design)


def solve(design: np.ndarray, targets: np.ndarray, trust: np.ndarray) -> np.ndarray:
    weighted = design * np.sqrt(trust)
    return _steadied(weighted @ weighted.T, design @ (trust * targets))


def _steadied(normal: np.ndarray, right: np.ndarray) -> np.ndarray:
    return np.linalg.solve(normal + np.diag(1e-10 * np.diag(normal) + 1e-9), right)


def _trust(errors: np.ndarray) -> np.ndarray:
    return (_TAILS + 1) / (_TAILS + errors**2)


def _bases(states: np.ndarray) -> Iterator[Basis]:
    for lags in (1, 2, 3, 5, MOST_LAGS):
        yield _basis("linear", lags)
    for lags, degrees in ((1, (2, 3, 4, 5, 7)), (2, (2, 3, 4, 5)), (3, (2, 3))):
        yield from (polynomial(lags, degree) for degree in degrees)
    low, high = np.percentile(states[:, 0], [0.2, 99.8])
    for lags, count in [
        *product((1, 2, 3), (6, 12)),
        (1, 9),
        (1, 18),
        (1, 30),
        (2, 20),
        (MOST_LAGS, 8),
    ]:
        if high > low:
            along = np.eye(lags)[0]
            centres = np.outer(np.linspace(low, high, count), along)
            precisions = np.tile(along * 0.5 * ((count - 1) / (high - low)) ** 2, (count, 1))
            yield _basis(f"{count} bumps in the last value", lags, centres, precisions)
    for lags, count in product((2, 3), (16, 40)):
        yield bumps(states, lags, count)


def polynomial(lags: int, degree: int) -> Basis:
    powers = [p for p in product(range(degree + 1), repeat=lags) if sum(p) <= degree]
    return replace(_basis(f"degree {degree}", lags), powers=np.array(powers))


def bumps(states: np.ndarray, lags: int, count: int) -> Basis:
    centres = _cluster_centres(states[:: max(1, len(states) // 1500), :lags], count)
    apart = np.sort(((centres[:, None] - centres) ** 2).sum(axis=2), axis=1)
    precisions = np.tile(0.25 / np.maximum(apart[:, 1:4].mean(axis=1), 1e-4)[:, None], lags)
    return _basis(f"{count} bumps", lags, centres, precisions)


def _basis(
    name: str, lags: int, centres: np.ndarray | None = None, precisions: np.ndarray | None = None
) -> Basis:
    linear, none = np.vstack([np.zeros(lags, int), np.eye(lags, dtype=int)]), np.empty((0, lags))
    if centres is None or precisions is None:
        return Basis(name, linear, none, none)
    return Basis(name, linear, centres, precisions)


def _cluster_centres(points: np.ndarray, count: int) -> np.ndarray:
    """A few rounds of k-means, from points spread over time."""
    centres = points[np.random.default_rng(0).permutation(len(points))[:count]]
    for _ in range(6):
        nearest = np.argmin((centres**2).sum(axis=1) - 2 * points @ centres.T, axis=1)
        members = (nearest == np.arange(len(centres))[:, None]).astype(float)
        centres = (members @ points + centres) / (members.sum(axis=1, keepdims=True) + 1)
    return centres


def _unwrapped(last: np.ndarray, targets: np.ndarray, period: float) -> np.ndarray | None:
    """The targets, moved by whole periods onto a continuous curve; None if none needs moving."""
    bins = np.minimum((last - last.min()) / period * _ANGLE_BINS, _ANGLE_BINS - 1).astype(int)
    angles = 2 * np.pi * targets / period
    sums = np.bincount(bins, np.cos(angles)) + 1j * np.bincount(bins, np.sin(angles))
    filled = np.flatnonzero(np.bincount(bins) >= 5)
    if filled.size < 2 or np.abs(sums).sum() < _CONCENTRATED * targets.size:
        return None
    curve = np.interp(bins, filled, np.unwrap(np.angle(sums[filled])))
    turns = np.round((curve - angles) / (2 * np.pi))
    turns -= np.median(turns).round()
    return targets + period * turns if np.mean(turns != 0) > 0.001 else None
