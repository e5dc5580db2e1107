"""Whether each recording was used, and what was lost or changed in it."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from physnoise.measures.heartbeat import PULSE
from physnoise.recording import Event, runs
from physnoise.signals.cleaning import Cleaned
from physnoise.signals.segments import doubtful_intervals

if TYPE_CHECKING:
    from physnoise.analyses.analysis import Feature

QUALITY_COLUMNS = [
    *("status", "reason", "flag", "beats", "heart_rate_bpm", "beats_corrected", "beats_flagged"),
    *("intervals_dropped", "time_lost_s", "time_untested_s", "note"),
    *("beats_from", "edits", "fibrillation_percent", "missing"),
]


@dataclass(frozen=True)
class Reading:
    """What the study's tables need to know of a recording, without its waveforms."""

    excluded: str
    notes: list[str]
    time_missing: float
    checksums: list[dict[str, Any]]
    events: list[Event] = field(default_factory=list)
    start: float = 0.0
    stop: float = 0.0


def quality_row(
    reading: Reading, cleaned: Cleaned | None, features: list["Feature"], flag_above: float
) -> dict[str, Any]:
    """A recording counts as used when at least one measure was obtained from it."""
    measures = [feature for feature in features if feature.tested]
    reasons = dict.fromkeys(row.note for row in measures if np.isnan(row.value) and row.note)
    used = any(np.isfinite(row.value) for row in measures) or not (measures or reading.excluded)
    row: dict[str, Any] = dict.fromkeys(QUALITY_COLUMNS) | {
        "status": "used" if used else "excluded",
        "reason": "" if used else reading.excluded or "; ".join(reasons),
        "missing": "; ".join(reasons) if used else "",
        "time_lost_s": None if reading.excluded else reading.time_missing,
        "note": "; ".join(reading.notes),
    }
    if (
        cleaned is None
        or cleaned.raw is None
        or cleaned.heart.beats is None
        or not cleaned.raw.times.size
    ):
        return row
    beats, count = cleaned.heart.beats, cleaned.raw.times.size
    flagged = sum(before == after for _, before, after in cleaned.changes)
    dropped = int(np.sum(doubtful_intervals(beats) & ~beats.gaps))
    shares = {"beats corrected or flagged": len(cleaned.changes), "intervals dropped": dropped}
    flags = [
        f"{n / count:.1%} of {what}" for what, n in shares.items() if 100 * n > flag_above * count
    ]
    if beats.irregular is not None:
        flags.append(f"fibrillation recognised in {beats.irregular.mean():.0%} of the beats")
    return row | {
        "beats_from": PULSE if beats.from_pulse else "ECG" if cleaned.heart.waveform else "file",
        "edits": len(cleaned.heart.edits),
        "fibrillation_percent": 100 * beats.fibrillating.mean(),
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


def correction_rows(cleaned: Cleaned) -> list[tuple[str, float, float]]:
    """For corrections.tsv: a person's edits, the correction's changes, and what it left alone."""
    by_hand = [
        (
            f"edit_{edit.action}",
            np.nan if edit.action == "add" else edit.time,
            np.nan if edit.action == "delete" else edit.until or edit.time,
        )
        for edit in cleaned.heart.edits
    ]
    spans = [("untested", start, stop) for start, stop in cleaned.untested]
    if cleaned.raw is not None and cleaned.raw.irregular is not None:
        episodes = cleaned.raw.times[runs(cleaned.raw.irregular) - np.array([0, 1])]
        spans += [("fibrillation", start, stop) for start, stop in episodes]
    return [*by_hand, *cleaned.changes, *spans]
