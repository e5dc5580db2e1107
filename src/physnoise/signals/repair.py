"""What to do about each doubtful beat: delete it, move it, add one, or only flag it."""

import numpy as np

from physnoise.recording import runs
from physnoise.signals.ectopy import Verdict, find_early_beats

Repaired = tuple[np.ndarray, np.ndarray, np.ndarray]  # times, labels, and indices in the input


def repair(times: np.ndarray, examined: np.ndarray) -> Repaired:
    """`examined` marks the intervals to judge. They are judged as one series, closed up."""
    ends = np.flatnonzero(examined) + 1
    w = times[ends] - times[ends - 1]
    verdict = find_early_beats(w)
    joined = np.append(np.diff(ends) == 1, False)  # whether the next interval follows at once
    usual, early = np.sqrt(verdict.before * verdict.after), verdict.early.copy()
    leeway = np.clip(3 * verdict.scatter, 0.12, 0.25)
    new, labels = times.copy(), np.full(times.size, "normal", "U13")

    extra = _extra(w, usual, leeway, early, joined)
    early[extra], early[extra + 1] = False, False
    labels[ends[extra + 1]] = "extra"

    for first, stop in runs(early):
        labels[ends[first:stop]] = "resetting" if stop - first == 1 else "ectopic"
        # Where ectopic beats crowd, moving them would make up much of the series.
        if early[max(first - 2, 0) : first].any() or early[stop : stop + 2].any():
            labels[ends[first:stop]] = "ectopic"
        elif moved := _misplaced(w, first, stop, usual[first], leeway[first], joined):
            labels[ends[first:stop]] = "normal"
            labels[ends[moved]] = "misplaced" if len(moved) == 1 else "two_misplaced"
            span = times[ends[moved[0]] - 1], times[ends[moved[-1]] + 1]
            new[ends[moved]] = _spaced(*span, len(moved), verdict, first)

    around = np.sqrt(verdict.before * np.append(verdict.after[0], verdict.after[:-1]))
    doubled = np.abs(np.log(w / (2 * around))) < np.minimum(leeway, 0.17)
    untouched = (labels[ends] == "normal") & (labels[ends - 1] == "normal")
    no_pause = np.append(True, w[:-1] > 0.85 * around[1:])
    missed = np.flatnonzero(doubled & untouched & no_pause).tolist()
    added = [_spaced(new[ends[k] - 1], new[ends[k]], 1, verdict, k)[0] for k in missed]
    origin = np.insert(np.arange(times.size), ends[missed], -1)
    stays = ~np.isin(origin, ends[extra])
    new, labels = np.insert(new, ends[missed], added), np.insert(labels, ends[missed], "missed")
    return new[stays], labels[stays], origin[stays]


def _extra(
    w: np.ndarray, usual: np.ndarray, leeway: np.ndarray, early: np.ndarray, joined: np.ndarray
) -> np.ndarray:
    """The intervals that make one normal interval with the next, amid undisturbed ones."""
    following, beyond = np.append(w[1:], np.inf), np.append(w[2:], usual[-2:])
    flags = np.pad(early, (1, 2))
    suspect = (flags[1:-2] | flags[2:-1]) & ~flags[:-3] & ~flags[3:] & joined
    misfit = np.abs(np.log((w + following) / usual))
    fits = suspect & (misfit < leeway) & (beyond < (1 + 2 * leeway) * usual)
    fits &= misfit < np.abs(np.log(np.maximum(w, following) / usual)) + leeway / 4
    misfit = np.pad(np.where(fits, misfit, np.inf), 1, constant_values=np.inf)
    return np.flatnonzero((misfit[1:-1] < misfit[:-2]) & (misfit[1:-1] <= misfit[2:]))


def _misplaced(
    w: np.ndarray, first: int, stop: int, usual: float, leeway: float, joined: np.ndarray
) -> list[int]:
    """The intervals whose last beat is out of place, while the rhythm around it went on."""
    count = stop - first
    if count <= 2 and joined[first:stop].all():
        misfit = abs(w[first : stop + 1].sum() / usual - (count + 1))
        if misfit < min(abs(w[stop] / usual - 1), (count + 1) * leeway):
            return list(range(first, stop))
    # A late beat shows as a long interval before the short one.
    if count == 1 and first and joined[first - 1] and w[first - 1] > (1 + leeway) * usual:
        misfit = abs((w[first - 1] + w[first]) / usual - 2)
        return [first - 1] if misfit < leeway else []
    return []


def _spaced(start: float, stop: float, count: int, verdict: Verdict, k: int) -> np.ndarray:
    """Times between two beats, at intervals that glide from the one before to the one after."""
    intervals = np.linspace(verdict.before[k], verdict.after[k], count + 3)[1:-1]
    return start + (stop - start) * (intervals.cumsum() / intervals.sum())[:-1]
