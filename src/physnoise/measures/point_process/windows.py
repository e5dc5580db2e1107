"""Which intervals a model is fitted to at each time, and that fit."""

from dataclasses import dataclass

import numpy as np

from physnoise.measures.point_process.likelihood import FORGETTING, survivals, track


@dataclass(frozen=True)
class Fits:
    """A row for each time that has enough intervals. `steps` are their indices among all times."""

    steps: np.ndarray
    times: np.ndarray
    spans: np.ndarray  # the first interval of the window, and the one after its last
    theta: np.ndarray
    shape: np.ndarray
    mu: np.ndarray
    failed: np.ndarray

    def weights(self, row: int, beats: np.ndarray) -> np.ndarray:
        """Of the intervals in that row's window; they add up to 1."""
        first, stop = self.spans[row]
        weights = np.exp(-FORGETTING * np.abs(self.times[row] - beats[first + 1 : stop + 1]))
        return weights / weights.sum()

    def distinct(self) -> tuple[np.ndarray, np.ndarray]:
        """The rows at which the fit changed, and for every row the latest of those."""
        changed = np.diff(self.shape, prepend=0) != 0
        return np.flatnonzero(changed), np.cumsum(changed) - 1


@dataclass(frozen=True)
class Model:
    """Column k of `regressors` predicts the interval that starts at beats[k]."""

    beats: np.ndarray
    regressors: np.ndarray
    history: int  # intervals at the start that lack a full past
    window: float
    centred: bool

    def fit(self, times: np.ndarray, censored: bool = True, held_out: int = 0) -> Fits:
        beats, ends, size = self.beats, self.beats[1:], len(self.regressors)
        closes = times
        if self.centred:  # near an end, the window keeps its length and is no longer centred
            closes = np.minimum(
                np.maximum(times + self.window / 2, beats[0] + self.window), beats[-1]
            )
        spans = np.searchsorted(ends, np.column_stack([closes - self.window, closes]), side="right")
        spans[:, 0] = np.maximum(spans[:, 0], self.history)
        enough = spans[:, 1] - spans[:, 0] - held_out >= 2 * size
        steps = np.flatnonzero(enough & (self.centred | (times >= beats[0] + self.window)))
        times, spans = times[steps], spans[steps]
        current = np.maximum(np.searchsorted(beats, times, side="right") - 1, 0)
        waited = (times - beats[current]) * (censored and not self.centred)
        theta, shape, failed = track(
            self.regressors,
            np.diff(beats),
            ends,
            times,
            spans,
            current,
            waited,
            self.centred,
            held_out,
        )
        mu = np.einsum("ij,ji->i", theta, self.regressors[:, current])
        kept = mu > 0
        return Fits(*(part[kept] for part in (steps, times, spans, theta, shape, mu, failed)))

    def rescaled(self) -> np.ndarray:
        """Each interval's quantile under a fit that has not seen it: uniform if the model holds."""
        held_out = (max(self.history, 8) + 1) * self.centred
        fits = self.fit(self.beats[self.history : -1], censored=False, held_out=held_out)
        return 1 - survivals(np.diff(self.beats)[self.history + fits.steps], fits.mu, fits.shape)
