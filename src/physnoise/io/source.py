"""How to read a recording, and how large one may be."""

import math
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from physnoise.errors import InputError, nearest_hint
from physnoise.io.units import volts_in

MOST_BYTES = 64 * 2**30
MOST_SAMPLES = 2**30  # in one channel: 12 days at 1 kHz
MOST_BEATS = 3_000_000  # 10 days at 200 beats a minute

DESIGN = ("recording", "subject", "group", "condition")
NOT_FOR_READING = (*DESIGN, "note", "correct")
_CHOICES = {
    "kind": ("intervals", "beats", "ecg", "signals", "series"),
    "unit": ("s", "ms", "samples"),
}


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
    physio: str | None = None
    eeg_unit: str | None = None
    edits: str | None = None

    @classmethod
    def of(cls, path: str | Path, **columns: Any) -> "Source":
        """From a caller's values, which may be numbers, paths, lists or empty cells."""
        known = [field.name for field in fields(cls)[1:]]
        for name in columns.keys() - {*known, *NOT_FOR_READING}:
            raise ValueError(f"'{name}' is no sheet column. {nearest_hint(name, known)}")
        given = {name: columns.get(name) for name in known}
        return cls(str(path), **{k: _checked(k, v) for k, v in given.items() if not _empty(v)})


def _empty(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _checked(name: str, value: Any) -> Any:
    if name in ("start", "stop", "fs"):
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = math.nan
        if name == "fs" and not 0 < number < math.inf:
            raise ValueError(f"fs must be a positive number, not {value!r}")
        if math.isnan(number) or (name == "start" and number < 0):
            raise ValueError(f"{name} must be a time in the recording, not {value!r}")
        return number
    if name in _CHOICES and value not in _CHOICES[name]:
        raise ValueError(f"{name} must be one of {', '.join(_CHOICES[name])}, not {value!r}")
    if name == "eeg_unit" and volts_in(value) is None:
        raise ValueError(f"eeg_unit must be V, mV, uV or nV, not {value!r}")
    if isinstance(value, list | tuple):
        return (";" if name == "physio" else ",").join(map(str, value))
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def check_limit(path: Path, count: float, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{path}: over the limit of {limit:,} {what}. Split the recording.")
