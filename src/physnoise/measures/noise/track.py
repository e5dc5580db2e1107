"""Noise over time, in sliding windows."""

from dataclasses import dataclass, field

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from physnoise.measures.apen import windows
from physnoise.measures.checks import constant_rows, finite_series, positive_integer
from physnoise.measures.noise.calibrated import calibrated_noise
from physnoise.measures.noise.estimate import check_window, checked_options
from physnoise.measures.noise.published import fit_profiles, published_noise

_BATCH = 100  # windows whose profiles are held at a time


@dataclass(frozen=True)
class NoiseTrack:
    """One value for each window, in the unit of the series."""

    sigma: np.ndarray
    last: np.ndarray = field(repr=False)  # the index of the window's last sample
    sd: np.ndarray = field(repr=False)
    method: str
    window: int
    m: int


def track_noise(
    x: ArrayLike,
    window: int = 150,
    step: int = 1,
    m: int = 2,
    method: str = "published",
    quantum: float | None = None,
) -> NoiseTrack:
    """`estimate_noise` on x[0:window], x[step:step + window], and so on, in the unit of `x`.

    From Scarciglia et al., "Non-stationary Physiological Noise in the Cardiovascular System during
    Sympatho-vagal Changes". An estimate belongs to its window's last sample, `.last`, so it lags a
    change by up to one window. Needs a window of 50 samples; a constant one gives sigma = 0.
    """
    m = checked_options(m, method, quantum)
    step = positive_integer(step, "step")
    check_window(window, m)
    series = finite_series(x, window)
    starts = np.arange(0, series.size - window + 1, step)
    sigma, sd = np.zeros((2, starts.size))
    for first in range(0, starts.size, _BATCH):
        batch = np.arange(first, min(first + _BATCH, starts.size))
        parts = sliding_window_view(series, window)[starts[batch]]
        varies = ~constant_rows(parts)
        batch, parts = batch[varies], parts[varies]
        spans = np.ptp(parts, axis=1)
        sd[batch] = parts.std(axis=1, ddof=1)
        if method == "calibrated":
            sigma[batch] = [calibrated_noise(part, m, quantum, blocks=1).sigma for part in parts]
        elif window <= windows.LONGEST:
            profiles = windows.window_profiles(series, starts[batch], int(window), m)
            sigma[batch] = spans * fit_profiles(profiles)[:, 0]
        else:
            sigma[batch] = spans * [published_noise(part, m).sigma for part in parts]
    return NoiseTrack(sigma, starts + window - 1, sd, method, int(window), m)
