"""What a format's reader hands back: all that a file holds, before channels are chosen."""

from collections.abc import Callable
from dataclasses import dataclass, field

from physnoise.recording import Beats, Event
from physnoise.waveform import Samples


@dataclass(frozen=True)
class Signal:
    """A channel as the file describes it. Its samples are read only if it is chosen."""

    label: str
    fs: float = 0.0
    size: int = 0
    load: Callable[[], Samples] | None = None  # None for a table's clock, counter or text
    unit: str = ""
    kind: str | None = None  # where the file says more than the label does
    start: float = 0.0

    @classmethod
    def of(
        cls, label: str, fs: float, samples: Samples, unit: str = "", kind: str | None = None
    ) -> "Signal":
        return cls(label, fs, samples.size, lambda: samples, unit, kind)


@dataclass(frozen=True)
class Contents:
    signals: list[Signal] = field(default_factory=list)  # the sheet numbers them from 1
    beats: Beats | None = None
    events: list[Event] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cuts: list[float] = field(default_factory=list)  # where the recording was paused and closed up
    zero: float = 0.0  # the first sample's time on the clock of files recorded with this one
