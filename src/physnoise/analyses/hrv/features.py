"""Standard HRV measures over the whole recording, and its pulse arrival time."""

from typing import Any

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.hrv import STANDARD_SET
from physnoise.analyses.jobs import RecordingJob
from physnoise.measures.heartbeat import checked_bands
from physnoise.measures.hrv.standard import HRV, standard_measures
from physnoise.signals.heart import Heart
from physnoise.signals.segments import best_segment, doubtful_intervals


def analyse(job: RecordingJob) -> list[Feature]:
    return hrv_features(job.heart(), job.settings)


def _measured(heart: Heart, settings: dict[str, Any]) -> HRV:
    if heart.beats is None:
        raise ValueError(heart.problem)
    ends, usable = heart.beats.times[1:], ~doubtful_intervals(heart.beats)
    if "beats" in settings:
        usable &= np.isin(ends, best_segment(heart.beats, settings["beats"]).times)
    return standard_measures(
        ends[usable],
        heart.beats.steps[usable],
        np.diff(np.flatnonzero(usable)) == 1,
        checked_bands(settings.get("bands", {})),
        settings["lambda"] if settings.get("detrend") else None,
    )


def hrv_features(heart: Heart, settings: dict[str, Any] | None = None) -> list[Feature]:
    try:
        found = _measured(heart, settings or {})
    except ValueError as error:
        return [Feature("RR", m.name, unit=m.unit, note=str(error)) for m in STANDARD_SET]
    features = [
        Feature("RR", m.name, getattr(found, m.name), m.unit, found.missing.get(m.name, ""))
        for m in STANDARD_SET
    ]
    features.append(Feature("RR", "hrv_intervals", found.n, "intervals"))
    if heart.arrival is not None and heart.arrival.values.size:
        timed = heart.arrival.values[np.isfinite(heart.arrival.values)]
        share = 100 * timed.size / heart.arrival.values.size
        median, note = (np.median(timed), "") if timed.size else (np.nan, "no pulse was found")
        features += [
            Feature("PAT", "pat_median", median, "s", note),
            Feature("PAT", "pulses_found", share, "% of beats"),
        ]
    return features
