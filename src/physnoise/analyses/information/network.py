"""The synchronous 1 Hz series of heart, breathing, pulse and EEG."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.interpolate import CubicSpline

from physnoise.measures.checks import is_constant
from physnoise.measures.grid import time_grid
from physnoise.measures.hrv.sliding import spans_around
from physnoise.recording import Channel, Recording
from physnoise.signals.bands import SECONDS, band_courses
from physnoise.signals.heart import Heart
from physnoise.signals.segments import doubtful_intervals
from physnoise.signals.validity import live_runs, live_samples
from physnoise.waveform import Waveform, pieces

BANDS = {"delta": (0.5, 3.0), "theta": (3.0, 8.0), "alpha": (8.0, 12.0), "beta": (12.0, 25.0)}
_LONGEST_HOLE = 6.0  # seconds that a spline may bridge
_BURST = 3.5  # robust SDs of log power


@dataclass(frozen=True)
class Network:
    times: np.ndarray = field(default_factory=lambda: np.empty(0))
    nodes: dict[str, np.ndarray] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)  # node -> why
    note: str = ""
    blanked: int = 0  # samples of EEG artefact


def network_series(recording: Recording, heart: Heart, seconds: int, site: str = "F3") -> Network:
    """The window of up to `seconds` in which most nodes are whole, and then nearest the middle."""
    if ready := [channel.longest_part() for channel in recording.of_kind("series")]:
        times = ready[0].start + np.arange(ready[0].samples.size) / ready[0].fs
        nodes = {channel.name: np.asarray(channel.samples) for channel in ready}
        return _best_window(Network(times, nodes, {}, {}), round(seconds * ready[0].fs))
    starts = [channel.start for channel in recording.channels]
    if heart.beats is not None and heart.beats.times.size > 2:
        starts.append(heart.beats.times[1])
    # The margins keep the grid inside the beats and the periodograms.
    times = time_grid(
        np.ceil(max(starts, default=0)) + 2, recording.stop - 2, 1.0, _occupied(recording, heart)
    )
    nodes, left_out = _beat_nodes(recording, heart, times)
    units, note = {"RR": "s", "PAT": "s"}, ""
    if eeg := _eeg_channel(recording, site):
        nodes |= zip(BANDS, _band_powers(eeg, times), strict=True)
        units |= dict.fromkeys(BANDS, f"{eeg.unit}²" if eeg.unit else "")
        note = f"EEG from {eeg.name}"
    elif recording.of_kind("eeg"):
        left_out |= dict.fromkeys(BANDS, "every EEG channel is flat or missing")
    return _best_window(Network(times, nodes, units, left_out, note), seconds)


def with_calm_bands(network: Network, blank_artefacts: bool, log_power: bool) -> Network:
    """A burst in two bands at once is an artefact, and its seconds get each band's median.

    Else its rise in one band would predict its rest in another, which reads as transfer.
    """
    bands = [name for name in BANDS if name in network.nodes and network.nodes[name].min() > 0]
    if not bands:
        return network
    power = np.array([network.nodes[name] for name in bands])
    logs, burst = np.log(power), np.zeros(power.shape[1], bool)
    if blank_artefacts:
        above = logs - np.median(logs, axis=1, keepdims=True)
        spread = 1.4826 * np.median(np.abs(above), axis=1, keepdims=True)
        burst = np.sum(above > _BURST * spread, axis=0) >= 2
        burst = np.convolve(burst, [1, 1, 1], "same") > 0  # the windows beside it overlap it
    values = logs if log_power else power
    values[:, burst] = np.median(values, axis=1, keepdims=True)
    units = {name: f"ln {network.units.get(name, '')}".strip() for name in bands if log_power}
    nodes = network.nodes | dict(zip(bands, values, strict=True))
    return replace(network, nodes=nodes, units=network.units | units, blanked=int(burst.sum()))


def _occupied(recording: Recording, heart: Heart) -> np.ndarray:
    """Times that have a beat or a waveform, closer together than any long pause."""
    found = [np.empty(0) if heart.beats is None else heart.beats.times]
    for channel in recording.channels:
        spans = channel.start + Waveform.of(channel.samples).spans / channel.fs
        found += [np.append(np.arange(start, stop, 600), stop) for start, stop in spans]
    return np.sort(np.concatenate(found))


def _band_powers(eeg: Channel, times: np.ndarray) -> np.ndarray:
    powers, centres = np.full((len(BANDS), times.size), np.nan), times - eeg.start
    for piece in pieces(eeg.samples, round(2 * SECONDS * eeg.fs)):
        own = piece.owns(centres * eeg.fs)
        samples = np.where(live_samples(piece.values, eeg.fs), piece.values, np.nan)
        powers[:, own] = band_courses(
            samples, eeg.fs, centres[own] - piece.first / eeg.fs, BANDS, hamming=True
        )
    return powers


def _beat_nodes(
    recording: Recording, heart: Heart, times: np.ndarray
) -> tuple[dict[str, np.ndarray], dict[str, str]]:
    nodes, left_out = {}, {}
    if heart.beats is None:
        return {}, {"RR": heart.problem}
    intervals = np.where(doubtful_intervals(heart.beats), np.nan, heart.beats.steps)
    nodes["RR"] = _resampled(heart.beats.times[1:], intervals, times)
    for node, kind, series in (("RESP", "breath", heart.breath), ("PAT", "pulse", heart.arrival)):
        if series is None:
            names = tuple(channel.name for channel in recording.of_kind(kind))
            if names:
                left_out[node] = "; ".join(note for note in heart.notes if note.startswith(names))
        else:
            nodes[node] = _resampled(series.times, series.values, times)
    return nodes, left_out


def _resampled(beat_times: np.ndarray, values: np.ndarray, times: np.ndarray) -> np.ndarray:
    known = np.isfinite(values)
    if known.sum() < 4:
        return np.full(times.size, np.nan)
    beat_times, values = beat_times[known], values[known]
    spans = spans_around(times, beat_times)
    curve = CubicSpline(beat_times, values)(times)
    # Across lost beats a spline overshoots, where a straight line does not.
    curve = np.where(spans > 2.5, np.interp(times, beat_times, values), curve)
    return np.where(spans <= _LONGEST_HOLE, curve, np.nan)


def _eeg_channel(recording: Recording, site: str) -> Channel | None:
    channels = sorted(recording.of_kind("eeg"), key=lambda c: c.name.lower() != site.lower())
    for channel in channels:
        live = np.diff(live_runs(channel.samples, channel.fs)).sum()
        if live > Waveform.of(channel.samples).present / 2:
            return channel
    return None


def _best_window(network: Network, size: int) -> Network:
    size, left_out = min(size, network.times.size), dict(network.left_out)
    if not network.nodes or size == 0:
        return Network(left_out=left_out)
    missing = np.cumsum(np.pad(np.isnan(list(network.nodes.values())), ((0, 0), (1, 0))), axis=1)
    missing = missing[:, size:] - missing[:, :-size]
    starts = np.arange(missing.shape[1])
    start = np.lexsort((np.abs(starts - starts[-1] / 2), (missing > 0).sum(axis=0)))[0]
    nodes = {}
    for (name, values), lost in zip(network.nodes.items(), missing[:, start], strict=True):
        if lost:
            left_out[name] = f"{name} is flat or missing (NaN) in {lost} of {size} samples"
        elif is_constant(values[start : start + size]):
            left_out[name] = f"{name} is constant"
        else:
            nodes[name] = values[start : start + size]
    return Network(
        network.times[start : start + size], nodes, network.units, left_out, network.note
    )
