"""Whether each recording was used, and what was lost or changed in it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from physnoise.signals.cleaning import Cleaned
from physnoise.signals.segments import doubtful_intervals

if TYPE_CHECKING:
    from physnoise.analyses.analysis import Feature

QUALITY_COLUMNS = [
    *("status", "reason", "flag", "beats", "heart_rate_bpm", "beats_corrected", "beats_flagged"),
    *("intervals_dropped", "time_lost_s", "time_untested_s", "note"),
]


@dataclass(frozen=True)
class Reading:
    """What the study's tables need to know of a recording, without its waveforms."""

    excluded: str
    notes: list[str]
    time_missing: float
    checksums: list[dict[str, Any]]


def quality_row(
    reading: Reading, cleaned: Cleaned | None, features: list["Feature"], flag_above: float
) -> dict[str, Any]:
    """A recording counts as used when at least one measure was obtained from it."""
    measures = [feature for feature in features if feature.tested]
    reasons = dict.fromkeys(row.note for row in measures if np.isnan(row.value) and row.note)
    used = any(np.isfinite(row.value) for row in measures) or not (measures or reading.excluded)
    row: dict[str, Any] = dict.fromkeys(QUALITY_COLUMNS) | {
        "status": "used" if used else "excluded",
        "reason": reading.excluded or "; ".join(reasons),
        "time_lost_s": None if reading.excluded else reading.time_missing,
        "note": "; ".join(reading.notes),
    }
    if cleaned is None or cleaned.raw is None or cleaned.heart.beats is None:
        return row
    beats, count = cleaned.heart.beats, cleaned.raw.times.size
    flagged = sum(before == after for _, before, after in cleaned.changes)
    dropped = int(np.sum(doubtful_intervals(beats) & ~beats.gaps))
    shares = {"beats corrected or flagged": len(cleaned.changes), "intervals dropped": dropped}
    flags = [
        f"{n / count:.1%} of {what}" for what, n in shares.items() if 100 * n > flag_above * count
    ]
    return row | {
        "flag": "; ".join(flags),
        "beats": count,
        "heart_rate_bpm": 60 / beats.intervals.mean() if beats.intervals.size else None,
        "beats_corrected": len(cleaned.changes) - flagged,
        "beats_flagged": flagged,
        "intervals_dropped": dropped,
        "time_lost_s": cleaned.heart.time_lost,
        "time_untested_s": None if cleaned.skipped else float(np.diff(cleaned.untested).sum()),
        "note": "; ".join(filter(None, [*reading.notes, *cleaned.heart.notes, cleaned.skipped])),
    }
