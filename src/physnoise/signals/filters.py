"""Zero-phase filters."""

import numpy as np
from scipy.signal import butter, sosfiltfilt


def band_pass(x: np.ndarray, fs: float, low: float, high: float, order: int = 2) -> np.ndarray:
    """Butterworth, run both ways. `low` = 0 makes a low-pass; `high` is kept below Nyquist."""
    high = min(high, 0.45 * fs)
    edges, kind = ([low, high], "bandpass") if low else (high, "lowpass")
    sections = butter(order, edges, kind, fs=fs, output="sos")
    return sosfiltfilt(sections, x, padtype="constant", padlen=min(x.size - 1, round(fs)))
