"""Binary files made of records of one size, read a few megabytes at a time."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

_BLOCK = 2**23  # bytes


@dataclass(frozen=True)
class Records:
    path: Path
    offset: int  # of the first, in bytes
    count: int
    width: int

    def part(self, records: range, within: slice) -> np.ndarray:
        """The bytes `within` each of these records, a row for each."""
        found = np.empty((len(records), within.stop - within.start), np.uint8)
        step = max(_BLOCK // self.width, 1)
        # A map of the whole file would count as our memory once it has been passed through.
        for row in range(0, len(records), step):
            rows = found[row : row + step]
            start, shape = self.offset + records[row] * self.width, (len(rows), self.width)
            rows[:] = np.memmap(self.path, np.uint8, "r", start, shape)[:, within]
        return found
