"""Each standard measure as a ratio to NeuroKit's on real records, and to Kubios's own results.

python benchmarks/hrv_peers.py PHYSIONET_FOLDER [KUBIOS_RESULTS.txt ...]
"""

import re
import sys
import warnings
from pathlib import Path

import neurokit2
import numpy as np
import pandas as pd

from physnoise import hrv, read_beats
from physnoise.measures.hrv.standard import MEASURES
from physnoise.signals.segments import best_segment

# Each measure's name in NeuroKit, in Kubios's export, and the factor from our unit to theirs.
PEERS = {
    "mean_rr": ("MeanNN", "Mean RR", 1e3),
    "sdnn": ("SDNN", "STD RR", 1e3),
    "rmssd": ("RMSSD", "RMSSD", 1e3),
    "mean_hr": ("", "Mean HR", 1),
    "pnn50": ("pNN50", "pNNxx (%)", 1),
    "triangular_index": ("HTI", "RR tri index", 1),
    "stress_index": ("", "Stress index", 1),
    "vlf": ("VLF", "VLF (ms^2)", 1e6),
    "lf": ("LF", "LF (ms^2)", 1e6),
    "hf": ("HF", "HF (ms^2)", 1e6),
    "total_power": ("TP", "Total power", 1e6),
    "lf_hf": ("LFHF", "LF/HF", 1),
    "lf_nu": ("LFn", "LF (n.u.)", 1),
    "hf_nu": ("HFn", "HF (n.u.)", 1),
    "hf_peak": ("", "HF (Hz)", 1),
    "sd1": ("SD1", "SD1 (ms)", 1e3),
    "sd2": ("SD2", "SD2 (ms)", 1e3),
    "sample_entropy": ("SampEn", "Sample entropy", 1),
    "approximate_entropy": ("ApEn", "Approximate entropy", 1),
    "dfa_alpha1": ("DFA_alpha1", "alpha 1", 1),
    "dfa_alpha2": ("DFA_alpha2", "alpha 2", 1),
}


def ours(intervals: np.ndarray, **options: object) -> pd.Series:
    found = hrv(intervals, **options)
    return pd.Series({name: getattr(found, name) * scale for name, (*_, scale) in PEERS.items()})


def neurokit(intervals: np.ndarray) -> pd.Series:
    peaks = {"RRI": 1000 * intervals, "RRI_Time": intervals.cumsum()}
    with warnings.catch_warnings(action="ignore"):
        parts = neurokit2.hrv_time(peaks), neurokit2.hrv_nonlinear(peaks)
        found = pd.concat([*parts, neurokit2.hrv_frequency(peaks, normalize=False)], axis=1).iloc[0]
    found[["HRV_LFn", "HRV_HFn"]] *= 100
    return pd.Series({name: found.get(f"HRV_{own}", np.nan) for name, (own, *_) in PEERS.items()})


def against_kubios(file: Path) -> pd.Series:
    text = file.read_text(errors="replace")
    smoothing = re.search(r"lambda: (\d+)", text)
    options = {"detrend": True, "lambda_": float(smoothing[1])} if smoothing else {}
    theirs = {
        name: float(re.search(rf"(?m)^\s*{re.escape(label)}[^,]*,\s*([\d.]+)", text)[1])
        for name, (_, label, _) in PEERS.items()
    }
    return ours(read_beats(file).intervals, **options) / pd.Series(theirs)


if __name__ == "__main__":
    files = sorted(Path(sys.argv[1]).glob("fantasia/*/*.ecg"))
    series = [best_segment(read_beats(file), 600, True).intervals for file in files]
    ratios = pd.DataFrame([ours(x) / neurokit(x) for x in series]).replace(np.inf, np.nan)
    table = ratios.quantile([0.5, 0.1, 0.9]).T
    for k, file in enumerate(sys.argv[2:], 1):
        table[f"Kubios {k}"] = against_kubios(Path(file))
    print(table.reindex(MEASURES).round(3).to_string())
