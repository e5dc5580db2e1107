"""Noise in the heartbeats and EEG of one recording, and its surrogate tests."""

import warnings
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from physnoise.analyses.features import Feature
from physnoise.logs import with_progress
from physnoise.measures.noise.estimate import METHODS, estimate_noise
from physnoise.recording import Recording
from physnoise.seeds import generator
from physnoise.signals.eeg import central_stretch, without_extremes
from physnoise.signals.heart import Heart
from physnoise.signals.segments import eligible_segments
from physnoise.stats.surrogates import KINDS, surrogate_test

_SCALES = ("", "_range", "_sd")
MEASURES = [f"sigma_{method}{scale}" for method in METHODS for scale in _SCALES]


@dataclass(frozen=True)
class Series:
    """What the estimator is given for one channel, or why there is nothing to give."""

    channel: str
    unit: str
    values: np.ndarray = field(default_factory=lambda: np.empty(0))
    problem: str = ""
    note: str = ""
    quantum: float | None = None
    facts: list[Feature] = field(default_factory=list)
    others: list[np.ndarray] = field(default_factory=list)  # further eligible segments


def heart_series(heart: Heart, settings: dict[str, Any]) -> list[Series]:
    if heart.beats is None:
        return [Series("RR", "s", problem=heart.problem)]
    try:
        segment, *others = eligible_segments(
            heart.beats, settings["beats"], settings["allow_shorter"]
        )
    except ValueError as error:
        return [Series("RR", "s", problem=str(error))]
    size = segment.intervals.size
    facts = [
        Feature("RR", "segment_start", segment.times[0] - segment.intervals[0], "s", tested=False),
        Feature("RR", "segment_doubtful", segment.doubtful, "intervals", tested=False),
        Feature("RR", "segment_fibrillation", 100 * segment.fibrillation, "%", tested=False),
    ]
    note = f"only {size} of {settings['beats']} intervals" if size < settings["beats"] else ""
    rest = [other.intervals for other in others if settings["every_segment"]]
    return [Series("RR", "s", segment.intervals, "", note, heart.beats.quantum, facts, rest)]


def eeg_series(recording: Recording, settings: dict[str, Any]) -> list[Series]:
    series = []
    for channel in recording.of_kind("eeg"):
        scale = {"V": 1e6, "mV": 1e3, "uV": 1.0, "µV": 1.0}.get(channel.unit)
        unit = "µV" if scale else channel.unit
        try:
            samples = central_stretch(channel, settings["seconds"]) * (scale or 1.0)
        except ValueError as error:
            series.append(Series(channel.name, unit, problem=str(error)))
            continue
        short = samples.size < round(settings["seconds"] * channel.fs)
        note = f"only {samples.size / channel.fs:g} of {settings['seconds']:g} s" if short else ""
        values = without_extremes(samples, settings["percentile"])
        series.append(Series(channel.name, unit, values, note=note))
    reason = recording.excluded or "the recording has no EEG channel"
    return series or [Series("EEG", "µV", problem=reason)]


def noise_features(series: Series, options: dict[str, Any]) -> list[Feature]:
    """Sigma, and sigma as a share of range and SD, by each estimator.

    `options` are keywords of `estimate_noise`.
    """
    features = []
    for method in METHODS:
        values, note = [np.nan] * 5, series.problem
        if not series.problem:
            try:
                with warnings.catch_warnings(record=True) as caught:
                    warnings.simplefilter("always")
                    noise = estimate_noise(
                        series.values, method=method, quantum=series.quantum, **options
                    )
                values = [noise.sigma, 100 * noise.sigma_over_range, 100 * noise.sigma_over_sd]
                values += [noise.low, noise.high]
                notes = [series.note, *(str(warning.message) for warning in caught)]
                note = "; ".join(filter(None, [*notes, "" if noise.sd else "no variability"]))
            except ValueError as error:
                note = str(error)
        units = dict(zip(_SCALES, (series.unit, "% of range", "% of SD"), strict=True))
        if method == "calibrated":
            units |= {"_low": series.unit, "_high": series.unit}
        features += [
            Feature(series.channel, f"sigma_{method}{end}", value, unit, note, end in _SCALES)
            for (end, unit), value in zip(units.items(), values, strict=False)
        ]
    if not series.problem:
        size = series.values.size
        features.append(Feature(series.channel, "noise_samples", size, "samples", tested=False))
    return features + series.facts


def segment_features(series: Series, options: dict[str, Any]) -> list[Feature]:
    """The compared measures of each further segment."""
    found = [noise_features(replace(series, values=other), options) for other in series.others]
    return [feature for features in found for feature in features if feature.tested]


def surrogate_features(
    series: Series,
    observed: list[Feature],
    options: dict[str, Any],
    settings: dict[str, Any],
    seed: tuple[int, str],
) -> list[Feature]:
    """Test the sigmas in `observed` against surrogates of the series, if it is among the chosen."""
    sigma = {row.measure: row.value for row in observed if row.channel == series.channel}
    methods = [method for method in METHODS if np.isfinite(sigma[f"sigma_{method}"])]
    if not methods or not any(fnmatchcase(series.channel, p) for p in settings["channels"]):
        return []
    features = []
    for kind in settings["kinds"]:
        rng = generator(*seed, series.channel, kind)
        null = np.empty((settings["count"], len(methods)))
        for row in with_progress(null, f"{series.channel}, {kind}"):
            surrogate = KINDS[kind](series.values, rng)
            row[:] = [
                estimate_noise(surrogate, method=method, quantum=series.quantum, **options).sigma
                for method in methods
            ]
        for method, values in zip(methods, null.T, strict=True):
            test = surrogate_test(sigma[f"sigma_{method}"], values)
            results = {
                "low": (test.low, series.unit),
                "median": (test.median, series.unit),
                "high": (test.high, series.unit),
                "significant": (float(test.significant), ""),
                "p": (test.p, ""),
            }
            note = f"{settings['count']} surrogates"
            features += [
                Feature(series.channel, f"{kind}_{method}_{name}", value, unit, note, tested=False)
                for name, (value, unit) in results.items()
            ]
    return features
