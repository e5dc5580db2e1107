"""Multiscale features of wavelet p-leaders."""

import warnings
from dataclasses import dataclass

import numpy as np
import pywt
from numpy.typing import ArrayLike

from physnoise.measures.checks import positive_number

FEATURES = ("c1", "c2", "lq1", "lq2", "lq3")
_FEWEST, _RELIABLE = 3, 8  # leaders at a scale
_ROUNDING = 1e-10  # of the series' largest value


class LeaderWarning(UserWarning):
    """Features were computed, but should be read with care."""


@dataclass(frozen=True)
class LeaderFeatures:
    """The last axis runs over the scales j = 1, 2, ..., which last 2^j / 0.75 samples."""

    c1: np.ndarray
    c2: np.ndarray
    lq1: np.ndarray
    lq2: np.ndarray
    lq3: np.ndarray
    leaders: np.ndarray  # how many each scale has
    degenerate: np.ndarray  # how many of those were a third or more in flat runs, and were left out
    eta: np.ndarray  # the regularity; leaders need it to be positive


def leader_features(
    x: ArrayLike,
    *,
    p: float = 1.0,
    gamma: float = 1.0,
    wavelet: str = "db3",
    fit_scales: tuple[int, int] = (2, 5),
) -> LeaderFeatures:
    """Cumulants of ln l, for the p-leaders l of a series or of each row (Leonarduzzi et al. 2016,
    doi:10.1016/j.physa.2015.12.035; Wendt et al. 2019, doi:10.1109/TBME.2018.2825500).

    C1 and C2 are the mean and variance of ln l. With G(q) = ln(mean l^q) / q, LQ1 is
    G(0.25) - G(2), LQ2 is G(-2) - G(2), and LQ3 is G(0.25) - G(0.75) + G(2.5) - G(2). Only C1
    depends on the unit of `x`, by its logarithm. `gamma` is the order of fractional integration.
    C1 has the finite-size correction of Leonarduzzi et al. 2017, from the slope over `fit_scales`.

    Nothing is padded: with db3, scale j needs 9 * 2^j - 4 samples. A series that is constant or
    not finite gives NaN.
    """
    p = positive_number(p, "p")
    series = np.asarray(x, float)
    filters = pywt.Wavelet(wavelet)
    low, high, taps = filters.dec_lo, filters.dec_hi, filters.dec_len
    if series.ndim == 0 or series.shape[-1] < taps + 2 * _FEWEST + 2:
        raise ValueError(f"x is too short: at least {taps + 2 * _FEWEST + 2} samples needed")
    finite = np.isfinite(series).all(axis=-1, keepdims=True)
    smooth = np.where(finite, series, 0.0)
    size = np.abs(smooth).max(axis=-1, keepdims=True)
    smooth = smooth - smooth.mean(axis=-1, keepdims=True)
    powers: list[np.ndarray] = []
    scales: list[np.ndarray] = []
    with np.errstate(divide="ignore", invalid="ignore"):
        while (count := (smooth.shape[-1] - taps) // 2 + 1) >= _FEWEST + 2:
            parts = np.array([smooth[..., taps - 1 - k :: 2][..., :count] for k in range(taps)])
            smooth, detail = np.tensordot([low, high], parts, 1)
            own = np.abs(detail * 2 ** ((gamma - 0.5) * (len(scales) + 1))) ** p
            powers.append(np.log2(own.mean(axis=-1)))
            if not scales:
                energy, flat = own, 1.0 * (np.abs(detail) <= _ROUNDING * size)
            else:
                energy, flat = own + _beneath(energy, taps, count), _beneath(flat, taps, count)
            scales.append(_cumulants(np.log(_around(energy)) / p, _around(flat) < 1))
        c1, c2, lq1, lq2, lq3, leaders, degenerate = np.stack(scales, axis=-1)
        eta = _slope(np.stack(powers, axis=-1), fit_scales)
        ratio = 2.0 ** -np.where(eta > 0, eta, np.inf)[..., None]
        c1 -= np.log((1 - ratio ** np.arange(1, len(scales) + 1)) / (1 - ratio)) / p
    for happened, message in (
        (not finite.all(), "x has NaN or infinite values, so its features are NaN"),
        (np.any(eta <= 0), "eta is not positive, so C1 is not corrected: raise gamma"),
        (leaders.min() < _RELIABLE, f"the coarsest scale has only {leaders.min():.0f} leaders"),
        (degenerate.any() and finite.all(), f"{degenerate.sum():.0f} flat leaders were left out"),
    ):
        if happened:
            warnings.warn(message, LeaderWarning, stacklevel=2)
    return LeaderFeatures(c1, c2, lq1, lq2, lq3, leaders.astype(int), degenerate.astype(int), eta)


def _beneath(finer: np.ndarray, taps: int, count: int) -> np.ndarray:
    """The mean of the two finer values under each coefficient."""
    aligned = finer[..., taps // 2 - 1 :][..., : 2 * count]
    return (aligned[..., ::2] + aligned[..., 1::2]) / 2


def _around(values: np.ndarray) -> np.ndarray:
    return values[..., :-2] + values[..., 1:-1] + values[..., 2:]


def _cumulants(logs: np.ndarray, live: np.ndarray) -> np.ndarray:
    kept = live.sum(axis=-1)
    count = np.where(kept >= _FEWEST, kept, np.nan)
    mean = np.where(live, logs, 0).sum(axis=-1) / count
    # About their mean, the logarithms are too small for their exponentials to overflow.
    centred = np.where(live, logs - mean[..., None], 0)
    g = {
        q: np.log((np.exp(q * centred) * live).sum(axis=-1) / count) / q
        for q in (-2, 0.25, 0.75, 2, 2.5)
    }
    expansions = g[0.25] - g[2], g[-2] - g[2], g[0.25] - g[0.75] + g[2.5] - g[2]
    total = np.full(kept.shape, live.shape[-1])
    return np.array([mean, (centred**2).sum(axis=-1) / count, *expansions, total, total - kept])


def _slope(values: np.ndarray, scales: tuple[int, int]) -> np.ndarray:
    """Over those scales, or over all if fewer than two of them exist."""
    fitted = values[..., scales[0] - 1 : scales[1]] if values.shape[-1] > scales[0] else values
    ramp = np.arange(fitted.shape[-1]) - (fitted.shape[-1] - 1) / 2
    return fitted @ ramp / np.sum(ramp**2)
