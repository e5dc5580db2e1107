"""Heartbeats from a pulse wave alone, timed below one sample at each pulse's steepest rise."""

import numpy as np
from scipy.ndimage import median_filter

from physnoise.recording import runs
from physnoise.signals import qrs
from physnoise.signals.detection import (
    FEWEST_BEATS,
    Detection,
    excerpts,
    is_faint,
    outside_noise,
    too_fast,
    unusable,
    with_rhythm_checked,
)
from physnoise.signals.filters import band_pass
from physnoise.signals.shape import shape_distances
from physnoise.signals.template import Template
from physnoise.signals.validity import bridged, live_samples, touches

LOWEST_RATE = 20.0
_RISE = 0.12  # seconds to each side of the steepest point, by which pulses are aligned
_REFLECTION = (0.5, 0.65)  # seconds within which, and share under which, a rise is the last's echo
_WELL_FORMED, _MISSHAPEN = 0.2, 0.3  # distances from the usual shape


def detect_pulses(samples: np.ndarray, fs: float) -> Detection:
    live = live_samples(samples, fs, flat=1.5)
    if live.sum() < 3 * fs:
        return unusable("under 3 s of signal that is not flat or missing")
    samples = bridged(samples, live)
    wave = band_pass(samples, fs, 0.5, 8)
    if is_faint(excerpts(wave, fs, live), excerpts(samples, fs, live)):
        return unusable("no pulses")
    slope = np.gradient(wave)
    examples = excerpts(slope, fs, live)
    if refusal := too_fast(examples, fs):
        return refusal
    # A pulse rises faster than it falls; raw light intensity shows it upside down.
    polarity = -1 if np.median(-examples.min(axis=1) - 1.1 * examples.max(axis=1)) > 0 else 1
    slope *= polarity
    found = qrs.peaks(np.maximum(slope, 0), fs, live, least_level=0.05)
    strong = found.index[found.strength > 0.5]
    if strong.size < FEWEST_BEATS:
        return unusable("no pulses")
    template = Template.learn(slope, fs, strong, _RISE, polarity=1)
    position, likeness = template.align(slope, found.index)
    # A reflected wave has the shape of a pulse, so likeness must not rescue it as it does a QRS.
    times = position[qrs.pan_tompkins(found, np.minimum(likeness, 0.9), fs, _REFLECTION)] / fs
    times = times[np.diff(times, prepend=-np.inf) > qrs.REFRACTORY / 2]
    if times.size < FEWEST_BEATS:
        return unusable("no pulses")
    cycle = min(float(np.median(np.diff(times))), 1.0)
    distances = shape_distances(slope, fs, times, 0.35 * cycle, 0.55 * cycle)
    noise = _in_bad_stretch(times, distances)
    kept, lost = outside_noise(times, noise, live, fs, _RISE)
    if kept.sum() < FEWEST_BEATS or (noise.mean() > 0.5 and np.median(distances[kept]) > 0.12):
        return unusable("only noise: its pulses have no common shape")
    # A well-formed pulse in a bad stretch is a beat all the same. Its intervals stay gaps.
    kept |= (distances < _WELL_FORMED) & ~touches(runs(~live) / fs, times - _RISE, times + _RISE)
    detection = Detection(
        times[kept],
        True,
        polarity=polarity,
        likeness=float(1 - np.median(distances[kept])),
        lost=lost,
        unusual=distances[kept] > _MISSHAPEN,
        kind="pulse",
    )
    return with_rhythm_checked(detection, samples.size / fs)


def _in_bad_stretch(times: np.ndarray, distances: np.ndarray) -> np.ndarray:
    """Where most pulses are misshapen, or lack a neighbour."""
    steps = np.diff(times)
    long = steps > 1.7 * median_filter(steps, min(31, steps.size), mode="mirror")
    bad = (distances > _MISSHAPEN) | np.append(long, False) | np.append(False, long)
    return median_filter(bad.astype(np.uint8), min(5, bad.size), mode="mirror") > 0
