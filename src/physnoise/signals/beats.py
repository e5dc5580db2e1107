"""R peaks from an ECG, timed below one sample."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import maximum_filter1d, median_filter, uniform_filter1d

from physnoise.measures.checks import positive_number
from physnoise.signals import pulse_beats, qrs
from physnoise.signals.detection import (
    FEWEST_BEATS,
    Detection,
    excerpts,
    in_pieces,
    is_faint,
    outside_noise,
    too_fast,
    unusable,
    with_rhythm_checked,
)
from physnoise.signals.filters import band_pass
from physnoise.signals.shape import shape_distances, stand_out
from physnoise.signals.template import Template
from physnoise.signals.validity import bridged, live_samples, still_runs
from physnoise.waveform import Samples, Waveform

DETECTORS = ("pan-tompkins", "template")
LOWEST_RATE = 50.0
# Beats are timed above the wander of a running body, and above T waves that reach the next QRS.
_TIMING_BAND, _SHAPE_BAND = (8, 35), (3, 25)  # Hz
_COMPLEX = (0.08, 0.1)  # seconds before and after the R peak
_EDGE = 0.08  # seconds: a complex this near a dead stretch is cut, or is the step itself
_LOWEST_CONTRAST = 3.2  # of beats over the background; noise stays under 3


def detect_beats(
    ecg: ArrayLike | None = None,
    fs: float | None = None,
    method: str = "pan-tompkins",
    kind: str = "ecg",
    *,
    signal: ArrayLike | None = None,
) -> Detection:
    """Beat times in seconds from the first sample. The signal's unit and polarity do not matter.

    `"pan-tompkins"` thresholds QRS energy (Pan and Tompkins 1985), and finds beats of any shape.
    `"template"` thresholds the cross-correlation with the usual QRS (Zanetti et al. 2019), and
    passes over beats of another shape. Either way a beat's time is the peak of the usual QRS,
    aligned to it by parabolic interpolation of their cross-correlation.

    With `kind="pulse"` the signal is a PPG or pressure wave, and a beat's time is its steepest
    rise. `signal` is another name for `ecg`.

    Missing (NaN), flat, clipped and noise-only stretches are listed in `.lost`, and `.unusual`
    marks beats of another shape. Without a heartbeat, or with one over 250 a minute, `.usable` is
    False and `.times` is empty. Needs three beats, and 50 Hz for an ECG or 20 Hz for a pulse wave.
    A long signal is read in pieces, each with its own usual QRS.
    """
    if method not in DETECTORS:
        raise ValueError(f"method must be one of {', '.join(DETECTORS)}, not {method!r}")
    if kind not in ("ecg", "pulse"):
        raise ValueError(f"kind must be ecg or pulse, not {kind!r}")
    if (ecg is None) == (signal is None):
        raise ValueError("give one signal, as the first argument")
    fs = positive_number(fs, "fs")
    what, lowest = (
        ("R peaks", LOWEST_RATE) if kind == "ecg" else ("pulses", pulse_beats.LOWEST_RATE)
    )
    if fs < lowest:
        raise ValueError(f"fs is {fs:g} Hz, but {what} need at least {lowest:g} Hz")
    given = signal if ecg is None else ecg
    samples: Samples = (
        given if isinstance(given, Waveform) else np.ma.filled(np.ma.asarray(given, float), np.nan)
    )
    if isinstance(samples, np.ndarray) and samples.ndim != 1:
        raise ValueError(f"{kind} must be one-dimensional, not of shape {samples.shape}")
    if kind == "pulse":
        return in_pieces(samples, fs, lambda part: pulse_beats.detect_pulses(part, fs))
    return in_pieces(samples, fs, lambda part: _r_peaks(part, fs, method))


def _r_peaks(samples: np.ndarray, fs: float, method: str) -> Detection:
    live = _live(samples, fs)
    if live.sum() < 2 * fs:
        return unusable("under 2 s of signal that is not flat, clipped or missing")
    samples = bridged(samples, live)
    sharp = band_pass(samples, fs, *_TIMING_BAND)
    examples = excerpts(sharp, fs, live)
    if is_faint(examples, excerpts(samples, fs, live)):
        return unusable("no QRS complexes")
    if refusal := too_fast(uniform_filter1d(examples**2, round(0.04 * fs)), fs):
        return refusal
    found = qrs.candidates(samples, fs, live)
    strong = found.index[found.strength > 0.5]
    if strong.size < FEWEST_BEATS:
        return unusable("no QRS complexes")

    template = Template.learn(sharp, fs, strong)
    if method == "template":
        index = _by_template(sharp, template, found)
        position, likeness = template.align(sharp, index)
    else:
        position, likeness = template.align(sharp, found.index)
        accepted = qrs.pan_tompkins(found, likeness, fs)
        index, position, likeness = found.index[accepted], position[accepted], likeness[accepted]
        unlike = likeness < 0.6
        position[unlike] = template.own_peaks(sharp, index[unlike])
    if index.size < FEWEST_BEATS:
        return unusable("no QRS complexes")
    contrast = found.height / np.maximum(found.background, 1e-3 * found.beat_level)
    contrast = np.interp(index, found.index, contrast)
    detection = _judged(position / fs, contrast, likeness, live, template)
    if not detection.usable:
        return detection
    # A wide complex differs most in the lower band, but so does a normal one on a moving baseline.
    unusual = stand_out(shape_distances(sharp, fs, detection.times, *_COMPLEX), 0.05)
    if unusual.any():
        broad = band_pass(samples, fs, *_SHAPE_BAND)
        unusual &= stand_out(shape_distances(broad, fs, detection.times, *_COMPLEX), 0.12)
    return replace(detection, unusual=unusual)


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

    def local(values: np.ndarray) -> np.ndarray:
        return median_filter(values, min(15, times.size), mode="mirror")

    # At fast rates QRS energy fills the background, but the beats are alike and evenly spaced.
    steps = np.gradient(times)
    steady = local(np.abs(steps - local(steps))) < 0.04 * local(steps)
    enough = np.where(local(steps) < 0.35, 1.6, 2.0)
    noise = local(contrast) < np.where(steady & (local(likeness) > 0.9), enough, _LOWEST_CONTRAST)
    kept, lost = outside_noise(times, noise, live, template.fs, _EDGE)
    # A filter's response to the recording's end can be as large as a complex, but is unlike one.
    kept &= (likeness > 0.9) | ((times > _EDGE) & (times < live.size / template.fs - _EDGE))
    kept &= np.diff(times, prepend=-np.inf) > qrs.REFRACTORY / 2
    if kept.sum() < FEWEST_BEATS or (noise.mean() > 0.2 and np.median(contrast[kept]) < 5):
        return unusable("only noise: no QRS complexes stand out from the background")
    quality = float(np.median(contrast[kept])), float(np.median(likeness[kept]))
    detection = Detection(times[kept], True, "", template.polarity, *quality, lost)
    return with_rhythm_checked(detection, live.size / template.fs)
