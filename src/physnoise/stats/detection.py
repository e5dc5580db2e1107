"""Score detected beats against reference ones."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Score:
    found: int
    false: int
    missed: int

    @property
    def f1(self) -> float:
        return 2 * self.found / max(2 * self.found + self.false + self.missed, 1)


def score_beats(detected: np.ndarray, reference: np.ndarray, tolerance: float = 0.15) -> Score:
    """Match sorted times one to one. Taking the earliest pair each time matches the most."""
    found = i = j = 0
    while i < detected.size and j < reference.size:
        lead = reference[j] - detected[i]
        found += int(abs(lead) <= tolerance)
        i, j = i + int(lead >= -tolerance), j + int(lead <= tolerance)
    return Score(found, detected.size - found, reference.size - found)
