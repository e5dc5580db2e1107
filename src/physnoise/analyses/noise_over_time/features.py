"""Noise and standard HRV in sliding windows, and around events."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from physnoise.analyses.analysis import Feature
from physnoise.analyses.jobs import RecordingJob
from physnoise.measures.heartbeat import HRV_UNITS
from physnoise.measures.hrv.sliding import sliding_hrv, spans_around
from physnoise.measures.noise.track import track_noise
from physnoise.recording import Beats, Event
from physnoise.signals.heart import Heart
from physnoise.signals.segments import LONGEST_BRIDGED_GAP, doubtful_intervals

RATE = 2.0  # Hz, of the time courses around an event
PHASES = ("before", "after")


@dataclass(frozen=True)
class Trial:
    event: str
    onset: float
    courses: dict[str, np.ndarray]  # at `trial_times`; NaN where there is no window


@dataclass(frozen=True)
class Track:
    times: np.ndarray = field(default_factory=lambda: np.empty(0))  # of each window's last beat
    values: dict[str, np.ndarray] = field(default_factory=dict)
    trials: list[Trial] = field(default_factory=list)
    problem: str = ""


def analyse(job: RecordingJob) -> list[Feature]:
    track = track_heart(job.heart(), job.settings)
    print(track.problem or f"{track.times.size} windows, {len(track.trials)} trials")
    job.save_table(pd.DataFrame({"time_s": track.times, **track.values}))
    job.save("track", track)
    return track_features(track, job.settings)


def units(estimators: list[str]) -> dict[str, str]:
    noise = {f"sigma_{e}{end}": u for e in estimators for end, u in (("", "s"), ("_sd", "% of SD"))}
    return noise | HRV_UNITS


def trial_times(settings: dict[str, Any]) -> np.ndarray:
    return np.arange(-round(settings["before"] * RATE), round(settings["after"] * RATE) + 1) / RATE


def phase_masks(settings: dict[str, Any]) -> dict[str, np.ndarray]:
    """The seconds just before the onset, and the last ones of the trial."""
    times, length = trial_times(settings), settings["compare"]
    return {"before": (times >= -length) & (times <= 0), "after": times >= times[-1] - length}


def find_onsets(events: list[Event], patterns: dict[str, str], length: float) -> list[Event]:
    """Events under their names. One within `length` of the last of its name is a repeated note."""
    onsets: list[Event] = []
    for event in sorted(events, key=lambda event: event.time):
        for name, pattern in patterns.items():
            recent = any(o.label == name and event.time - o.time < length for o in onsets)
            if re.search(pattern, event.label, re.IGNORECASE) and not recent:
                onsets.append(Event(event.time, name))
    return onsets


def track_heart(heart: Heart, settings: dict[str, Any]) -> Track:
    if heart.beats is None:
        return Track(problem=heart.problem)
    beats, window = heart.beats, settings["window"]
    usable = np.flatnonzero(
        ~(doubtful_intervals(beats) if settings["drop_doubtful"] else beats.gaps)
    )
    if usable.size < window:
        return Track(problem=f"only {usable.size} usable intervals for a window of {window}")
    ends, intervals = beats.times[1:][usable], beats.steps[usable]
    last, values = _in_windows(beats, usable, settings)
    times, grid = ends[last], trial_times(settings)
    reach = LONGEST_BRIDGED_GAP + 2 * settings["step"]
    trials = []
    for onset in find_onsets(heart.events, settings["events"], settings["after"]):
        courses = {name: _at(onset.time + grid, times, v, reach) for name, v in values.items()}
        courses["rr"] = _at(onset.time + grid, ends, intervals, LONGEST_BRIDGED_GAP)
        trials.append(Trial(onset.label, onset.time, courses))
    return Track(times, values, trials)


def track_features(track: Track, settings: dict[str, Any]) -> list[Feature]:
    """Medians over time; and for each event, over its trials before and after."""
    features, masks = [], phase_masks(settings)
    for name, unit in units(settings["estimators"]).items():
        value = _median(track.values.get(name, []))
        note = track.problem or ("no window has a value" if np.isnan(value) else "")
        features.append(Feature("RR", f"sliding_{name}", value, unit, note))
        for event in settings["events"]:
            courses = [trial.courses[name] for trial in track.trials if trial.event == event]
            pairs = np.reshape([[_median(c[masks[p]]) for p in PHASES] for c in courses], (-1, 2))
            whole = pairs[np.isfinite(pairs).all(axis=1)]
            note = f"{len(whole)} of {len(pairs)} trials" if courses else f"no '{event}' event"
            features += [
                Feature(
                    event, f"sliding_{name}", _median(own), unit, track.problem or note, True, p
                )
                for p, own in zip(PHASES, whole.T, strict=True)
            ]
    return features


def _in_windows(
    beats: Beats, usable: np.ndarray, settings: dict[str, Any]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    ends, intervals, window = beats.times[1:][usable], beats.steps[usable], settings["window"]
    last, values = np.arange(window - 1, usable.size, settings["step"]), {}
    for method in settings["estimators"]:
        track = track_noise(
            intervals,
            window,
            settings["step"],
            settings["m"],
            method,
            beats.quantum,
            may_wrap=False,
        )
        values[f"sigma_{method}"] = track.sigma
        values[f"sigma_{method}_sd"] = 100 * track.sigma / np.where(track.sd > 0, track.sd, np.nan)
    values |= sliding_hrv(ends, intervals, np.diff(usable) == 1, last, window)
    gaps = np.cumsum(beats.steps > LONGEST_BRIDGED_GAP)[usable]
    broken = gaps[last] > gaps[last + 1 - window]
    return last, {name: np.where(broken, np.nan, value) for name, value in values.items()}


def _at(wanted: np.ndarray, times: np.ndarray, values: np.ndarray, reach: float) -> np.ndarray:
    """Linear interpolation, but not across more than `reach` seconds."""
    return np.where(spans_around(wanted, times) <= reach, np.interp(wanted, times, values), np.nan)


def _median(values: Any) -> float:
    finite = np.asarray(values)[np.isfinite(values)]
    return float(np.median(finite)) if finite.size else np.nan
