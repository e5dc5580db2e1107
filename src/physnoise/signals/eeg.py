"""Prepare an EEG channel for the noise estimator."""

import numpy as np

from physnoise.recording import Channel
from physnoise.signals.validity import live_runs

# The band ends below mains hum and its notch filters. The rate is twice that edge: at a higher one,
# the empty part of the spectrum would make the signal predictable, the more so the larger m.
STANDARD_RATE = 80.0  # Hz
STANDARD_BAND = (0.5, STANDARD_RATE / 2)


def central_stretch(channel: Channel, seconds: float) -> np.ndarray:
    """Up to `seconds` from the middle of the longest live stretch."""
    stretches = live_runs(channel.samples, channel.fs)
    if not len(stretches):
        raise ValueError("the channel is flat or missing throughout")
    start, stop = stretches[np.argmax(np.diff(stretches))]
    size = min(round(seconds * channel.fs), stop - start)
    start += (stop - start - size) // 2
    return np.asarray(channel.samples[start : start + size])


def without_extremes(samples: np.ndarray, percentile: float) -> np.ndarray:
    """Drop the samples whose absolute value exceeds that percentile, and close up."""
    # With an amplifier offset the absolute value would only ever trim one side.
    offset = np.median(samples)
    size = np.abs(samples - offset if abs(offset) > samples.std() else samples)
    return samples[size <= np.percentile(size, percentile)]


def at_standard_rate(samples: np.ndarray, fs: float) -> np.ndarray:
    """The samples within `STANDARD_BAND`, at `STANDARD_RATE`.

    The trend is removed, and a cosine transform mirrors the ends, so that drift does not ring.
    """
    from scipy.fft import dct, idct  # slow to load, and heartbeats do not need it

    if fs < STANDARD_RATE:
        raise ValueError(f"sampled at {fs:g} Hz; the calibrated estimate needs {STANDARD_RATE:g}")
    size = max(round(samples.size * STANDARD_RATE / fs), 1)
    time = np.linspace(-1, 1, samples.size)
    level = samples - samples.mean() - time * (time @ samples) / (time @ time)
    amplitudes = dct(level, norm="forward")[:size]
    amplitudes[np.arange(size) * fs / (2 * samples.size) < STANDARD_BAND[0]] = 0.0
    return idct(amplitudes, norm="forward")


def lacks_top_of_band(standard: np.ndarray) -> bool:
    """Whether a low-pass cut into the band: 35-40 Hz lie over 25 dB below 15-20 Hz."""
    power = np.abs(np.fft.rfft(standard * np.hanning(standard.size))) ** 2
    eighths = [part.sum() for part in np.array_split(power, 8)]
    return bool(eighths[7] < 10**-2.5 * eighths[3])
