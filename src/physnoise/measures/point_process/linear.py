"""The linear model (Barbieri et al. 2005, doi:10.1152/ajpheart.00482.2003) and its spectrum."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.measures.point_process.windows import Fits, Model

Bands = tuple[tuple[float, float], tuple[float, float]]  # LF and HF, in Hz
LARGEST_POLE = 0.99
_POINTS = 400
_BATCH = 200


def linear_model(beats: np.ndarray, order: int, window: float, centred: bool) -> Model:
    intervals = np.diff(beats)
    # About their mean the regressors are well conditioned. A centred window predicts the first
    # beats too, from a mirrored past; they never enter a fit.
    padded = np.pad(intervals - intervals.mean(), (order, 0), mode="reflect")
    past = sliding_window_view(padded, order)[:, ::-1].T
    return Model(
        beats, np.ascontiguousarray(np.vstack([np.ones(beats.size), past])), order, window, centred
    )


def moments(fits: Fits) -> dict[str, np.ndarray]:
    mu, shape = fits.mu, fits.shape
    rate, rate_variance = 60 * (1 / mu + 1 / shape), 3600 * (1 / (mu * shape) + 2 / shape**2)
    return {"muRR": mu, "varRR": mu**3 / shape, "muHR": rate, "varHR": rate_variance}


def spectral_features(model: Model, fits: Fits, bands: Bands) -> dict[str, np.ndarray]:
    rows, latest = fits.distinct()
    intervals, gains = np.diff(model.beats), np.empty((2, rows.size))
    period = np.array(
        [fits.weights(r, model.beats) @ intervals[slice(*fits.spans[r])] for r in rows]
    )
    for start in range(0, rows.size, _BATCH):
        batch = slice(start, start + _BATCH)
        gains[:, batch] = band_gains(fits.theta[rows[batch], 1:], period[batch], bands)
    low, high = 1e6 * gains[:, latest] * fits.mu**3 / fits.shape
    return {"LF": low, "HF": high, "LF/HF": low / np.where(high > 0, high, np.nan)}


def band_gains(theta: np.ndarray, period: np.ndarray, bands: Bands) -> np.ndarray:
    """Power in each band per unit of innovation variance, as [band, row of `theta`]."""
    order = theta.shape[1]
    companion = np.tile(np.eye(order, k=-1), (len(theta), 1, 1))
    companion[:, 0] = theta
    theta = theta * shrinkage(companion)[:, None] ** np.arange(1, order + 1)
    gains = []
    for band in bands:
        low, high = (np.minimum(edge * period, 0.5)[:, None] for edge in band)  # cycles per beat
        delay = np.exp(-2j * np.pi * (low + (high - low) * (np.arange(_POINTS) + 0.5) / _POINTS))
        response = np.zeros_like(delay)
        for coefficient in theta.T[::-1]:
            response = (response + coefficient[:, None]) * delay
        gains.append(2 * np.mean((high - low) / np.abs(1 - response) ** 2, axis=1))
    return np.array(gains)


def shrinkage(transitions: np.ndarray) -> np.ndarray:
    """The factor that brings each matrix's poles within `LARGEST_POLE`."""
    return LARGEST_POLE / np.abs(np.linalg.eigvals(transitions)).max(axis=-1, initial=LARGEST_POLE)
