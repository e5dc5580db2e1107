"""Noise in the heartbeats and EEG of one recording, and its surrogate tests."""

import warnings
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.jobs import RecordingJob
from physnoise.measures.hrv.time_domain import rmssd
from physnoise.measures.noise.estimate import (
    METHODS,
    RELIABLE_LENGTH,
    NoiseEstimate,
    estimate_noise,
)
from physnoise.recording import Channel, Recording, runs
from physnoise.signals import eeg
from physnoise.signals.heart import Heart
from physnoise.signals.segments import Segment, eligible_segments

MOST_VALUES = 300_000  # the published estimator takes time with their square
_SCALES = ("", "_range", "_sd")
MEASURES = [f"sigma_{method}{scale}" for method in METHODS for scale in _SCALES]
_COMPANIONS = {"_low": "low", "_high": "high", "_robust": "robust_sigma", "_linear": "linear_sigma"}


@dataclass(frozen=True)
class Series:
    """What the estimators are given for one channel, or why there is nothing to give."""

    channel: str
    unit: str
    values: np.ndarray = field(default_factory=lambda: np.empty(0))
    problem: str = ""
    note: str = ""
    quantum: float | None = None
    facts: list[Feature] = field(default_factory=list)
    others: list[np.ndarray] = field(default_factory=list)  # further eligible segments
    breath: np.ndarray | None = None  # at the start of each interval
    standard: "Series | None" = None  # takes its place for the calibrated estimator

    def for_method(self, method: str) -> "Series":
        return self.standard if self.standard and method == "calibrated" else self

    def estimate(self, method: str, **options: Any) -> NoiseEstimate:
        """`options` are keywords of `estimate_noise`."""
        own = self.for_method(method)
        if own.problem:
            raise ValueError(own.problem)
        if own.values.size > MOST_VALUES:
            raise ValueError(
                f"over the limit of {MOST_VALUES:,} values; lower `beats` or `seconds`"
            )
        return estimate_noise(
            own.values, method=method, quantum=own.quantum, may_wrap=False, **options
        )


def of_heart(job: RecordingJob) -> list[Feature]:
    return _analyse(job, heart_series(job.heart(), job.settings))


def of_eeg(job: RecordingJob) -> list[Feature]:
    return _analyse(job, eeg_series(job.recording(), job.settings))


def _analyse(job: RecordingJob, all_series: list[Series]) -> list[Feature]:
    features, segments, options = [], [], options_of(job)
    for series in all_series:
        features += noise_features(series, options) + breathing_features(series, options)
        segments += segment_features(series, options)
        print(f"{series.channel}: {series.problem or 'done'}")
    job.save("series", [replace(series, others=[]) for series in all_series])
    job.save("segments", [row for row in features if row.measure in MEASURES] + segments)
    return features


def options_of(job: RecordingJob) -> dict[str, Any]:
    return {"m": job.settings["m"], "window": job.settings.get("window"), "threads": job.threads}


def heart_series(heart: Heart, settings: dict[str, Any]) -> list[Series]:
    if heart.beats is None:
        return [Series("RR", "s", problem=heart.problem)]
    try:
        segment, *others = eligible_segments(
            heart.beats, settings["beats"], settings["allow_shorter"]
        )
    except ValueError as error:
        return [Series("RR", "s", problem=str(error))]
    size, successive = segment.intervals.size, rmssd(segment.intervals, _adjacent(segment))
    facts = [
        Feature("RR", "segment_start", segment.times[0] - segment.intervals[0], "s"),
        Feature("RR", "segment_stop", segment.times[-1], "s"),
        Feature("RR", "segment_doubtful", segment.doubtful, "intervals"),
        Feature("RR", "segment_fibrillation", 100 * segment.fibrillation, "%"),
        Feature("RR", "segment_mean", segment.intervals.mean(), "s"),
        Feature(
            "RR", "segment_central_range", np.ptp(np.percentile(segment.intervals, [1, 99])), "s"
        ),
        Feature("RR", "segment_rmssd", successive, "s"),
    ]
    note = f"only {size} of {settings['beats']} intervals" if size < settings["beats"] else ""
    rest = [other.intervals for other in others if settings["every_segment"]]
    breath = None
    if heart.breath is not None:
        # Read at an interval's end, a regular breath would give its length away like a clock.
        breath = np.interp(
            segment.times - segment.intervals, heart.breath.times, heart.breath.values
        )
    return [
        Series("RR", "s", segment.intervals, "", note, heart.beats.quantum, facts, rest, breath)
    ]


def _adjacent(segment: Segment) -> np.ndarray:
    return np.abs(np.diff(segment.times) - segment.intervals[1:]) < 1e-6


def eeg_series(recording: Recording, settings: dict[str, Any]) -> list[Series]:
    series = [_of_channel(channel, settings) for channel in recording.of_kind("eeg")]
    reason = recording.excluded or "the recording has no EEG channel"
    return series or [Series("EEG", "µV", problem=reason)]


def _of_channel(channel: Channel, settings: dict[str, Any]) -> Series:
    unit, scale = ("µV", 1e6) if channel.unit == "V" else (channel.unit, 1.0)
    empty = Series(channel.name, unit)
    try:
        samples = eeg.central_stretch(channel, settings["seconds"]) * scale
    except ValueError as error:
        return replace(empty, problem=str(error))
    short = samples.size < round(settings["seconds"] * channel.fs)
    note = f"only {samples.size / channel.fs:g} of {settings['seconds']:g} s" if short else ""
    try:
        # Not trimmed: closing up over dropped samples would leave jumps that count as noise.
        values = eeg.at_standard_rate(samples, channel.fs)
        cut = f"low-passed below {eeg.STANDARD_BAND[1]:g} Hz, so sigma reads low"
        notes = _joined(note, cut if eeg.lacks_top_of_band(values) else "")
        standard = replace(empty, values=values, note=notes)
    except ValueError as error:
        standard = replace(empty, problem=str(error))
    trimmed = eeg.without_extremes(samples, settings["percentile"])
    return replace(empty, values=trimmed, note=note, standard=standard)


def noise_features(series: Series, options: dict[str, Any]) -> list[Feature]:
    """Sigma, and sigma as a share of range and SD, by each estimator.

    `options` are keywords of `estimate_noise`.
    """
    features = []
    for method in METHODS:
        noise, note = noted(series, method, options)
        values = {
            "": (noise.sigma, series.unit),
            "_range": (100 * noise.sigma_over_range, "% of range"),
            "_sd": (100 * noise.sigma_over_sd, "% of SD"),
        }
        if method == "calibrated":
            values |= {
                end: (getattr(noise, name), series.unit) for end, name in _COMPANIONS.items()
            }
        features += [
            Feature(series.channel, f"sigma_{method}{end}", value, unit, note)
            for end, (value, unit) in values.items()
        ]
    if not series.problem:
        size = series.values.size
        features.append(Feature(series.channel, "noise_samples", size, "samples"))
    return features + series.facts


def breathing_features(series: Series, options: dict[str, Any]) -> list[Feature]:
    """Noise with and without what breathing explains, on the longest stretch that has breathing."""
    if series.breath is None:
        return []
    stretches = runs(np.isfinite(series.breath))
    start, stop = max(stretches, key=lambda ends: ends[1] - ends[0], default=(0, 0))
    size, needed = stop - start, RELIABLE_LENGTH["calibrated"]
    own = replace(series, values=series.values[start:stop])
    if size < needed:
        own = replace(
            own, problem=f"only {size} intervals in a row have breathing; {needed} needed"
        )
    elif size < series.values.size:
        own = replace(own, note=f"on the {size} intervals in a row that have breathing")
    kept, _ = noted(own, "calibrated", options)
    removed, note = noted(own, "calibrated", options | {"given": series.breath[start:stop]})
    share = 100 * max(1 - (removed.sigma / kept.sigma) ** 2, 0.0) if kept.sigma else np.nan
    return [
        Feature(series.channel, "sigma_breathing_kept", kept.sigma, series.unit, note),
        Feature(series.channel, "sigma_breathing_removed", removed.sigma, series.unit, note),
        Feature(series.channel, "breathing_share", share, "% of noise variance", note),
    ]


def segment_features(series: Series, options: dict[str, Any]) -> list[Feature]:
    """The compared measures of each further segment."""
    found = [noise_features(replace(series, values=other), options) for other in series.others]
    return [feature for features in found for feature in features if feature.measure in MEASURES]


def noted(series: Series, method: str, options: dict[str, Any]) -> tuple[NoiseEstimate, str]:
    """The estimate and its warnings, or a missing one and the reason."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            noise = series.estimate(method, **options)
    except ValueError as error:
        return NoiseEstimate(np.nan, method, 0, 0, np.nan, np.nan), str(error)
    doubts = [str(warning.message) for warning in caught]
    return noise, _joined(
        series.for_method(method).note, *doubts, "" if noise.sd else "no variability"
    )


def _joined(*notes: str) -> str:
    return "; ".join(filter(None, notes))
