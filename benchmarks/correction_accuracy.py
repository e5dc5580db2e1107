"""How well beats are corrected, and fibrillation is recognised, on annotated records.

    python benchmarks/correction_accuracy.py FOLDER [--tuning]

FOLDER holds physionet/ and recordings/gudb. The thresholds were set on every other record of each
set; this reports the rest, or with --tuning those. NeuroKit is compared if it is installed.
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import binary_dilation, median_filter

from physnoise import correct_beats, read_beats, read_recording
from physnoise.recording import Beats
from physnoise.signals.fibrillation import fibrillating

FILES = {
    "svdb": "*.atr",
    "mitdb": "*.atr",
    "chf2db": "*.ecg",
    "nsr2db": "*.ecg",
    "ltafdb": "*.atr",
    "fantasia": "*.ecg",
    "afdb": "*.qrs",
}
NOT_IN_SINUS_RHYTHM = {"mitdb": ("203", "207", "222")}
MOST_BEATS = 20_000  # of a record, from its middle; NeuroKit is slow


def records(folder: Path, half: int) -> Iterator[tuple[str, str, Beats]]:
    for cohort, pattern in FILES.items():
        for file in sorted(folder.glob(f"physionet/{cohort}/*/{pattern}"))[half::2]:
            rhythm = file.with_suffix(".atr") if cohort == "afdb" else None
            beats = read_recording(file, rhythm=rhythm).beats
            yield cohort + (", young" if "y" in file.stem else ""), file.stem, beats
    for subject in sorted(folder.glob("recordings/gudb/*"))[half::2]:
        for file in subject.glob("*/*.tsv"):
            yield "gudb", subject.name, read_beats(file, fs=250)


def ours(beats: Beats, method: str) -> np.ndarray:
    result = correct_beats(beats.times, quantum=beats.quantum, method=method)
    flagged = np.ones(beats.times.size, bool)
    flagged[result.origin[np.isin(result.labels, ["normal", "extra"])]] = False
    flagged[result.origin[np.flatnonzero(result.labels == "missed") + 1]] = True
    return flagged


def lipponen_tarvainen(beats: Beats) -> np.ndarray:
    import neurokit2

    with warnings.catch_warnings(action="ignore"):
        peaks = np.round(beats.times * 1000).astype(int)
        found = neurokit2.signal_fixpeaks(peaks, 1000, iterative=False, method="kubios")[0]
    places = [k for kind in ("ectopic", "missed", "extra", "longshort") for k in found[kind]]
    return np.isin(np.arange(peaks.size), places)


def counts(beats: Beats, flag: Callable[[Beats], np.ndarray]) -> dict[str, int]:
    """A flag counts within one beat. Labelled fibrillation is left out."""
    middle = max(beats.times.size - MOST_BEATS, 0) // 2
    beats = beats.take(np.arange(beats.times.size)[middle : middle + MOST_BEATS])
    flagged, sinus = flag(beats), ~beats.fibrillation
    abnormal = ~beats.normal & sinus
    early = abnormal & np.append(False, beats.steps < 0.85 * median_filter(beats.steps, 11))
    normal, near = ~binary_dilation(~beats.normal) & sinus, binary_dilation(flagged)
    sets = {"early": (early, near), "abnormal": (abnormal, near), "alone": (normal, ~flagged)}
    found = {name: int(np.sum(among & right)) for name, (among, right) in sets.items()}
    return found | {f"of {name}": int(among.sum()) for name, (among, _) in sets.items()}


def main(folder: Path, half: int) -> None:
    methods = {name: partial(ours, method=name) for name in ("two-sided", "citi")}
    methods |= {"NeuroKit": lipponen_tarvainen} if find_spec("neurokit2") else {}
    scores, rhythms = [], []
    for cohort, name, beats in records(folder, half):
        found, labelled = fibrillating(beats.intervals), beats.fibrillation[1:][~beats.gaps]
        both = {"found": np.sum(found & labelled), "false": np.sum(found & ~labelled)}
        rhythms.append(both | {"cohort": cohort, "in": labelled.sum(), "out": np.sum(~labelled)})
        if cohort != "afdb" and name not in NOT_IN_SINUS_RHYTHM.get(cohort, ()):
            where = {"cohort": cohort, "record": name, "recognised": found.mean()}
            scores += [where | {"method": m} | counts(beats, flag) for m, flag in methods.items()]
    table = pd.DataFrame(scores)
    print(table[(table.cohort == "svdb") & (table.method == "two-sided")].to_string(index=False))
    sums = table.groupby(["cohort", "method"], sort=False).sum(numeric_only=True)
    shares = {
        name: 100 * sums[name] / sums[f"of {name}"] for name in ("early", "abnormal", "alone")
    }
    print(pd.DataFrame(shares).assign(n_early=sums["of early"]).round(2).to_string())
    sums = pd.DataFrame(rhythms).groupby("cohort", sort=False).sum()
    shares = {"recognised": sums.found / sums["in"], "false": sums["false"] / sums.out}
    print("\nFibrillation, % of intervals", (100 * pd.DataFrame(shares)).round(2), sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), 0 if "--tuning" in sys.argv else 1)
