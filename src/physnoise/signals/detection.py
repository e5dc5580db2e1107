"""What a detector of heartbeats returns, whether it read an ECG or a pulse wave."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from physnoise.recording import Beats, runs
from physnoise.signals.validity import touches
from physnoise.waveform import Samples, joined_spans, pieces

FEWEST_BEATS = 3
FASTEST = 250  # beats a minute
_MARGIN = 30.0  # seconds that a piece shares with each neighbour
_SAME_BEAT = 0.15  # seconds


@dataclass(frozen=True)
class Detection:
    times: np.ndarray
    usable: bool
    reason: str = ""  # why not
    polarity: int = 0  # of the main QRS deflection, or of the pulse
    contrast: float = np.nan  # median QRS energy over the background's
    likeness: float = np.nan  # median correlation of a beat with the usual one
    lost: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))  # (start, stop), seconds
    unusual: np.ndarray | None = None  # per beat: of another shape than its neighbours
    kind: str = "ecg"

    @property
    def beats(self) -> Beats:
        gaps = touches(self.lost, self.times[:-1], self.times[1:])
        beats = Beats.at(self.times, gaps, None if self.unusual is None else ~self.unusual)
        return replace(beats, from_pulse=self.kind == "pulse")

    @property
    def intervals(self) -> np.ndarray:
        """The intervals between consecutive beats. None spans a lost stretch."""
        return self.beats.intervals


def unusable(reason: str) -> Detection:
    return Detection(np.empty(0), False, reason)


def in_pieces(samples: Samples, fs: float, detect: Callable[[np.ndarray], Detection]) -> Detection:
    """A piece without a heartbeat is lost, as are the holes between pieces."""
    parts: list[Detection] = []
    reasons, searched, before = Counter[str](), [], np.empty(0)
    for piece in pieces(samples, round(_MARGIN * fs)):
        found = detect(piece.values)
        if piece.values.size == samples.size:
            return found
        if not found.usable:
            reasons[found.reason] += piece.values.size
            continue
        start, stop, times = piece.start / fs, piece.stop / fs, found.times + piece.first / fs
        before = times = times + _offset(before, times)
        # A beat on the border is timed twice, and may fall to either side of it.
        last = parts[-1].times[-1:] if parts else np.empty(0)
        after = max([start - _SAME_BEAT, *(last + _SAME_BEAT)])
        own = (times > after) & (times < stop)
        lost = np.clip(found.lost + piece.first / fs, start, stop)
        unusual = None if found.unusual is None else found.unusual[own]
        parts.append(replace(found, times=times[own], lost=lost, unusual=unusual))
        searched.append((start, stop))
    if not parts:
        return unusable(max(reasons, key=reasons.__getitem__, default="missing throughout"))
    between = np.array([0, *np.ravel(searched), samples.size / fs]).reshape(-1, 2)
    lost = np.concatenate([between, *(part.lost for part in parts)])
    lost = np.sort(lost[lost[:, 0] < lost[:, 1]], axis=0)
    return replace(
        max(parts, key=lambda part: part.times.size),
        times=np.concatenate([part.times for part in parts]),
        lost=joined_spans(lost[:, 0], lost[:, 1], within=0),
        unusual=np.concatenate([part.unusual for part in parts if part.unusual is not None]),
    )


def _offset(before: np.ndarray, times: np.ndarray) -> float:
    """Two pieces may time a complex at different points of it. Their shared beats tell how far."""
    apart = before[-300:, None] - times[:300]
    same = apart[np.abs(apart) < _SAME_BEAT]
    return float(np.median(same)) if same.size else 0.0


def outside_noise(
    times: np.ndarray, noise: np.ndarray, live: np.ndarray, fs: float, edge: float
) -> tuple[np.ndarray, np.ndarray]:
    """Which beats lie `edge` seconds clear of dead and noisy stretches, and those stretches."""
    live = live.copy()
    for first, stop in runs(noise):
        live[max(0, int(times[first] * fs)) : int(times[stop - 1] * fs) + 1] = False
    lost = runs(~live) / fs
    clear = ~touches(lost, times - edge, times + edge) & (times >= 0) & (times < live.size / fs)
    return clear, lost


def with_rhythm_checked(detection: Detection, seconds: float) -> Detection:
    """Of a recording that lasts `seconds`."""
    intervals, no_rhythm = detection.intervals, unusable("its peaks follow no heart rhythm")
    per_second = intervals.size / (seconds - np.diff(detection.lost).sum())
    if intervals.size < FEWEST_BEATS - 1 or per_second < 0.25:
        return no_rhythm
    # Bigeminy and trigeminy repeat at lags 2 and 3. Fibrillation changes by about a quarter.
    lags = range(1, min(4, intervals.size))
    change = min(np.median(np.abs(intervals[lag:] - intervals[:-lag])) for lag in lags)
    return detection if change < 0.45 * np.median(intervals) else no_rhythm


def too_fast(drive: np.ndarray, fs: float) -> Detection | None:
    """A refusal if most rows of `drive`, a few seconds each, repeat faster than a heart we time.

    Picking peaks would find every other beat of such a heart, and say nothing.
    """
    centred = drive - drive.mean(axis=1, keepdims=True)
    echo = np.fft.irfft(np.abs(np.fft.rfft(centred, 2 * drive.shape[1])) ** 2)[:, : round(1.5 * fs)]
    echo = np.where(np.minimum.accumulate(echo, axis=1) < 0, echo / (echo[:, :1] + 1e-300), -1)
    is_peak = (echo[:, 1:-1] >= echo[:, :-2]) & (echo[:, 1:-1] > echo[:, 2:])
    strong = is_peak & (echo[:, 1:-1] > np.maximum(0.5, 0.85 * echo.max(axis=1, keepdims=True)))
    rates = 60 * fs / (1 + strong.argmax(axis=1))
    fast = strong.any(axis=1) & (rates > 1.06 * FASTEST) & (rates < 900)
    if fast.mean() <= 0.5:
        return None
    rate = np.median(rates[fast])
    return unusable(
        f"too fast: it beats about {rate:.0f} times a minute, and the limit is {FASTEST}"
    )


def is_faint(filtered: np.ndarray, raw: np.ndarray) -> bool:
    """Whether a filter has left next to nothing of these excerpts, as of hum or a slow wave."""
    return bool(np.median(np.ptp(filtered, axis=1) - 0.01 * np.ptp(raw, axis=1)) < 0)


def excerpts(samples: np.ndarray, fs: float, live: np.ndarray) -> np.ndarray:
    """Up to 15 rows of 4 s, spread over the live part."""
    size = min(round(4 * fs), samples.size)
    whole = np.flatnonzero(live[: live.size // size * size].reshape(-1, size).all(axis=1))
    chosen = whole[:: 1 + whole.size // 15] if whole.size else np.zeros(1, int)
    return samples[chosen[:, None] * size + np.arange(size)]
