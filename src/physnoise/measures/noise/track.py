"""Noise over time, in sliding windows."""

from dataclasses import dataclass, field

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from physnoise.measures.apen import windows
from physnoise.measures.checks import constant_rows, finite_series, is_constant, positive_integer
from physnoise.measures.noise.estimate import check_window, checked_options
from physnoise.measures.noise.lattice import on_own_lattice
from physnoise.measures.noise.published import fit_profiles, published_noise
from physnoise.measures.noise.running import squared_residuals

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
    *,
    may_wrap: bool = True,
) -> NoiseTrack:
    """The noise in x[0:window], x[step:step + window], and so on, in the unit of `x`.

    `method="published"` is `estimate_noise` on each window (Scarciglia et al., "Non-stationary
    Physiological Noise in the Cardiovascular System during Sympatho-vagal Changes").
    `method="calibrated"` predicts each sample once, from a stretch close to it in time, and takes
    the RMS of each window's residuals. `quantum` and `may_wrap` are as in `estimate_noise`.

    An estimate belongs to its window's last sample, `.last`, so it lags a change by up to one
    window. Needs a window of 50 samples; a constant one gives sigma = 0.
    """
    m = checked_options(m, method, quantum)
    step = positive_integer(step, "step")
    check_window(window, m)
    series = on_own_lattice(finite_series(x, window))
    starts = np.arange(0, series.size - window + 1, step)
    sigma, sd = np.zeros((2, starts.size))
    if method == "calibrated" and not is_constant(series):
        each = squared_residuals(series, m, window, quantum, may_wrap)
        squares = sliding_window_view(each, window - m)
    for first in range(0, starts.size, _BATCH):
        batch = np.arange(first, min(first + _BATCH, starts.size))
        parts = sliding_window_view(series, window)[starts[batch]]
        varies = ~constant_rows(parts)
        batch, parts = batch[varies], parts[varies]
        spans = np.ptp(parts, axis=1)
        sd[batch] = parts.std(axis=1, ddof=1)
        if not batch.size:
            continue
        if method == "calibrated":
            sigma[batch] = np.sqrt(np.maximum(squares[starts[batch]].mean(axis=1), 0))
        elif window <= windows.LONGEST:
            profiles = windows.window_profiles(series, starts[batch], int(window), m)
            sigma[batch] = spans * fit_profiles(profiles)[:, 0]
        else:
            sigma[batch] = spans * [published_noise(part, m).sigma for part in parts]
    return NoiseTrack(sigma, starts + window - 1, sd, method, int(window), m)
