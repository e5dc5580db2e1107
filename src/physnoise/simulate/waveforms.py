"""ECG, pulse and breathing waveforms around given beat times."""

import numpy as np

# Delay from the R peak (s), height (mV) and width (s) of the P, Q, R, S and T waves.
_ECG_WAVES = (
    (-0.17, 0.12, 0.025),
    (-0.028, -0.12, 0.009),
    (0.0, 1.1, 0.010),
    (0.03, -0.25, 0.010),
    (0.26, 0.3, 0.05),
)


def ecg(
    beats: np.ndarray, fs: float, seconds: float, rng: np.random.Generator, noise: float = 0.015
) -> np.ndarray:
    """In mV, with baseline wander and white noise of SD `noise`."""
    time = np.arange(round(seconds * fs)) / fs
    waves = sum(
        height * _bumps(beats + delay, width, time.size, fs) for delay, height, width in _ECG_WAVES
    )
    return waves + 0.1 * np.sin(2 * np.pi * 0.21 * time) + rng.normal(0, noise, time.size)


def pulse(arrivals: np.ndarray, fs: float, seconds: float) -> np.ndarray:
    """A wave whose steepest rise lies at each arrival, followed by a slower reflection."""
    size, width = round(seconds * fs), 0.05
    waves = ((width, 1.0, width), (0.17, 0.6, 0.05), (0.32, 0.35, 0.08))
    return np.sum(
        [height * _bumps(arrivals + lag, w, size, fs) for lag, height, w in waves], axis=0
    )


def _bumps(centres: np.ndarray, width: float, size: int, fs: float) -> np.ndarray:
    reach = int(6 * width * fs) + 1
    index = np.round(centres * fs).astype(int)[:, None] + np.arange(-reach, reach + 1)
    heights = np.exp(-0.5 * ((index / fs - centres[:, None]) / width) ** 2)
    inside = (index >= 0) & (index < size)
    return np.bincount(index[inside], heights[inside], size)
