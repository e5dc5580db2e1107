"""Where a waveform carries signal at all."""

import numpy as np

from physnoise.recording import runs
from physnoise.waveform import Samples, joined_spans, pieces


def live_samples(
    samples: np.ndarray, fs: float, flat: float = 1.0, clipped: float = np.inf
) -> np.ndarray:
    """False where samples are missing, unchanged for `flat` seconds, or at a rail for `clipped`."""
    live = np.isfinite(samples)
    still = still_runs(samples, min(flat, clipped) * fs)
    if len(still):
        present = samples if live.all() else samples[live]
        values = samples[still[:, 0]]
        at_rail = (values == present.min()) | (values == present.max())
        # A noise-free trace may rest on its own minimum between beats.
        at_rail &= values != np.median(present[:: 1 + present.size // 10_000])
        seconds = np.diff(still)[:, 0] / fs
        for start, stop in still[(seconds >= flat) | (at_rail & (seconds >= clipped))]:
            live[start:stop] = False
    return live


def live_runs(samples: Samples, fs: float) -> np.ndarray:
    """The (start, stop) of each stretch without a missing sample or a flat second."""
    found = [
        runs(live_samples(piece.values, fs)[piece.own]) + piece.start
        for piece in pieces(samples, round(2 * fs))
    ]
    starts, stops = np.concatenate([np.empty((0, 2), int), *found]).T
    return joined_spans(starts, stops, within=0)


def still_runs(samples: np.ndarray, shortest: float) -> np.ndarray:
    """The (start, stop) of each run of at least `shortest` equal samples."""
    still = runs(samples[1:] == samples[:-1]) + np.array([0, 1])
    return still[np.diff(still)[:, 0] >= max(shortest, 3)]


def bridged(samples: np.ndarray, live: np.ndarray) -> np.ndarray:
    """With straight lines across the dead stretches, so that filters do not ring at them."""
    if live.all():
        return samples
    filled = samples.copy()
    dead = np.flatnonzero(~live)
    edges = np.unique(runs(live) - np.array([0, 1]))
    filled[dead] = np.interp(dead, edges, samples[edges])
    return filled


def touches(spans: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """Whether each start..stop overlaps any of the sorted, disjoint `spans`."""
    return np.searchsorted(spans[:, 0], stops) > np.searchsorted(spans[:, 1], starts, side="right")
