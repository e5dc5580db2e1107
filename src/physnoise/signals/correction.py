"""Repair or flag extra, missed, misplaced and ectopic beats."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from physnoise.measures.checks import finite_series
from physnoise.measures.heartbeat import GAP
from physnoise.recording import Beats, runs
from physnoise.signals import citi
from physnoise.signals.ectopy import FEWEST_INTERVALS
from physnoise.signals.fibrillation import fibrillating
from physnoise.signals.repair import Repaired, repair

METHODS = ("two-sided", "citi")
PLACED = ("misplaced", "two_misplaced", "missed")
FLAGGED = ("resetting", "ectopic", "outlier")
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
    labels: np.ndarray  # one per beat of `times`, such as "normal"
    origin: np.ndarray  # each beat's index in the input, or -1 if inserted
    changes: list[Change]
    untested: np.ndarray  # (start, stop) of the spans that were not examined, in seconds
    fibrillation: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))  # of those


def correct_beats(
    times: ArrayLike,
    *,
    gaps: ArrayLike | None = None,
    quantum: float | None = None,
    method: str = "two-sided",
) -> Correction:
    """Delete extra beats, insert missed ones, move isolated early ones and flag the rest.

    `"two-sided"` compares each interval with the nearest normal ones before and after it. A beat is
    early if its drop in log interval, plus the pause after it, exceeds sqrt(0.17^2 + (2.7 s)^2),
    where s is the median change between normal intervals. It needs 8 intervals. Fibrillation is
    recognised, listed in `.fibrillation`, and left alone.

    `"citi"` is the method of Citi, Brown and Barbieri (2012, doi:10.1109/TBME.2012.2211356). An
    inverse-Gaussian model whose mean is linear in the last five intervals is fitted to the minute
    before each beat. A change must raise the likelihood of the next three intervals by a fixed
    margin. In the first minute after a gap beats are only flagged, as `outlier`.

    Moved beats are labelled `misplaced` or `two_misplaced`, an inserted one `missed`, and the one
    after a deleted beat `extra`. `resetting` and `ectopic` beats stay where they are.

    `times` are in seconds. Intervals over 3 s, and those marked in `gaps`, are never filled. With
    `quantum`, new times are rounded to that grid.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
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

    if method == "citi":
        (new, labels, origin), untested = _by_citi(raw, breaks, quantum)
        episodes = np.empty((0, 2))
    else:
        irregular = np.zeros(steps.size, bool)
        irregular[~breaks] = fibrillating(steps[~breaks])
        examined = ~breaks & ~irregular
        if examined.sum() >= FEWEST_INTERVALS:
            new, labels, origin = repair(raw, examined)
        else:
            new, labels, origin = raw.copy(), np.full(raw.size, "normal"), np.arange(raw.size)
            examined[:] = False
        untested, episodes = raw[runs(~examined & ~breaks)], raw[runs(irregular)]
    if quantum:
        for k in np.flatnonzero(np.isin(labels, PLACED)):
            new[k] = new[k - 1] + quantum * max(1, round((new[k] - new[k - 1]) / quantum))
    return Correction(new, labels, origin, _changes(raw, new, labels, origin), untested, episodes)


def sparing(correction: Correction, raw: Beats, deleted: np.ndarray) -> Correction:
    """Without the changes to beats that were kept by hand, or next to those `deleted` by hand."""
    new, labels, origin = correction.times.copy(), correction.labels.copy(), correction.origin
    kept = np.zeros(raw.times.size, bool) if raw.kept is None else raw.kept.copy()
    emptied = np.clip(np.searchsorted(raw.times, deleted), 1, raw.times.size - 1)
    kept[emptied], kept[emptied - 1] = True, True
    own = (origin >= 0) & kept[origin]
    pair = labels == "two_misplaced"  # half of such a move could leave the beats out of order
    own |= pair & np.convolve(own & pair, np.ones(3), "same").astype(bool)
    undone = own & (labels != "extra")
    new[undone], labels[undone] = raw.times[origin[undone]], "normal"
    back = np.setdiff1d(np.flatnonzero(kept), origin)
    places = np.searchsorted(new, raw.times[back])
    labels[places] = "normal"
    new, origin = np.insert(new, places, raw.times[back]), np.insert(origin, places, back)
    labels = np.insert(labels, places, "normal")
    stays = ~((origin < 0) & np.isin(np.roll(origin, -1), emptied))
    new, labels, origin = new[stays], labels[stays], origin[stays]
    changes = _changes(raw.times, new, labels, origin)
    return replace(correction, times=new, labels=labels, origin=origin, changes=changes)


def corrected(beats: Beats, correction: Correction) -> Beats:
    """`beats` after `correction`. A repaired beat counts as normal, a flagged one does not."""
    source = np.maximum.accumulate(correction.origin)
    placed, flagged = np.isin(correction.labels, PLACED), np.isin(correction.labels, FLAGGED)
    own = beats.take(source)
    return replace(
        own,
        times=correction.times,
        normal=(own.normal | placed) & ~flagged,
        repaired=placed | (correction.labels == "extra"),
    )


def _changes(
    raw: np.ndarray, new: np.ndarray, labels: np.ndarray, origin: np.ndarray
) -> list[Change]:
    return [
        Change("extra", raw[origin[k] - 1], np.nan)
        if labels[k] == "extra"
        else Change(str(labels[k]), raw[origin[k]] if origin[k] >= 0 else np.nan, new[k])
        for k in np.flatnonzero(labels != "normal")
    ]


def _by_citi(
    raw: np.ndarray, breaks: np.ndarray, quantum: float | None
) -> tuple[Repaired, np.ndarray]:
    """Also the spans that were not examined."""
    parts = []
    finest = max(0.001, (quantum or 0) / 2)
    for indices in np.split(np.arange(raw.size), np.flatnonzero(breaks) + 1):
        new, codes, origin, examined = citi.correct_stretch(
            raw[indices], _start_up_outliers(raw[indices]), finest
        )
        parts.append((new, codes, np.where(origin < 0, -1, origin + indices[0]), examined))
    new, codes, origin, examined = map(np.concatenate, zip(*parts, strict=True))
    return (new, np.array(citi.LABELS)[codes], origin), new[runs(~examined) - np.array([0, 1])]


def _start_up_outliers(times: np.ndarray) -> np.ndarray:
    outliers = np.zeros(times.size, bool)
    steps = np.diff(times[times - times[0] <= citi.WINDOW])
    if steps.size:
        deviations = np.abs(steps - np.median(steps))
        limit = _OUTLIER_DEVIATIONS * max(np.median(deviations), _SMALLEST_DEVIATION)
        outliers[1 : steps.size + 1] = deviations > limit
    return outliers
