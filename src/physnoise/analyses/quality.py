"""Whether each recording was used, and what was lost of it."""

from typing import Any

import numpy as np

from physnoise.analyses.features import Feature
from physnoise.recording import Recording


def quality_row(recording: Recording, features: list[Feature]) -> dict[str, Any]:
    """A recording counts as used when at least one measure was obtained from it."""
    measures = [feature for feature in features if feature.tested]
    reasons = dict.fromkeys(row.note for row in measures if np.isnan(row.value) and row.note)
    used = any(np.isfinite(row.value) for row in measures) or not (measures or recording.excluded)
    beats = recording.beats
    missing = [np.isnan(channel.samples).sum() / channel.fs for channel in recording.channels]
    return {
        "status": "used" if used else "excluded",
        "reason": recording.excluded or "; ".join(reasons),
        "beats": None if beats is None else beats.times.size,
        "time_lost_s": max(missing, default=None) if beats is None else beats.time_lost,
        "note": "; ".join(recording.notes),
    }
