"""A column of numbers from a file, with what is needed to point at one of them."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from physnoise.errors import InputError


@dataclass(frozen=True)
class Column:
    path: Path
    lines: np.ndarray
    values: np.ndarray
    unit: str | None = None  # as the file states it
    noun: str = "line"  # what `lines` count

    @classmethod
    def unlined(cls, path: Path, values: np.ndarray, unit: str | None = None) -> "Column":
        """From a binary file, where a value's place is its number."""
        return cls(path, np.arange(1, len(values) + 1), np.asarray(values, float), unit, "value")

    def error(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.path}, {self.noun} {self.lines[row]}: {cause}")

    def take(self, rows: np.ndarray | slice) -> "Column":
        return replace(self, lines=self.lines[rows], values=self.values[rows])

    def steps_of_a_clock(self) -> np.ndarray:
        """From each time to the next, also where a time of day passes midnight."""
        if (empty := np.flatnonzero(np.isnan(self.values))).size:
            raise self.error(empty[0], "the time is missing")
        steps = np.diff(self.values)
        if self.unit == "clock":
            # A spreadsheet may have cut the hours off, and then the clock turns over with each.
            turn = 3600 if self.values.max(initial=0) < 3600 else 86400
            steps[(-turn <= steps) & (steps < -turn / 2)] += turn
        return steps
