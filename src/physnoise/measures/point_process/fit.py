"""Instantaneous heartbeat features from the linear and the nonlinear model."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from physnoise.measures.checks import finite_series, positive_integer, positive_number
from physnoise.measures.grid import time_grid
from physnoise.measures.heartbeat import GAP, HF, LF
from physnoise.measures.point_process import linear, volterra
from physnoise.measures.point_process.windows import Fits, Model

UNITS = {"muRR": "s", "varRR": "s²", "muHR": "1/min", "varHR": "1/min²", "LF": "ms²", "HF": "ms²"}
UNITS |= {
    "LF/HF": "",
    "LL": "ms³",
    "LH": "ms³",
    "HH": "ms³",
    "Lyap": "nats per beat",
    "pSampEn": "nats",
}
BANDS = (LF, HF)
_ORDERS = range(2, 13)
_VOLTERRA_ORDERS = [(p, q, r) for p in (3, 5, 8) for q, r in ((1, 0), (2, 1), (3, 1))]
_LAGS = 60
_STEPS_AT_ONCE, _LEAD = 2**16, 2**10  # a batch starts early, to have a fit to fall back on
MOST_VALUES = 2**28  # in the table: 2 GB


@dataclass(frozen=True)
class PointProcessFit:
    features: pd.DataFrame  # indexed by time in seconds; NaN where there is no fit
    failed: np.ndarray  # the times at which a fit failed, and the last one was kept
    rescaled: np.ndarray  # each interval's quantile under the linear model, before it was seen
    order: int
    volterra_orders: tuple[int, ...]

    @property
    def ks(self) -> float:
        """The ordinary KS distance. The authors' software reports it divided by sqrt(2)."""
        return ks_distance(self.rescaled)

    @property
    def ks_bound(self) -> float:
        return 1.36 / np.sqrt(self.rescaled.size) if self.rescaled.size else np.nan

    @property
    def autocorrelation(self) -> np.ndarray:
        """Of the rescaled intervals as normal scores, at lags 1 to 60 or as many as there are."""
        z = ndtri(np.clip(self.rescaled, 1e-5, 1 - 1e-5))
        z -= z.sum() / max(z.size, 1)
        lags = range(1, min(_LAGS, z.size // 2) + 1)
        return np.array([z[lag:] @ z[:-lag] / max(z @ z, 1e-300) for lag in lags])


def fit_point_process(
    times: ArrayLike,
    *,
    order: int | str = 9,
    volterra_orders: Sequence[int] | str = (8, 2, 1),
    window: float = 60.0,
    volterra_window: float = 90.0,
    centred: bool = False,
    step: float = 0.25,
    bands: linear.Bands = BANDS,
    alpha: float = 0.2,
    features: str = "all",
) -> PointProcessFit:
    """Twelve heartbeat features every `step` seconds, from beat times in seconds.

    The next interval is inverse Gaussian. Its mean is linear in the last `order` intervals
    (Barbieri et al. 2005), for muRR, varRR, muHR, varHR, LF, HF and LF/HF; or cubic in their
    Laguerre expansion (Valenza et al. 2013), for LL, LH, HH, Lyap and pSampEn. `UNITS` has their
    units. Either order may be "ks", to choose it by KS distance. `features` may be "moments" (the
    first four) or "linear" (seven), which is faster.

    Each fit maximises the likelihood of the last `window` seconds, weighted by exp(-0.02 age), and
    of the beat that has not come yet. So the first window is NaN, as is the first after a gap of
    over 3 s. A `centred` window also uses later beats, and covers the whole record. A fit needs
    twice as many intervals as coefficients: some 30 beats for the linear model, 45 for the other.
    The table has no rows in the middle of a pause of over an hour.
    """
    beats = finite_series(times, 3, "times")
    if (late := np.flatnonzero(np.diff(beats) <= 0)).size:
        raise ValueError(f"times must increase, and do not at index {late[0] + 1}")
    if not 0.1 < np.median(np.diff(beats)) < GAP:
        raise ValueError(
            f"times must be in seconds; the usual interval is {np.median(np.diff(beats)):g}"
        )
    if features not in ("moments", "linear", "all"):
        raise ValueError(f"features must be moments, linear or all, not {features!r}")
    for name, value in (("window", window), ("volterra_window", volterra_window), ("step", step)):
        positive_number(value, name)
    if not 0 <= alpha < 1:
        raise ValueError(f"alpha must lie in [0, 1), not {alpha}")
    names = list(UNITS)[: {"moments": 4, "linear": 7, "all": 12}[features]]
    if len(names) * np.minimum(np.diff(beats), GAP).sum() / step > MOST_VALUES:
        raise ValueError(
            f"over the limit of {MOST_VALUES:,} values; take a longer step or fewer beats"
        )
    first, last = np.ceil(beats[0] / step), np.floor(beats[-1] / step)
    grid = step * np.round(time_grid(first * step, (last + 0.5) * step, step, beats) / step)
    stretches = [s for s in np.split(beats, np.flatnonzero(np.diff(beats) > GAP) + 1) if s.size > 2]

    def straight(part: np.ndarray, lags: int) -> Model:
        return linear.linear_model(part, lags, window, centred)

    def curved(part: np.ndarray, orders: tuple[int, ...]) -> volterra.Volterra:
        return volterra.volterra_model(part, orders, alpha, volterra_window, centred)

    if order == "ks":
        order = _best(_ORDERS, straight, stretches)
    if volterra_orders == "ks":
        volterra_orders = _best(_VOLTERRA_ORDERS, lambda *given: curved(*given).model, stretches)
    order, orders = positive_integer(order, "order"), _checked_orders(volterra_orders)

    table, failed = np.full((len(names), grid.size), np.nan), np.zeros(grid.size, bool)
    rescaled = [np.empty(0)]
    for part in stretches:
        model = straight(part, order)
        expansion = curved(part, orders) if features == "all" else None
        rescaled.append(model.rescaled())
        low, high = grid.searchsorted(part[0]), grid.searchsorted(part[-1], "right")
        for start in range(low, high, _STEPS_AT_ONCE):
            early, stop = max(start - _LEAD, low), min(start + _STEPS_AT_ONCE, high)
            for fits, columns in _features(model, expansion, grid[early:stop], bands, features):
                own = early + fits.steps >= start
                failed[early + fits.steps[own]] |= fits.failed[own]
                for name, values in columns.items():
                    table[names.index(name), early + fits.steps[own]] = values[own]
    if np.isnan(table[0]).all():
        advice = "" if centred else f" after the first {window:g} s; try centred=True"
        raise ValueError(f"too short: no window has {2 * order + 2} intervals to fit{advice}")
    frame = pd.DataFrame(table.T, pd.Index(grid, name="time", copy=False), names, copy=False)
    return PointProcessFit(frame, grid[failed], np.concatenate(rescaled), order, orders)


def _features(
    model: Model,
    expansion: volterra.Volterra | None,
    times: np.ndarray,
    bands: linear.Bands,
    wanted: str,
) -> Iterator[tuple[Fits, dict[str, np.ndarray]]]:
    fits = model.fit(times)
    yield fits, linear.moments(fits)
    if wanted != "moments":
        yield fits, linear.spectral_features(model, fits, bands)
    if expansion:
        fits = expansion.model.fit(times)
        yield fits, volterra.nonlinear_features(expansion, fits, bands)


def ks_distance(quantiles: np.ndarray) -> float:
    if quantiles.size == 0:
        return np.nan
    off = np.sort(quantiles) - (np.arange(quantiles.size) + 0.5) / quantiles.size
    return float(np.abs(off).max() + 0.5 / quantiles.size)


def _best(candidates: Sequence[Any], build: Callable[..., Model], parts: list[np.ndarray]) -> Any:
    distances = [
        ks_distance(np.concatenate([[], *(build(part, one).rescaled() for part in parts)]))
        for one in candidates
    ]
    return candidates[int(np.argmin(np.nan_to_num(distances, nan=2)))]


def _checked_orders(orders: Any) -> tuple[int, ...]:
    whole = not isinstance(orders, str) and all(isinstance(k, int) and k >= 0 for k in orders)
    if not (whole and 1 <= len(orders) <= 3 and list(orders) == sorted(orders, reverse=True)):
        raise ValueError(f'volterra_orders must be "ks", or p >= q >= r >= 0, not {orders!r}')
    return tuple(orders)
