"""Standard HRV measures over the whole recording, and its pulse arrival time."""

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.jobs import RecordingJob
from physnoise.measures.heartbeat import HRV_UNITS
from physnoise.measures.hrv import SHORTEST, band_powers, rmssd
from physnoise.signals.heart import Heart
from physnoise.signals.segments import doubtful_intervals

_FEWEST_INTERVALS = 10


def analyse(job: RecordingJob) -> list[Feature]:
    return hrv_features(job.heart())


def hrv_features(heart: Heart) -> list[Feature]:
    beats = heart.beats
    usable = np.empty(0, int) if beats is None else np.flatnonzero(~doubtful_intervals(beats))
    if beats is None or usable.size < _FEWEST_INTERVALS:
        reason = heart.problem or f"only {usable.size} usable intervals"
        return [Feature("RR", name, unit=unit, note=reason) for name, unit in HRV_UNITS.items()]
    intervals = beats.steps[usable]
    values = {
        "mean_rr": intervals.mean(),
        "sdnn": np.std(intervals - intervals[0], ddof=1),
        "rmssd": rmssd(intervals, np.diff(usable) == 1),
        **band_powers(beats.times[1:][usable], intervals),
    }
    needs = {band: f"needs {seconds:g} s without a gap" for band, seconds in SHORTEST.items()}
    needs["rmssd"] = "no two usable intervals are adjacent"
    features = [
        Feature("RR", name, value, HRV_UNITS[name], needs[name] if np.isnan(value) else "")
        for name, value in values.items()
    ]
    if heart.arrival is not None:
        found = heart.arrival.values[np.isfinite(heart.arrival.values)]
        share = 100 * found.size / heart.arrival.values.size
        median, note = (np.median(found), "") if found.size else (np.nan, "no pulse was found")
        features += [
            Feature("PAT", "pat_median", median, "s", note),
            Feature("PAT", "pulses_found", share, "% of beats"),
        ]
    return features
