"""How to read a recording, and how large one may be."""

from dataclasses import dataclass
from pathlib import Path

from physnoise.errors import InputError

MOST_BYTES = 64 * 2**30
MOST_SAMPLES = 2**30  # in one channel: 12 days at 1 kHz
MOST_BEATS = 3_000_000  # 10 days at 200 beats a minute


@dataclass(frozen=True)
class Source:
    """The columns of a sheet that say how to read a recording."""

    path: str
    kind: str | None = None
    start: float | None = None
    stop: float | None = None
    fs: float | None = None
    unit: str | None = None
    column: str | None = None
    ecg: str | None = None
    eeg: str | None = None
    pulse: str | None = None
    breath: str | None = None
    rhythm: str | None = None
    events: str | None = None
    reference: str | None = None


def check_limit(path: Path, count: float, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{path}: over the limit of {limit:,} {what}. Split the recording.")
