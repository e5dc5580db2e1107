"""R peaks from an ECG, timed below one sample."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import maximum_filter1d, median_filter

from physnoise.measures.checks import positive_number
from physnoise.recording import Beats, runs
from physnoise.signals import qrs
from physnoise.signals.filters import band_pass
from physnoise.signals.template import Template
from physnoise.signals.validity import bridged, live_samples, still_runs, touches

DETECTORS = ("pan-tompkins", "template")
LOWEST_RATE = 50.0
_FEWEST_BEATS = 3
_EDGE = 0.08  # seconds: a complex this near a dead stretch is cut, or is the step itself
_LOWEST_CONTRAST = 3.2  # of beats over the background; noise stays under 3


@dataclass(frozen=True)
class Detection:
    times: np.ndarray
    usable: bool
    reason: str = ""  # why not
    polarity: int = 0  # of the main QRS deflection
    contrast: float = np.nan  # median QRS energy over the background's
    likeness: float = np.nan  # median correlation of a beat with the usual QRS
    lost: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))  # (start, stop), seconds

    @property
    def beats(self) -> Beats:
        return Beats.at(self.times, touches(self.lost, self.times[:-1], self.times[1:]))

    @property
    def intervals(self) -> np.ndarray:
        """The intervals between consecutive beats. None spans a lost stretch."""
        return self.beats.intervals


def detect_beats(ecg: ArrayLike, fs: float, method: str = "pan-tompkins") -> Detection:
    """R-peak times in seconds from the first sample. The ECG's unit and polarity do not matter.

    `"pan-tompkins"` thresholds QRS energy (Pan and Tompkins 1985), and finds beats of any shape.
    `"template"` thresholds the cross-correlation with the usual QRS (Zanetti et al. 2019), and
    passes over beats of another shape. Either way a beat's time is the peak of the usual QRS,
    aligned to it by parabolic interpolation of their cross-correlation.

    Missing (NaN), flat, clipped and noise-only stretches are listed in `.lost`. Without a
    heartbeat, `.usable` is False and `.times` is empty. Needs 50 Hz and three beats.
    """
    if method not in DETECTORS:
        raise ValueError(f"method must be one of {', '.join(DETECTORS)}, not {method!r}")
    if positive_number(fs, "fs") < LOWEST_RATE:
        raise ValueError(f"fs is {fs:g} Hz, but R peaks need at least {LOWEST_RATE:g} Hz")
    samples: np.ndarray = np.ma.filled(np.ma.asarray(ecg, dtype=float), np.nan)
    if samples.ndim != 1:
        raise ValueError(f"ecg must be one-dimensional, not of shape {samples.shape}")
    live = _live(samples, fs)
    if live.sum() < 2 * fs:
        return _unusable("under 2 s of signal that is not flat, clipped or missing")
    samples = bridged(samples, live)
    found = qrs.candidates(samples, fs, live)
    strong = found.index[found.strength > 0.5]
    if strong.size < _FEWEST_BEATS:
        return _unusable("no QRS complexes")

    smooth = band_pass(samples, fs, 1, 20 if method == "template" else 30)
    template = Template.learn(smooth, fs, strong)
    if method == "template":
        index = _by_template(smooth, template, found)
        position, likeness = template.align(smooth, index)
    else:
        position, likeness = template.align(smooth, found.index)
        accepted = qrs.pan_tompkins(found, likeness, fs)
        index, position, likeness = found.index[accepted], position[accepted], likeness[accepted]
        unlike = likeness < 0.6
        position[unlike] = template.own_peaks(smooth, index[unlike])
    if index.size < _FEWEST_BEATS:
        return _unusable("no QRS complexes")
    contrast = found.height / np.maximum(found.background, 1e-3 * found.beat_level)
    contrast = np.interp(index, found.index, contrast)
    return _judged(position / fs, contrast, likeness, live, template)


def _live(samples: np.ndarray, fs: float) -> np.ndarray:
    # A quiet or coarsely sampled trace is flat between most beats; that is no dropout.
    rests = len(still_runs(samples, 0.2 * fs)) > samples.size / fs / 5
    return live_samples(samples, fs, flat=2.0 if rests else 0.4, clipped=0.07)


def _by_template(ecg: np.ndarray, template: Template, found: qrs.Candidates) -> np.ndarray:
    index, response = template.matches(ecg)
    usual = median_filter(maximum_filter1d(response, 5), 21, mode="mirror")
    strength = np.interp(index, found.index, found.strength)
    likeness = template.align(ecg, index)[1]
    return index[(response > 0.4 * usual) & (likeness > 0.6) & (strength > 0.2)]


def _judged(
    times: np.ndarray,
    contrast: np.ndarray,
    likeness: np.ndarray,
    live: np.ndarray,
    template: Template,
) -> Detection:
    """Drop the stretches that hold only noise, and decide whether a heartbeat is left."""
    fs, live = template.fs, live.copy()

    def local(values: np.ndarray) -> np.ndarray:
        return median_filter(values, min(15, times.size), mode="mirror")

    # At fast rates QRS energy fills the background, but the beats are alike and evenly spaced.
    steps = np.gradient(times)
    steady = local(np.abs(steps - local(steps))) < 0.04 * local(steps)
    noise = local(contrast) < np.where(steady & (local(likeness) > 0.9), 2.0, _LOWEST_CONTRAST)
    for first, stop in runs(noise):
        live[max(0, int(times[first] * fs)) : int(times[stop - 1] * fs) + 1] = False
    lost = runs(~live) / fs
    kept = ~touches(lost, times - _EDGE, times + _EDGE) & (times >= 0) & (times < live.size / fs)
    kept &= np.diff(times, prepend=-np.inf) > qrs.REFRACTORY / 2
    if kept.sum() < _FEWEST_BEATS or (noise.mean() > 0.2 and np.median(contrast[kept]) < 5):
        return _unusable("only noise: no QRS complexes stand out from the background")
    quality = float(np.median(contrast[kept])), float(np.median(likeness[kept]))
    detection = Detection(times[kept], True, "", template.polarity, *quality, lost)
    if not _rhythmic(detection.intervals, kept.sum() / (live.sum() / fs)):
        return _unusable("its peaks follow no heart rhythm")
    return detection


def _rhythmic(intervals: np.ndarray, per_second: float) -> bool:
    if intervals.size < _FEWEST_BEATS - 1 or per_second < 0.25:
        return False
    # Bigeminy and trigeminy repeat at lags 2 and 3. Fibrillation changes by about a quarter.
    lags = range(1, min(4, intervals.size))
    change = min(np.median(np.abs(intervals[lag:] - intervals[:-lag])) for lag in lags)
    return bool(change < 0.45 * np.median(intervals))


def _unusable(reason: str) -> Detection:
    return Detection(np.empty(0), False, reason)
