"""Zero-phase filters."""

from functools import cache

import numpy as np
from scipy.signal import butter

from physnoise.measures.compiled import compiled


def band_pass(x: np.ndarray, fs: float, low: float, high: float) -> np.ndarray:
    """Second-order Butterworth, run both ways. `low` = 0 makes a low-pass; `high` is kept below
    Nyquist. It equals scipy's `sosfiltfilt` with a second of constant padding, and is faster.
    """
    sections = _design(fs, low, min(high, 0.45 * fs))
    padded = np.empty(x.size + min(x.size - 1, round(fs)))
    padded[: x.size], padded[x.size :] = x, x[-1]
    for direction in (padded, padded[::-1]):
        _filter_in_place(direction, sections)
    return padded[: x.size]


@cache
def _design(fs: float, low: float, high: float) -> np.ndarray:
    if low:
        return butter(2, [low, high], "bandpass", fs=fs, output="sos")
    return np.vstack([butter(2, high, fs=fs, output="sos"), [1, 0, 0, 1, 0, 0]])


@compiled(nogil=True, fastmath={"contract"})
def _filter_in_place(x: np.ndarray, sections: np.ndarray) -> None:
    """Two sections, whose states stay in registers, as if x[0] had lasted forever."""
    a0, a1, a2, _, p1, p2 = sections[0]
    b0, b1, b2, _, q1, q2 = sections[1]
    x1 = x2 = x[0]
    u1 = u2 = x1 * (a0 + a1 + a2) / (1 + p1 + p2)
    y1 = y2 = u1 * (b0 + b1 + b2) / (1 + q1 + q2)
    for n in range(x.size):
        u = a0 * x[n] + a1 * x1 + a2 * x2 - p2 * u2 - p1 * u1
        y = b0 * u + b1 * u1 + b2 * u2 - q2 * y2 - q1 * y1
        x1, x2, u1, u2, y1, y2 = x[n], x1, u, u1, y, y1
        x[n] = y
