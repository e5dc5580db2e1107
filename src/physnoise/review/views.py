"""A recording in the form and at the detail that the page can draw."""

from typing import Any

import numpy as np

from physnoise.recording import Beats, Channel, Recording
from physnoise.signals.cleaning import Cleaned
from physnoise.signals.filters import band_pass
from physnoise.signals.segments import doubtful_intervals
from physnoise.signals.template import vertex
from physnoise.waveform import Samples, pieces

_COLUMNS = 1500  # about the pixels across the page
_SNAP = 0.07  # seconds
_FARTHEST = 3600.0  # seconds to a beat that may serve as a model
_DOUBTS = {
    "extra": "seems to be no beat; the correction deletes it",
    "missed": "a beat seems to be missing; the correction adds one",
    "misplaced": "out of place; the correction moves it",
    "two_misplaced": "out of place; the correction moves it",
    "resetting": "early; its intervals are left out",
    "ectopic": "early; its intervals are left out",
    "outlier": "out of step; its intervals are left out",
    "shape": "of another shape; its intervals are left out",
}


def overview(recording: Recording, cleaned: Cleaned, channel: Channel | None) -> dict[str, Any]:
    beats = cleaned.raw or Beats.at(np.empty(0))
    notes = [cleaned.heart.problem, *recording.notes, *cleaned.heart.notes]
    if beats.times.size:
        notes = [beats.summary, *notes, cleaned.skipped]
    return {
        "start": recording.start,
        "stop": recording.stop,
        "channel": channel.name if channel else "",
        "pulse": beats.from_pulse,
        "notes": list(filter(None, notes)),
        "times": beats.times.round(4).tolist(),
        "gaps": np.flatnonzero(beats.gaps).tolist(),
        "doubts": _doubts(cleaned),
        "events": [{"time": event.time, "label": event.label} for event in recording.events],
    }


def _doubts(cleaned: Cleaned) -> list[dict[str, Any]]:
    """Each change that the correction makes, and each other interval that is left out."""
    doubts = {
        float(new if np.isnan(old) else old): _DOUBTS[kind] for kind, old, new in cleaned.changes
    }
    beats = cleaned.heart.beats
    if beats is not None:
        explained = np.isin(beats.times, [after for *_, after in cleaned.changes])
        for k in np.flatnonzero(doubtful_intervals(beats) & ~explained[1:] & ~explained[:-1]):
            why = "ends a gap" if beats.gaps[k] else "ends an interval that is left out"
            doubts[float(beats.times[k + 1])] = why
    return [{"time": round(time, 4), "why": why} for time, why in sorted(doubts.items())]


def waveform(channel: Channel | None, start: float, stop: float) -> dict[str, Any]:
    """Every sample, or else the least and the greatest of each column of pixels."""
    if channel is None:
        return {"x": [], "y": []}
    part = channel.between(start, stop)
    if part.samples.size > 6 * _COLUMNS:
        edges = np.linspace(0, part.samples.size, _COLUMNS, endpoint=False).astype(int)
        places, values = edges.repeat(2), _extremes(part.samples, edges).ravel()
    else:
        places, values = np.arange(part.samples.size), np.asarray(part.samples)
    return {
        "x": (part.start + places / part.fs).round(4).tolist(),
        "y": [value if np.isfinite(value) else None for value in values.tolist()],
    }


def _extremes(samples: Samples, edges: np.ndarray) -> np.ndarray:
    """The least and the greatest sample from each edge to the next."""
    found = np.full((edges.size, 2), np.nan)
    for piece in pieces(samples):
        own = slice(edges.searchsorted(piece.start, "right") - 1, edges.searchsorted(piece.stop))
        starts = np.maximum(edges[own] - piece.start, 0)
        for k, extreme in enumerate((np.fmin, np.fmax)):
            found[own, k] = extreme(found[own, k], extreme.reduceat(piece.values, starts))
    return found


def snapped(channel: Channel | None, beats: Beats | None, time: float) -> float:
    """Where near a click the waveform is most like that around its nearest beats."""
    if channel is None or beats is None:
        return time
    near = beats.times[np.argsort(np.abs(beats.times - time))[:9]]
    near = near[np.abs(near - time) < _FARTHEST]
    if not near.size or np.isnan(channel.between(time - 0.3, time + 0.3).samples).any():
        return time
    part = channel.between(min(near.min(), time) - 1, max(near.max(), time) + 1)
    samples = np.asarray(part.samples)
    band = (1, 8) if beats.from_pulse else (8, 35)
    level = np.where(np.isnan(samples), np.nanmedian(samples), samples)
    wave, step = band_pass(level, part.fs, *band), 1 / part.fs

    def around(centres: np.ndarray) -> np.ndarray:
        offsets = centres[:, None] + np.arange(-0.1, 0.1, step) - part.start
        shapes = np.interp(offsets * part.fs, np.arange(wave.size), wave)
        shapes -= shapes.mean(axis=1, keepdims=True)
        return shapes / (np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-300)

    trials = time + np.arange(-_SNAP - step, _SNAP + 1.5 * step, step)
    fit = around(trials) @ np.median(around(near), axis=0)
    best = 1 + int(np.argmax(fit[1:-1]))
    return round(float(trials[best] + step * vertex(*fit[best - 1 : best + 2])), 4)
