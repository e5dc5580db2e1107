"""How far each beat's waveform is from the usual one of its neighbourhood."""

import numpy as np
from scipy.ndimage import percentile_filter

_BLOCK, _CONTEXT = 100, 50  # beats that share a usual shape, and those to each side that inform it
_POINTS = 24
_CANDIDATES = 25


def shape_distances(
    wave: np.ndarray, fs: float, times: np.ndarray, before: float, after: float
) -> np.ndarray:
    """One minus each beat's correlation with the usual shape, from `before` to `after` it.

    The usual shape is local, as it changes with posture. It is the commonest one among beats that
    are not early, so that in bigeminy it is not the ectopic one.
    """
    places = np.clip((times[:, None] + np.linspace(-before, after, _POINTS)) * fs, 0, wave.size - 1)
    left = np.minimum(places.astype(int), wave.size - 2)
    shapes = wave[left] + (places - left) * (wave[left + 1] - wave[left])
    shapes = _unit_length(shapes - shapes.mean(axis=1, keepdims=True))
    steps = np.diff(times)
    on_time = np.append(steps[0], steps) > 0.8 * np.append(steps, steps[-1])
    weights, distances = np.where(on_time, 1.0, 0.1), np.empty(times.size)
    for first in range(0, times.size, _BLOCK):
        around = slice(max(first - _CONTEXT, 0), first + _BLOCK + _CONTEXT)
        near = shapes[around]
        # An odd stride, lest it land on every other beat.
        alike = near[:: len(near) // _CANDIDATES | 1] @ near.T > 0.9
        members = alike[np.argmax(alike @ weights[around])]
        usual = _unit_length(near[members].sum(axis=0))
        distances[first : first + _BLOCK] = 1 - shapes[first : first + _BLOCK] @ usual
    return distances


def stand_out(distances: np.ndarray, least: float) -> np.ndarray:
    """The beats of another shape. Noise, which blurs all beats alike, raises the bar."""
    blur = percentile_filter(distances, 35, min(31, distances.size), mode="mirror")
    return distances > least + 4 * blur


def _unit_length(x: np.ndarray) -> np.ndarray:
    return x / np.maximum(np.linalg.norm(x, axis=-1, keepdims=True), np.finfo(float).tiny)
