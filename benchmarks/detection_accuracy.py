"""R peaks and QRS shape against annotations, and pulse intervals against the ECG's.

    python benchmarks/detection_accuracy.py FOLDER [--tuning]

FOLDER holds physionet/. The thresholds were set on every other record of each set; this reports
the rest, or with --tuning those.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import wfdb

from physnoise import detect_beats, estimate_noise, read_recording
from physnoise.io.formats.annotations import BEAT_SYMBOLS
from physnoise.measures.hrv.time_domain import rmssd
from physnoise.recording import Recording
from physnoise.signals.cleaning import clean
from physnoise.signals.heart import Heart, find_heartbeats
from physnoise.signals.segments import doubtful_intervals
from physnoise.stats.detection import Score, score_beats

ANNOTATED = ("mitdb/*", "svdb/*", "challenge-2014/*/set-p")
WITH_A_PULSE = ("bidmc/*/*/*Signals.csv", "challenge-2014/*/set-p/*.hea")


def of_ecg(file: Path) -> dict[str, int]:
    [ecg] = read_recording(file, ecg=1).of_kind("ecg")
    marks, found = wfdb.rdann(str(file.with_suffix("")), "atr"), detect_beats(ecg.samples, ecg.fs)
    is_beat = np.isin(marks.symbol, BEAT_SYMBOLS)
    times, symbols = marks.sample[is_beat] / marks.fs, np.array(marks.symbol)[is_beat]
    nearest = np.minimum(np.searchsorted(times, found.times - 0.15), times.size - 1)
    counts = vars(score_beats(found.times, times)).copy()
    for symbol in "VN":
        own = (symbols[nearest] == symbol) & (np.abs(times[nearest] - found.times) <= 0.15)
        counts |= {symbol: own.sum(), f"{symbol} unusual": found.unusual[own].sum()}
    return counts


def variability(heart: Heart) -> np.ndarray:
    beats = clean(heart, True).heart.beats
    usable = np.flatnonzero(~doubtful_intervals(beats))
    noise = estimate_noise(beats.steps[usable], method="calibrated", may_wrap=False).sigma
    return 1000 * np.array([noise, rmssd(beats.steps[usable], np.diff(usable) == 1)])


def of_pulse(file: Path) -> dict[str, float]:
    recording = read_recording(file)
    ecg, pulse = (find_heartbeats(Recording(recording.of_kind(kind))) for kind in ("ecg", "pulse"))
    # A monitor delays the pulse wave by an unknown time.
    scores = (
        score_beats(pulse.beats.times - lag, ecg.beats.times) for lag in np.arange(0, 1.3, 0.05)
    )
    names = ("ECG noise", "ECG RMSSD", "pulse noise", "pulse RMSSD")
    values = dict(zip(names, [*variability(ecg), *variability(pulse)], strict=True))
    return vars(max(scores, key=lambda score: score.f1)) | values


def pooled_f1(table: pd.DataFrame) -> str:
    return f"F1 {Score(*table[['found', 'false', 'missed']].sum()).f1:.4f} of {len(table)} records"


def main(folder: Path, half: int) -> None:
    for pattern in ANNOTATED:
        table = pd.DataFrame(map(of_ecg, sorted(folder.glob(f"{pattern}/*.dat"))[half::2]))
        shapes = [f"{table[f'{s} unusual'].sum()} of {table[s].sum()} {s}" for s in "VN"]
        print(pattern, pooled_f1(table), "; of another shape:", *shapes)
    for pattern in WITH_A_PULSE:
        table = pd.DataFrame(map(of_pulse, sorted(folder.glob(pattern))[half::2]))
        print(pattern, "pulses:", pooled_f1(table))
        for name in ("noise", "RMSSD"):
            ours, true = table[f"pulse {name}"], table[f"ECG {name}"]
            ratios = (ours / true).quantile([0.5, 0, 1]).round(2).tolist()
            print(
                f"  {name}: ECG {true.median():.1f} ms; pulse over ECG, median and range {ratios}"
            )


if __name__ == "__main__":
    main(Path(sys.argv[1], "physionet"), 0 if "--tuning" in sys.argv else 1)
