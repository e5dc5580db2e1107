"""Gaussian and multifractal processes with known scaling, by circulant embedding."""

import numpy as np


def gaussian_process(covariance: np.ndarray, rng: np.random.Generator, *rows: int) -> np.ndarray:
    """Series with this covariance at lags 0, 1, ...; `rows` is the shape before the time axis."""
    circle = np.concatenate([covariance, covariance[-2:0:-1]])
    amplitudes = np.sqrt(np.maximum(np.fft.rfft(circle).real, 0))
    white = np.fft.rfft(rng.normal(size=(*rows, circle.size)))
    return np.fft.irfft(amplitudes * white, circle.size)[..., : covariance.size]


def fractional_noise(size: int, hurst: float, rng: np.random.Generator, *rows: int) -> np.ndarray:
    powers = np.abs(np.arange(-1.0, size + 1)) ** (2 * hurst)
    return gaussian_process(np.diff(powers, 2) / 2, rng, *rows)
