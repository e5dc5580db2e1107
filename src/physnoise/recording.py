"""What a recording holds, whatever file it came from. Times are seconds from its start."""

from dataclasses import dataclass, field, replace

import numpy as np

from physnoise.measures.heartbeat import GAP
from physnoise.waveform import Samples, Waveform, pieces


@dataclass(frozen=True)
class Beats:
    """Beat times and what is known about each beat."""

    times: np.ndarray
    gaps: np.ndarray  # per interval: beats may be missing inside it
    normal: np.ndarray  # per beat: not annotated as ectopic, paced or unknown
    fibrillation: np.ndarray  # per beat: inside an annotated episode of atrial fibrillation
    quantum: float | None = None  # the grid that the times were rounded to
    repaired: np.ndarray | None = None  # per beat, once the correction has run
    irregular: np.ndarray | None = (
        None  # per beat: in fibrillation that was recognised, not labelled
    )
    kept: np.ndarray | None = None  # per beat: added or confirmed by hand
    from_pulse: bool = False  # timed by a pulse wave, not by an ECG

    @classmethod
    def at(
        cls,
        times: np.ndarray,
        gaps: np.ndarray | None = None,
        normal: np.ndarray | None = None,
        quantum: float | None = None,
    ) -> "Beats":
        too_long = np.diff(times) > GAP
        return cls(
            times,
            too_long if gaps is None else too_long | gaps,
            np.ones(times.size, bool) if normal is None else normal,
            np.zeros(times.size, bool),
            quantum,
        )

    @property
    def steps(self) -> np.ndarray:
        """The time from each beat to the next, gaps included."""
        # Rounding makes equal intervals equal, which subtracting large times does not.
        return np.round(np.diff(self.times), 9)

    @property
    def intervals(self) -> np.ndarray:
        """The intervals between consecutive beats. None spans a gap."""
        return self.steps[~self.gaps]

    @property
    def fibrillating(self) -> np.ndarray:
        """Per beat, whether labelled or recognised."""
        return self.fibrillation if self.irregular is None else self.fibrillation | self.irregular

    @property
    def time_lost(self) -> float:
        return float(self.steps[self.gaps].sum())

    @property
    def summary(self) -> str:
        rate = f", {60 / self.intervals.mean():.0f} a minute" if self.intervals.size else ""
        gaps = f", {self.time_lost:.0f} s in gaps" if self.gaps.any() else ""
        return f"{self.times.size} {'pulses' if self.from_pulse else 'beats'}{rate}{gaps}"

    def between(self, start: float, stop: float) -> "Beats":
        first = int(np.searchsorted(self.times, start))
        last = int(np.searchsorted(self.times, stop, side="right"))
        return self.take(np.arange(first, max(first, last)))

    def take(self, beats: np.ndarray) -> "Beats":
        """By rising indices, which may repeat. An interval that holds a gap is one."""
        per_beat = ("times", "normal", "fibrillation", "repaired", "irregular", "kept")
        taken = {name: own[beats] for name in per_beat if (own := getattr(self, name)) is not None}
        gaps_before = np.append(0, self.gaps.cumsum())[beats]
        return replace(self, gaps=np.diff(gaps_before) > 0, **taken)


@dataclass(frozen=True)
class Channel:
    """One waveform at its own rate. Missing samples are NaN.

    In the workflow `samples` are still in their file: cut first, and then take `np.asarray`.
    """

    name: str
    kind: str  # ecg, eeg, pulse, breath, series (a ready-made node of a network) or other
    fs: float
    samples: Samples
    unit: str = ""  # "V" for every voltage; empty where the file gives none
    start: float = 0.0

    @property
    def stop(self) -> float:
        return self.start + self.samples.size / self.fs

    def between(self, start: float, stop: float) -> "Channel":
        edges = np.round((np.array([start, stop]) - self.start) * self.fs)
        first, last = np.clip(edges, 0, self.samples.size).astype(int)
        return replace(self, samples=self.samples[first:last], start=self.start + first / self.fs)

    def longest_part(self) -> "Channel":
        """Of those between long holes."""
        spans = Waveform.of(self.samples).spans
        if len(spans) < 2:
            return self
        return self.between(*self.start + spans[np.argmax(np.diff(spans))] / self.fs)

    def loaded(self) -> "Channel":
        return replace(self, samples=np.asarray(self.samples))

    def time_missing(self) -> float:
        there = sum(np.count_nonzero(~np.isnan(piece.values)) for piece in pieces(self.samples))
        return float((self.samples.size - there) / self.fs)


@dataclass(frozen=True)
class Event:
    time: float
    label: str
    duration: float = 0.0


@dataclass(frozen=True)
class Edit:
    """A person's decision: to delete, add or keep a beat, or to exclude a span."""

    action: str
    time: float
    until: float | None = None
    place: str = ""  # the file and line, for messages


@dataclass(frozen=True)
class Recording:
    channels: list[Channel] = field(default_factory=list)
    beats: Beats | None = None
    notes: list[str] = field(default_factory=list)
    excluded: str = ""  # why nothing can be analysed
    events: list[Event] = field(default_factory=list)
    reference: Beats | None = None  # beats to score detectors against
    edits: list[Edit] = field(default_factory=list)  # `beats` has them; detected beats await them

    @property
    def start(self) -> float:
        starts = [channel.start for channel in self.channels]
        if self.beats is not None and self.beats.times.size:
            starts.append(float(self.beats.times[0]))
        return min(starts, default=0.0)

    @property
    def stop(self) -> float:
        ends = [channel.stop for channel in self.channels]
        if self.beats is not None and self.beats.times.size:
            ends.append(float(self.beats.times[-1]))
        return max(ends, default=0.0)

    def of_kind(self, kind: str) -> list[Channel]:
        return [channel for channel in self.channels if channel.kind == kind]

    def between(self, start: float, stop: float) -> "Recording":
        return replace(
            self,
            channels=[channel.between(start, stop) for channel in self.channels],
            beats=None if self.beats is None else self.beats.between(start, stop),
            reference=None if self.reference is None else self.reference.between(start, stop),
            edits=[e for e in self.edits if e.time <= stop and (e.until or e.time) >= start],
        )


def runs(mask: np.ndarray) -> np.ndarray:
    """The (start, stop) indices of each unbroken run of True."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
