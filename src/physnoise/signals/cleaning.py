"""The stage between beats and features: correct the beats, and keep a record of it."""

from dataclasses import dataclass, field, replace

import numpy as np

from physnoise.recording import Beats
from physnoise.signals.fibrillation import fibrillating
from physnoise.signals.heart import Heart


@dataclass(frozen=True)
class Cleaned:
    heart: Heart  # with the corrected beats
    raw: Beats | None
    changes: list[tuple[str, float, float]] = field(default_factory=list)  # kind, before, after
    untested: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))
    skipped: str = ""  # why the correction did not run


def clean(heart: Heart, wanted: bool, method: str = "two-sided") -> Cleaned:
    if heart.beats is None:
        return Cleaned(heart, None, skipped="no beats")
    if heart.beats.fibrillation.any():
        return Cleaned(heart, heart.beats, skipped="not corrected: fibrillation")
    raw = _with_fibrillation_recognised(heart.beats)
    heart = replace(heart, beats=raw)
    shapes = [("shape", time, time) for time in raw.times[~raw.normal] if heart.waveform]
    if raw.fibrillating.mean() > 0.9:
        return Cleaned(heart, raw, shapes, skipped="not corrected: fibrillation")
    if not wanted:
        return Cleaned(heart, raw, shapes, skipped="not corrected: switched off")
    from physnoise.signals.correction import correct_beats, corrected, sparing

    # Citi's method would correct the episodes too, were they not gaps to it.
    gaps = raw.gaps | raw.fibrillating[1:] if method == "citi" else raw.gaps
    correction = correct_beats(raw.times, gaps=gaps, quantum=raw.quantum, method=method)
    if heart.edits:
        deleted = np.array([edit.time for edit in heart.edits if edit.action == "delete"])
        correction = sparing(correction, raw, deleted)
    changes = [(change.kind, change.before, change.after) for change in correction.changes]
    changed = {before for _, before, _ in changes}
    changes += [change for change in shapes if change[1] not in changed]
    changes.sort(key=lambda change: np.fmin(change[1], change[2]))
    heart = replace(heart, beats=corrected(raw, correction))
    return Cleaned(heart, raw, changes, correction.untested)


def _with_fibrillation_recognised(beats: Beats) -> Beats:
    if beats.times.size < 2:
        return beats
    irregular = np.zeros(beats.times.size, bool)
    irregular[1:][~beats.gaps] = fibrillating(beats.intervals)
    return replace(beats, irregular=irregular) if irregular.any() else beats
