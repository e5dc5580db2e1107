"""The stage between beats and features: correct the beats, and keep a record of it."""

from dataclasses import dataclass, field, replace

import numpy as np

from physnoise.recording import Beats
from physnoise.signals.heart import Heart


@dataclass(frozen=True)
class Cleaned:
    heart: Heart  # with the corrected beats
    raw: Beats | None
    changes: list[tuple[str, float, float]] = field(default_factory=list)  # kind, before, after
    untested: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))
    skipped: str = ""  # why the correction did not run


def clean(heart: Heart, wanted: bool) -> Cleaned:
    if heart.beats is None:
        return Cleaned(heart, None, skipped="no beats")
    if heart.beats.fibrillation.any():
        return Cleaned(heart, heart.beats, skipped="not corrected: fibrillation")
    if not wanted:
        return Cleaned(heart, heart.beats, skipped="not corrected: switched off")
    from physnoise.signals.correction import correct_beats, corrected

    raw = heart.beats
    correction = correct_beats(raw.times, gaps=raw.gaps, quantum=raw.quantum)
    changes = [(change.kind, change.before, change.after) for change in correction.changes]
    return Cleaned(
        replace(heart, beats=corrected(raw, correction)), raw, changes, correction.untested
    )
