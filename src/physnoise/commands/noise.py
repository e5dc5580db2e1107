"""`physnoise noise`."""

import sys
import warnings
from typing import Any

import pandas as pd

from physnoise.io.readers import read_beats
from physnoise.io.tables import to_tsv
from physnoise.measures.noise.estimate import METHODS, estimate_noise
from physnoise.signals.cleaning import clean
from physnoise.signals.fibrillation import fibrillating
from physnoise.signals.heart import Heart
from physnoise.signals.segments import doubtful_intervals


def noise(files: list[str], reading: dict[str, Any], m: int, cleaned: bool) -> int:
    """A row for every file. One that fails has empty cells, and makes the status 1."""
    rows, status = [], 0
    for file in files:
        rows.append({"file": file})
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", UserWarning)
                _measure(rows[-1], reading, m, cleaned)
            remarks = [str(w.message) for w in caught if issubclass(w.category, UserWarning)]
        except ValueError as error:
            remarks, status = [str(error)], 1
        for remark in dict.fromkeys(remarks):
            print(remark if remark.startswith(file) else f"{file}: {remark}", file=sys.stderr)
    columns = ["file", "beats", "mean_interval", *(f"sigma_{method}" for method in METHODS)]
    print(to_tsv(pd.DataFrame(rows, columns=columns)), end="")
    return status


def _measure(row: dict[str, Any], reading: dict[str, Any], m: int, cleaned: bool) -> None:
    beats = read_beats(row["file"], **reading)
    if beats.from_pulse:
        warnings.warn("these are pulse intervals, not those of an ECG", stacklevel=1)
    if cleaned:
        beats = clean(Heart(beats), wanted=True).heart.beats or beats
    doubtful = doubtful_intervals(beats)
    if share := fibrillating(beats.intervals).mean() if beats.intervals.size else 0:
        warnings.warn(f"fibrillation recognised in {share:.0%} of the beats", stacklevel=1)
    intervals = beats.steps[~doubtful] if cleaned else beats.intervals
    if not cleaned and (count := (doubtful & ~beats.gaps).sum()):
        warnings.warn(f"doubtful intervals: {count}; --clean deals with them", stacklevel=1)
    row.update(beats=beats.times.size, mean_interval=intervals.mean() if intervals.size else None)
    for method in METHODS:
        row[f"sigma_{method}"] = estimate_noise(
            intervals, m, method, beats.quantum, may_wrap=False
        ).sigma
