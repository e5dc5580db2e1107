"""EEG power in frequency bands, over time."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

SECONDS = 2.0  # of each periodogram
_BATCH = 2000


def band_courses(
    samples: np.ndarray,
    fs: float,
    centres: np.ndarray,
    bands: dict[str, tuple[float, float]],
    hamming: bool = False,
) -> np.ndarray:
    """Power over low <= f < high, as [band, centre], in the square of the samples' unit.

    `centres` are seconds from the first sample. A window with a missing sample gives NaN, and so
    does a band that starts above half the sampling rate.
    """
    size = round(SECONDS * fs)
    starts = np.round(centres * fs - size / 2).astype(int)
    inside = np.flatnonzero((starts >= 0) & (starts + size <= samples.size))
    taper = np.hamming(size + 1)[:-1] if hamming else np.ones(size)
    frequency = np.round(np.fft.rfftfreq(size, 1 / fs), 6)
    members = np.array([(frequency >= low) & (frequency < high) for low, high in bands.values()])
    powers = np.full((len(bands), centres.size), np.nan)
    for first in range(0, inside.size, _BATCH):
        batch = inside[first : first + _BATCH]
        parts = sliding_window_view(samples, size)[starts[batch]].astype(float)
        spectra = np.abs(np.fft.rfft((parts - parts.mean(axis=1, keepdims=True)) * taper)) ** 2
        powers[:, batch] = 2 * members @ spectra.T / (size * np.sum(taper**2))
    powers[~members.any(axis=1)] = np.nan
    return powers
