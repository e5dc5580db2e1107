"""Pulse arrival times and respiration, one value for each heartbeat."""

from collections.abc import Callable

import numpy as np
from scipy.ndimage import median_filter

from physnoise.recording import Channel, runs
from physnoise.signals.filters import band_pass
from physnoise.signals.template import vertex
from physnoise.signals.validity import bridged, live_samples, touches
from physnoise.waveform import pieces

_DELAYS = (0.05, 0.7)  # seconds from R peak to pulse, at any site of the body
_LEEWAY = 0.1
_LOWEST_AGREEMENT = 0.5
_MARGIN = 30.0  # seconds around a piece, for the filters to settle


def pulse_arrival_times(pulse: Channel, beat_times: np.ndarray) -> np.ndarray:
    """Seconds from each R peak to the steepest rise of its pulse; NaN where there is none.

    The average pulse sets the usual delay and the polarity. Raises ValueError for a channel that
    is flat, or that does not pulsate with the beats.
    """
    if pulse.fs < 20:
        raise ValueError(f"{pulse.name} is sampled at {pulse.fs:g} Hz, too slowly to time a pulse")
    return _in_pieces(pulse, beat_times, _arrivals)


def breath_at_beats(breath: Channel, beat_times: np.ndarray) -> np.ndarray:
    """The breathing signal at each R peak; NaN where it is missing, or flat for 10 s."""
    return _in_pieces(breath, beat_times, _breaths)


def _in_pieces(
    channel: Channel,
    beat_times: np.ndarray,
    measure: Callable[[np.ndarray, float, np.ndarray], np.ndarray],
) -> np.ndarray:
    """`measure` gets samples, their rate and the beats' places. One piece must succeed."""
    places, values = (beat_times - channel.start) * channel.fs, np.full(beat_times.size, np.nan)
    problem, measured = "is missing throughout", False
    for piece in pieces(channel.samples, round(_MARGIN * channel.fs)):
        own = piece.owns(places)
        try:
            values[own] = measure(piece.values, channel.fs, places[own] - piece.first)
            measured = True
        except ValueError as error:
            problem = str(error)
    if not measured:
        raise ValueError(f"{channel.name} {problem}")
    return values


def _arrivals(samples: np.ndarray, fs: float, beats: np.ndarray) -> np.ndarray:
    live = live_samples(samples, fs, flat=0.5)
    lags = np.arange(int(_DELAYS[0] * fs), int(_DELAYS[1] * fs))
    inside = (beats >= 0) & (beats + lags[-1] + _LEEWAY * fs + 2 < live.size)
    inside &= ~touches(runs(~live), beats, beats + lags[-1])
    if inside.sum() < 3:
        raise ValueError("is flat or missing at the beats")
    slope = np.gradient(band_pass(bridged(samples, live), fs, 0, 10))
    whole = np.round(beats[inside]).astype(int)
    examples = slope[whole[:: 1 + whole.size // 500, None] + lags]
    usual = np.median(examples, axis=0)
    fit = examples @ usual / (np.linalg.norm(examples, axis=1) * np.linalg.norm(usual) + 1e-300)
    if np.median(fit) < _LOWEST_AGREEMENT:
        raise ValueError("does not pulsate with the heartbeats")
    # A pulse rises faster than it falls; raw light intensity shows it upside down.
    if -usual.min() > 1.2 * usual.max():
        slope, usual = -slope, -usual
    one_cycle = lags < lags[0] + np.median(np.diff(beats))
    leeway = max(2, round(_LEEWAY * fs))
    window = lags[np.argmax(usual[one_cycle])] + np.arange(-leeway, leeway + 1)
    steepest = np.argmax(slope.take(whole[:, None] + window, mode="clip"), axis=1)
    peaks = whole + window[steepest]
    left, top, right = (slope.take(peaks + step, mode="clip") for step in (-1, 0, 1))
    typical = np.maximum(median_filter(top, min(31, top.size), mode="mirror"), np.median(top) / 2)
    found = (steepest > 0) & (steepest < window.size - 1) & (top > 0.25 * typical)
    offset = np.where(found, list(map(vertex, left, top, right)), np.nan)
    arrival = np.full(beats.size, np.nan)
    arrival[inside] = (peaks + offset - beats[inside]) / fs
    return np.where(arrival > 0, arrival, np.nan)


def _breaths(samples: np.ndarray, fs: float, beats: np.ndarray) -> np.ndarray:
    live = live_samples(samples, fs, flat=10.0)
    if not live.any():
        raise ValueError("is flat or missing throughout")
    smooth = bridged(samples, live)
    if fs > 8:
        smooth = band_pass(smooth, fs, 0, 2)
    return np.interp(beats, np.arange(live.size), np.where(live, smooth, np.nan), np.nan, np.nan)
