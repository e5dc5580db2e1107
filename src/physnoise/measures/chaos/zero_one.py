"""The 0-1 test for chaos, classical and with the noise term of Bianco et al. 2024."""

import warnings
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from physnoise.measures.checks import finite_series, is_constant
from physnoise.measures.heartbeat import HF, LF

THRESHOLD = 0.9
KAPPA = 0.03  # not in the paper: fitted to its Tables S1 and S2
MINIMUM_LENGTH = 100
BANDS = {"lf": LF, "hf": HF}
_FREQUENCIES = 100
_CELLS = 20_000  # frequencies times samples that are worked on at once
_NOISE_WINDOW, _LONG_FROM = 5000, 20_000


@dataclass(frozen=True)
class ZeroOneTest:
    k: float  # the median of `k_c`
    sigma: float
    c: np.ndarray = field(repr=False, compare=False)  # radians per sample
    k_c: np.ndarray = field(repr=False, compare=False)


def zero_one_test(
    x: ArrayLike, sigma: float | None = None, *, c: ArrayLike | None = None, kappa: float = KAPPA
) -> ZeroOneTest:
    """K of Bianco et al. 2024, near 0 for regular series and over 0.9 for chaotic ones.

    With z(j) the sum of x(t) exp(i c t) up to j, M(n) is the mean of |z(j + n) - z(j)|^2, for n up
    to n_cut = N / 10. K_c is the correlation of n with
    M(n) - mean(x)^2 (1 - cos nc) / (1 - cos c) + kappa n_cut IG(beta) sin(sqrt(2) n),
    where IG is the inverse Gaussian density of mean 3 and shape 2, and beta = range / (10 sigma).
    K is its median over `c`: by default 100 values within 0.5 of the spectrum's weakest frequency.

    `sigma`, in the unit of `x`, defaults to the published noise estimate. The last term has no
    unit while M has, so **K depends on the unit of x**; the paper uses seconds. Needs 100 samples.
    A constant series gives NaN.
    """
    series = finite_series(x, MINIMUM_LENGTH)
    for name, value in (("sigma", sigma), ("kappa", kappa)):
        if value is not None and not 0 <= value < np.inf:
            raise ValueError(f"{name} must be zero or positive, not {value!r}")
    if is_constant(series):
        return ZeroOneTest(np.nan, 0.0, np.empty(0), np.empty(0))
    sigma = published_sigma(series) if sigma is None else float(sigma)
    grid = _around_weakest(series) if c is None else finite_series(np.atleast_1d(c), 1, "c")
    grid = grid[np.abs(np.sin(grid / 2)) >= 0.0005]
    if grid.size == 0:
        raise ValueError("c must have a value that is at least 0.001 from a multiple of 2 pi")
    n = np.arange(1, series.size // 10 + 1)
    swing = 0.0
    if sigma > 0:
        beta = n.size / series.size * np.ptp(series) / sigma
        swing = np.exp(-((beta - 3) ** 2) / (9 * beta) - 1.5 * np.log(beta)) / np.sqrt(np.pi)
    added, ramp = kappa * n.size * swing * np.sin(np.sqrt(2) * n), n - n.mean()
    correlations = []
    for some in np.array_split(grid, min(1 + grid.size * series.size // _CELLS, grid.size)):
        drift = (series.mean() * np.sin(n * some[:, None] / 2) / np.sin(some[:, None] / 2)) ** 2
        growth = displacement(series, some) - drift + added
        growth -= growth.mean(axis=1, keepdims=True)
        correlations.append(growth @ ramp / np.sqrt((ramp @ ramp) * np.sum(growth**2, axis=1)))
    k_c = np.concatenate(correlations)
    return ZeroOneTest(float(np.median(k_c)), sigma, grid, k_c)


def classical_zero_one_test(x: ArrayLike) -> ZeroOneTest:
    """K of Gottwald and Melbourne (2009, doi:10.1137/080718851): no noise term, and c from pi / 5
    to 4 pi / 5. It has no unit, and any noise reads as chaos. Needs 100 samples.
    """
    return zero_one_test(x, 0.0, c=np.linspace(0.2, 0.8, _FREQUENCIES) * np.pi)


def band_frequencies(band: str, mean_interval: float) -> np.ndarray:
    """The values of c in the LF or HF band of a heartbeat series, capped below pi."""
    edges = np.minimum(2 * np.pi * np.array(BANDS[band]) * mean_interval, np.pi - 0.001)
    return np.linspace(edges[0], edges[1], _FREQUENCIES)


def walk(x: np.ndarray, c: ArrayLike) -> np.ndarray:
    """The path p + i q, along the last axis for each of `c`."""
    # The phases of a coarse and a fine grid multiply to all phases, at a fraction of the cost.
    side, turn = int(np.sqrt(x.size)) + 1, 1j * np.asarray(c)[..., None, None]
    steps = np.arange(side)
    phases = np.exp(turn * side * steps[:, None]) * np.exp(turn * (steps + 1))
    return np.cumsum(x * phases.reshape(*np.shape(c), -1)[..., : x.size], axis=-1)


def displacement(x: np.ndarray, c: ArrayLike) -> np.ndarray:
    """M(n) for n = 1..N / 10, each a mean over the first N - N / 10 starting points."""
    cut = x.size // 10
    width, size = x.size - cut, fft.next_fast_len(x.size)
    z = walk(x, c)
    z -= z.mean(axis=-1, keepdims=True)
    energy = np.cumsum(z.real**2 + z.imag**2, axis=-1)
    cross = fft.ifft(fft.fft(z, size) * fft.fft(z[..., :width], size).conj())[..., 1 : cut + 1].real
    ends = energy[..., width:] - energy[..., :cut] + energy[..., width - 1, None]
    return (ends - 2 * cross) / width


def published_sigma(x: np.ndarray) -> float:
    """Beyond 20,000 samples, the mean over half-overlapping windows of 5000, as in the paper."""
    from physnoise.measures.noise.estimate import NoiseWarning, estimate_noise

    parts = [x]
    if x.size > _LONG_FROM:
        last = x.size - _NOISE_WINDOW
        parts = [x[k : k + _NOISE_WINDOW] for k in [*range(0, last, _NOISE_WINDOW // 2), last]]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", NoiseWarning)
        return float(np.mean([estimate_noise(part).sigma for part in parts]))


def _around_weakest(x: np.ndarray) -> np.ndarray:
    magnitudes = np.abs(fft.rfft(x))[1:]
    weakest = 1 + np.argmin(np.where(magnitudes > 0, magnitudes, np.inf))
    return 2 * np.pi * weakest / x.size + np.linspace(-0.5, 0.5, _FREQUENCIES)
