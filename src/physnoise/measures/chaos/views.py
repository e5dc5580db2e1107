"""A series without its drift, and at the time step at which it looks most deterministic."""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

_STRIDES = (1, 2, 3, 4, 6, 9, 14)
_PERIODS = (256, 96, 32)  # steps; slower waves count as drift
_FEWEST = 300
_LINEAR_LAGS, _BENT_LAGS = 12, 4
_PRODUCTS = [
    list(lags)
    for degree in (2, 3)
    for lags in combinations_with_replacement(range(_BENT_LAGS), degree)
]
_MARGIN = 1.1  # by which a view's gain must beat that of a plainer one


@dataclass(frozen=True)
class View:
    values: np.ndarray  # standardised
    stride: int  # samples that were averaged for each value
    period: int  # in values; 0 if no drift was removed
    gain: float  # of a cubic over a linear prediction, in nats a value, less BIC's penalty

    def regression(self, lags: int) -> tuple[np.ndarray, np.ndarray]:
        """The states, latest value first, and what followed each."""
        runs = sliding_window_view(self.values, lags + 1)[:, ::-1]
        return runs[:, 1:].copy(), runs[:, 0].copy()


def best_views(series: np.ndarray) -> tuple[View, list[View]]:
    """At the series' own time step; and at each, from the best down."""
    series = (series - series.mean()) / np.ptp(series)
    # Chaos would blow the last bits, which depend on the unit, up into other orbits.
    series = np.round(series / series.std() * 2**16) / 2**16
    own = _best(_views(series, 1))
    coarser = [
        _best(_views(series, stride)) for stride in _STRIDES[1:] if series.size >= _FEWEST * stride
    ]
    best = _best([own, *coarser])
    others = [view for view in (own, *coarser) if view is not best]
    return own, [best, *sorted(others, key=lambda view: -view.gain)]


def _views(series: np.ndarray, stride: int) -> list[View]:
    views = [_view(series, stride, period) for period in (0, *_PERIODS)]
    raw = views[0].values
    mostly_drift = raw.std() > 0 and _drift(raw, _PERIODS[0]).var() > 0.7 * raw.var()
    return views[1:] if mostly_drift and max(view.gain for view in views) > 0.01 else views


def _best(views: list[View]) -> View:
    best = views[0]
    for view in views[1:]:
        if view.gain > _MARGIN * max(best.gain, 0):
            best = view
    return best


def _view(series: np.ndarray, stride: int, period: int) -> View:
    values = series[: series.size // stride * stride].reshape(-1, stride).mean(axis=1)
    if period:
        values = values - _drift(values, period)
    if values.std() < 1e-4:
        return View(values, stride, period, -np.inf)
    values = (values - values.mean()) / values.std()
    return View(values, stride, period, _gain(values))


def _drift(values: np.ndarray, period: int) -> np.ndarray:
    """The waves slower than `period`, with the ends continued along their own trend."""
    reach = min(period // 2, values.size)
    first, last = (np.polyfit(np.arange(reach), x[:reach], 1)[1] for x in (values, values[::-1]))
    line = np.linspace(first, last, values.size)
    odd = np.concatenate([values - line, (line - values)[::-1]])
    passed = 1 / (1 + (np.fft.rfftfreq(odd.size) * period) ** 6)
    return line + np.fft.irfft(np.fft.rfft(odd) * passed)[: values.size]


def _gain(values: np.ndarray) -> float:
    runs = sliding_window_view(np.clip(values, -4, 4), _LINEAR_LAGS + 1)[:, ::-1].T
    targets, past = runs[0], runs[1:]
    design = np.vstack(
        [np.ones(targets.size), past, *(past[lags].prod(axis=0) for lags in _PRODUCTS), targets]
    )
    normal = design @ design.T
    normal[np.diag_indices_from(normal)] += 1e-7 * targets.size
    # The last row of the factor holds what each column adds to the explained sum of squares.
    left = np.cumsum(np.linalg.cholesky(normal)[-1, ::-1] ** 2)
    penalty = len(_PRODUCTS) * np.log(targets.size) / targets.size
    return float(np.log(left[len(_PRODUCTS)] / left[0]) - penalty) / 2
