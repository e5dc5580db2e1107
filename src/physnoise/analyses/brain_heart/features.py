"""One recording's brain and heart series at 4 Hz, and their multiscale features."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.jobs import RecordingJob
from physnoise.measures.leaders import FEATURES, LeaderWarning, leader_features
from physnoise.recording import Recording
from physnoise.signals.bands import SECONDS, band_courses
from physnoise.signals.heart import Heart

RATE = 4.0
BANDS = {"delta": (1.0, 4.0), "theta": (4.0, 8.0), "alpha": (8.0, 12.0), "beta": (12.0, 30.0)}
BANDS["gamma"] = (30.0, 70.0)
_MARGIN = 5.0  # seconds of EEG on each side, for the filters to settle
_MOST_MISSING = 0.5


def _empty() -> np.ndarray:
    return np.empty(0)


@dataclass(frozen=True)
class Multiscale:
    problem: str = ""
    channels: list[str] = field(default_factory=list)
    brain: np.ndarray = field(default_factory=_empty)  # [feature, band, channel, scale]
    heart: np.ndarray = field(default_factory=_empty)  # [feature, series, scale]
    times: np.ndarray = field(default_factory=_empty)
    band_series: np.ndarray = field(default_factory=_empty)  # of the first channel
    heart_series: np.ndarray = field(default_factory=_empty)
    rescaled: np.ndarray = field(default_factory=_empty)
    autocorrelation: np.ndarray = field(default_factory=_empty)


def analyse(job: RecordingJob) -> list[Feature]:
    seed = int(job.generator("ica").integers(2**31))
    features, multiscale = multiscale_features(job.recording(), job.heart(), job.settings, seed)
    print(multiscale.problem or features[-1].note or "done")
    job.save("multiscale", multiscale)
    return features


def multiscale_features(
    recording: Recording, heart: Heart, settings: dict[str, Any], seed: int
) -> tuple[list[Feature], Multiscale]:
    try:
        return _analyse(recording, heart, settings, seed)
    except ValueError as error:
        return [Feature("RR", "pp_muRR", unit="s", note=str(error))], Multiscale(str(error))


def _analyse(
    recording: Recording, heart: Heart, settings: dict[str, Any], seed: int
) -> tuple[list[Feature], Multiscale]:
    if heart.beats is None or not recording.of_kind("eeg"):
        raise ValueError(heart.problem or "the recording has no EEG channel")
    from physnoise.measures.point_process.fit import UNITS, fit_point_process
    from physnoise.signals.eeg_cleaning import clean_eeg

    model, first = settings["point_process"], recording.of_kind("eeg")[0].longest_part()
    centred, seconds = model["centred"], settings["seconds"]
    lead = 0 if centred else max(model["window"], model["volterra_window"]) + SECONDS
    spare = first.stop - first.start - lead - seconds
    if spare < -1 / first.fs:
        raise ValueError(
            f"lasts {first.stop - first.start:.0f} s, and {lead + seconds:g} s are needed"
        )
    start = np.round((first.start + lead + max(spare, 0) / 2) * RATE) / RATE
    times = start + np.arange(SECONDS / 2 * RATE, (seconds - SECONDS / 2) * RATE + 1) / RATE

    beats = heart.beats.between(start - lead, start + seconds)
    orders = {key: model[key] or "ks" for key in ("order", "volterra_orders")}
    fit = fit_point_process(beats.times, **(model | orders))
    heart_series = _filled(fit.features.reindex(times).to_numpy().T)
    if np.isnan(heart_series[0]).any():
        raise ValueError("gaps in the heartbeats leave under half of the window")

    part = recording.between(start - _MARGIN, start + seconds + _MARGIN)
    eeg = clean_eeg(
        part.of_kind("eeg"), settings["cleaning"], next(iter(part.of_kind("ecg")), None), seed
    )
    powers = [band_courses(x, eeg.fs, times - eeg.start, BANDS, hamming=True) for x in eeg.samples]
    band_series = _filled(np.stack(powers, axis=1))

    unit, note = f"{first.unit}²" if first.unit else "", "; ".join(eeg.notes)
    features = [
        Feature(
            channel,
            name,
            float(np.median(values)),
            unit,
            "" if np.isfinite(values[0]) else "too often undefined",
        )
        for channel, name, unit, values in [
            *(
                ("RR", f"pp_{n}", u, v)
                for (n, u), v in zip(UNITS.items(), heart_series, strict=True)
            ),
            *(
                ("EEG", f"power_{b}", unit, np.nanmean(v, axis=0))
                for b, v in zip(BANDS, band_series, strict=True)
            ),
        ]
    ]
    features += [
        Feature("RR", "pp_ks", fit.ks, "", f"95% bound {fit.ks_bound:.3f}"),
        Feature("RR", "pp_order", fit.order, "", f"Volterra {fit.volterra_orders}"),
        Feature("RR", "pp_failed", fit.failed.size, "steps"),
        Feature("EEG", "eeg_channels", len(eeg.names), "channels", note),
    ]
    leaders = _leaders(band_series, settings), _leaders(heart_series, settings)
    examples = times, band_series[:, 0], heart_series
    return features, Multiscale(
        "", eeg.names, *leaders, *examples, fit.rescaled, fit.autocorrelation
    )


def _filled(series: np.ndarray) -> np.ndarray:
    """With straight lines across missing values, which the leaders then leave out as flat."""
    filled, index = np.array(series, order="C"), np.arange(series.shape[-1])
    for row in filled.reshape(-1, index.size):
        known = np.isfinite(row)
        enough = known.mean() >= 1 - _MOST_MISSING
        row[:] = np.interp(index, index[known], row[known]) if enough else np.nan
    return filled


def _leaders(series: np.ndarray, settings: dict[str, Any]) -> np.ndarray:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LeaderWarning)
        found = leader_features(series, **settings["leaders"])
    return np.array([getattr(found, name) for name in FEATURES])
