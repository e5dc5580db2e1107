"""Repair extra, missed and misplaced beats with a point-process model."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from physnoise.measures.checks import finite_series
from physnoise.measures.heartbeat import GAP
from physnoise.recording import Beats, runs
from physnoise.signals import citi

_OUTLIER_DEVIATIONS = 7
_SMALLEST_DEVIATION = 0.004  # seconds


@dataclass(frozen=True)
class Change:
    kind: str
    before: float  # the beat's time; NaN if it was inserted
    after: float  # NaN if it was deleted; equal to `before` if it was only flagged


@dataclass(frozen=True)
class Correction:
    times: np.ndarray
    labels: np.ndarray  # one per beat of `times`, from citi.LABELS
    origin: np.ndarray  # each beat's index in the input, or -1 if inserted
    changes: list[Change]
    untested: np.ndarray  # (start, stop) of the spans that were not examined, in seconds


def correct_beats(
    times: ArrayLike, *, gaps: ArrayLike | None = None, quantum: float | None = None
) -> Correction:
    """The correction of Citi, Brown and Barbieri (2012, doi:10.1109/TBME.2012.2211356).

    At each beat, an inverse-Gaussian model whose mean is linear in the last five intervals is
    fitted to the minute before. The beat is moved, deleted, preceded by a new one or flagged as
    `resetting` if that raises the likelihood of the next three intervals by a fixed margin.
    The beat after a deleted one is labelled `extra`, an inserted one `missed`.

    `times` are in seconds. Intervals over 3 s, and those marked in `gaps`, split the series. In the
    first minute of each part beats are only flagged, as `outlier`, and its last three are not
    tested. With `quantum`, new times are rounded to that grid.
    """
    raw = finite_series(times, 0, "times")
    steps = np.diff(raw)
    if (backwards := np.flatnonzero(steps <= 0)).size:
        raise ValueError(f"times must increase, but do not at index {backwards[0] + 1}")
    if steps.size > 1 and np.median(steps) > 10 * GAP:
        raise ValueError(f"times must be in seconds, but their median step is {np.median(steps):g}")
    breaks = steps > GAP
    if gaps is not None:
        if np.shape(gaps) != steps.shape:
            raise ValueError("gaps must have one entry for each interval")
        breaks |= np.asarray(gaps, bool)
    if raw.size == 0:
        return Correction(raw, np.array([], str), np.array([], int), [], np.empty((0, 2)))

    parts = []
    finest = max(0.001, (quantum or 0) / 2)
    for indices in np.split(np.arange(raw.size), np.flatnonzero(breaks) + 1):
        new, codes, origin, examined = citi.correct_stretch(
            raw[indices], _start_up_outliers(raw[indices]), finest
        )
        parts.append((new, codes, np.where(origin < 0, -1, origin + indices[0]), examined))
    new, codes, origin, examined = map(np.concatenate, zip(*parts, strict=True))
    if quantum:
        for k in np.flatnonzero(np.isin(codes, [citi.MISPLACED, citi.TWO_MISPLACED, citi.MISSED])):
            new[k] = new[k - 1] + quantum * max(1, round((new[k] - new[k - 1]) / quantum))
    labels = np.array(citi.LABELS)[codes]
    changes = [
        Change("extra", raw[origin[k] - 1], np.nan)
        if codes[k] == citi.EXTRA
        else Change(str(labels[k]), raw[origin[k]] if origin[k] >= 0 else np.nan, new[k])
        for k in np.flatnonzero(codes)
    ]
    return Correction(new, labels, origin, changes, new[runs(~examined) - np.array([0, 1])])


def corrected(beats: Beats, correction: Correction) -> Beats:
    """`beats` after `correction`. A repaired beat counts as normal, a flagged one does not."""
    source = np.maximum.accumulate(correction.origin)
    placed = np.isin(correction.labels, ["misplaced", "two_misplaced", "missed"])
    flagged = np.isin(correction.labels, ["resetting", "outlier"])
    return Beats(
        correction.times,
        beats.gaps[source[:-1]],
        (beats.normal[source] | placed) & ~flagged,
        beats.fibrillation[source],
        beats.quantum,
        repaired=placed | (correction.labels == "extra"),
    )


def _start_up_outliers(times: np.ndarray) -> np.ndarray:
    outliers = np.zeros(times.size, bool)
    steps = np.diff(times[times - times[0] <= citi.WINDOW])
    if steps.size:
        deviations = np.abs(steps - np.median(steps))
        limit = _OUTLIER_DEVIATIONS * max(np.median(deviations), _SMALLEST_DEVIATION)
        outliers[1 : steps.size + 1] = deviations > limit
    return outliers
