"""Prepare an EEG channel for the noise estimator."""

import numpy as np

from physnoise.recording import Channel, runs
from physnoise.signals.validity import live_samples


def central_stretch(channel: Channel, seconds: float) -> np.ndarray:
    """Up to `seconds` from the middle of the longest live stretch."""
    stretches = runs(live_samples(channel.samples, channel.fs))
    if not len(stretches):
        raise ValueError("the channel is flat or missing throughout")
    start, stop = stretches[np.argmax(np.diff(stretches))]
    size = min(round(seconds * channel.fs), stop - start)
    start += (stop - start - size) // 2
    return channel.samples[start : start + size]


def without_extremes(samples: np.ndarray, percentile: float) -> np.ndarray:
    """Drop the samples whose absolute value exceeds that percentile, and close up."""
    # With an amplifier offset the absolute value would only ever trim one side.
    offset = np.median(samples)
    size = np.abs(samples - offset if abs(offset) > samples.std() else samples)
    return samples[size <= np.percentile(size, percentile)]
