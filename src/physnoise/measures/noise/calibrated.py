"""A noise estimator that is calibrated on short, chaotic and rounded series."""

from dataclasses import astuple, dataclass, replace

import numpy as np
from scipy.special import erfinv, stdtrit

from physnoise.measures.checks import is_constant
from physnoise.measures.noise.pair_counts import RADII, pair_counts

BLOCKS = 20
_FIT_UP_TO = 1.6  # sigmas
_FEWEST_RADII = 3
_SHORTEST_SPAN = 2.0  # the largest fitted radius over the smallest
_JITTERS = np.arange(4)  # variance added to the beat times, in units of the rounding's own
_FINEST_LATTICE = 2.0**-12  # of the SD; a finer one is as good as continuous


@dataclass(frozen=True)
class PairFit:
    """Sigma, its 95% interval and the radii that it was fitted over, in the series' unit."""

    sigma: float
    low: float
    high: float
    fit_from: float
    fit_to: float


@dataclass(frozen=True)
class _Variance:
    value: float  # may be negative
    influence: np.ndarray  # what the pairs between each two blocks add to its error
    fit_from: float
    fit_to: float


def calibrated_noise(
    x: np.ndarray, m: int, quantum: float | None = None, blocks: int = BLOCKS, threads: int = 1
) -> PairFit:
    """Fit a checked, non-constant series. With one block, there is no interval."""
    span = float(np.ptp(x))
    x = (x - x.min()) / span
    fit = _variance(x, m, blocks, threads)
    if quantum is not None and fit.value != 0:
        fit = _without_rounding(x, m, quantum / span, fit, threads)
    variance = max(fit.value, 0.0)
    margin = _margin(fit.influence) if blocks > 1 else np.nan
    sigma, low, high = np.sqrt([variance, np.maximum(variance - margin, 0.0), variance + margin])
    if sigma == 0:
        high = np.maximum(high, fit.fit_from / 2)  # more noise would have parted the close pairs
    return PairFit(*(float(span * v) for v in (sigma, low, high, fit.fit_from, fit.fit_to)))


def median_over_windows(x: np.ndarray, m: int, quantum: float | None, window: int) -> PairFit:
    """The interval comes from the scatter of the windows, so it includes changes in the noise."""
    parts = [part for part in np.array_split(x, x.size // window) if not is_constant(part)]
    fits = [astuple(calibrated_noise(part, m, quantum, blocks=1)) for part in parts]
    table = np.array(fits + [(0.0,) * 5] * (x.size // window - len(parts)))
    sigma, _, _, fit_from, fit_to = map(float, np.median(table, axis=0))
    count = len(table)
    margin = float(stdtrit(count - 1, 0.975) * table[:, 0].std(ddof=1) * np.sqrt(np.pi / 2 / count))
    high = sigma + margin if sigma > 0 else max(margin, fit_from / 2)
    return PairFit(sigma, max(sigma - margin, 0.0), high, fit_from, fit_to)


def _margin(influence: np.ndarray) -> float:
    """Half the 95% interval, by a block jackknife less what that counts twice.

    The pairs between two blocks leave with either of them, so their own scatter enters twice.
    """
    blocks = len(influence)
    within = np.diag(influence)
    left_out = influence.sum(axis=0) + influence.sum(axis=1) - within
    jackknife = np.sum((left_out - left_out.mean()) ** 2)
    once = max(jackknife - np.sum(np.triu(influence, 1) ** 2), jackknife / 2)
    return float(stdtrit(blocks - 1, 0.975) * np.sqrt(once * blocks / (blocks - 3)))


def lattice_step(x: np.ndarray) -> float | None:
    """The step of the grid that all values lie on, if there is one."""
    values = np.sort(x) - x.min()
    gaps, spread = np.diff(values), _spread(values)
    gaps = gaps[gaps > 1e-5 * spread]
    if gaps.size == 0 or gaps.min() < _FINEST_LATTICE * spread:
        return None
    # Printed values are a little off their grid, so the step is refined over growing distances.
    step = gaps[gaps < 1.5 * gaps.min()].mean()
    step = values[-1] / np.round(gaps / step).sum()
    return float(step) if np.abs(values / step - np.round(values / step)).max() < 0.1 else None


def _spread(x: np.ndarray) -> float:
    """The SD, unless a wild value has made it so large that the others would blur into one."""
    ordered = np.sort(x)
    bulk = ordered[-1 - x.size // 10] - ordered[x.size // 10]
    return float(min(x.std(), 10 * bulk) if bulk > 1e-12 * np.abs(x).max() else x.std())


def _without_rounding(
    x: np.ndarray, m: int, quantum: float, as_given: _Variance, threads: int
) -> _Variance:
    """Simulation-extrapolation: blur the beat times further, and follow the trend backwards."""
    rng = np.random.default_rng(0)  # the estimate is a function of its arguments alone
    fits = [as_given]
    for level in _JITTERS[1:]:
        jitter = quantum * np.sqrt(level) * rng.uniform(-0.5, 0.5, x.size + 1)
        fits.append(_variance(x + np.diff(jitter), m, len(as_given.influence), threads))
    weights = _value_at(-1.0, _JITTERS, np.ones(_JITTERS.size))
    influence = np.tensordot(weights, [fit.influence for fit in fits], 1)
    return replace(as_given, value=weights @ [fit.value for fit in fits], influence=influence)


def _variance(x: np.ndarray, m: int, blocks: int, threads: int) -> _Variance:
    step = lattice_step(x)
    if step is None:
        unit = _spread(x)
        scaled, radii = (x - np.sort(x)[x.size // 2]) / unit, unit * RADII
    else:
        whole = np.round((x - x.min()) / step)
        unit = 2.0 ** round(float(np.log2(_spread(whole))))
        # Halfway between lattice points, where a count means what it would without a lattice.
        scaled, radii = whole / unit, step * (np.ceil(RADII * unit) - 0.5)
    counts = pair_counts(scaled, m, blocks, threads)
    close, stayed = counts.sum(axis=(0, 1)).cumsum(axis=-1)
    enough = stayed >= min(max(0.1 * x.size, 10), stayed[-1] / 2)
    kept = np.flatnonzero(enough & (np.diff(radii, prepend=0) > 0))
    if stayed[kept[0]] == close[kept[0]]:
        return _Variance(0.0, np.zeros((blocks, blocks)), radii[kept[0]], radii[kept[0]])
    kept = kept[stayed[kept] < close[kept]]
    radii, close, stayed = radii[kept], close[kept], stayed[kept]
    score = erfinv(stayed / close)
    variances = (radii / (2 * score)) ** 2
    weights = _extrapolation(radii, variances, np.sqrt(stayed) / (variances / variances[0]) ** 2)
    used = slice(weights.size)
    # The intercept's derivative by ln(stayed / close) at each radius, then by each count.
    slope = (
        -np.sqrt(np.pi) * (variances * stayed / close * np.exp(score**2) / score)[used] * weights
    )
    gradient = np.zeros((2, RADII.size))
    gradient[:, kept[used]] = -slope / close[used], slope / stayed[used]
    influence = np.einsum("abkr,kr->ab", counts, gradient[:, ::-1].cumsum(axis=1)[:, ::-1])
    return _Variance(variances[used] @ weights, influence, radii[0], radii[used][-1])


def _extrapolation(radii: np.ndarray, variances: np.ndarray, trust: np.ndarray) -> np.ndarray:
    """Weights on the first few `variances` that give their value at radius 0."""
    if radii.size < _FEWEST_RADII:
        return np.ones(1)
    fewest = max(_FEWEST_RADII, int(np.searchsorted(radii, _SHORTEST_SPAN * radii[0])))
    variance = variances[0]
    for _ in range(4):
        size = max(fewest, int(np.searchsorted(radii, _FIT_UP_TO * np.sqrt(max(variance, 0)))))
        weights = _value_at(0.0, radii[:size] ** 2, trust[:size])
        variance = variances[:size] @ weights
    return weights


def _value_at(place: float, x: np.ndarray, trust: np.ndarray) -> np.ndarray:
    """Weights on y that give the weighted least-squares line through (x, y) at `place`."""
    share = trust / trust.sum()
    centre = share @ x
    return share * (1 + (x - centre) * (place - centre) / (share @ (x - centre) ** 2))
