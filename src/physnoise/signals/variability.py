"""`physnoise.hrv`: the standard measures of intervals or of `Beats`."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from physnoise.measures.checks import finite_series, positive_number
from physnoise.measures.heartbeat import GAP, checked_bands
from physnoise.measures.hrv.standard import HRV, standard_measures
from physnoise.recording import Beats


def hrv(
    intervals: ArrayLike | Beats,
    *,
    detrend: bool = False,
    lambda_: float = 500.0,
    bands: Mapping[str, Sequence[float]] | None = None,
) -> HRV:
    """Standard heart rate variability (Task Force 1996, Circulation 93:1043), in s, s^2 and Hz.

    `intervals` are in seconds, and one over 3 s is a gap. Of `Beats`, the intervals between two
    normal beats count. Nothing is corrected, and no difference, template or box spans a gap.
    `detrend` removes the trend by smoothness priors, as Kubios does. `bands` replaces any of "vlf",
    "lf" and "hf" with (low, high). docs/hrv.md has each formula and minimum length; a measure that
    cannot be had is NaN, with its reason in `.missing`.
    """
    if not isinstance(detrend, bool | np.bool_):
        raise ValueError(
            f"detrend must be True or False, not {detrend!r}; lambda_ sets its strength"
        )
    if isinstance(intervals, Beats):
        steps, ends = intervals.steps, intervals.times[1:]
        usable = ~intervals.gaps & intervals.normal[1:] & intervals.normal[:-1]
    else:
        steps = finite_series(intervals, 1, "intervals")
        if steps.min() <= 0:
            raise ValueError(f"intervals must be positive, but index {steps.argmin()} is not")
        if np.median(steps) > GAP:
            raise ValueError(
                f"intervals must be in seconds, but their median is {np.median(steps):g}"
            )
        ends, usable = steps.cumsum(), steps <= GAP
    smoothing = positive_number(lambda_, "lambda_") if detrend else None
    adjacent = np.diff(np.flatnonzero(usable)) == 1
    return standard_measures(
        ends[usable], steps[usable], adjacent, checked_bands(bands or {}), smoothing
    )
