"""What long recordings cost, from `init` to the report.

Usage: python benchmarks/long_recordings.py [--against CHECKOUT] [CASE ...]
CHECKOUT is another version of physnoise, such as a clone at 97abe32; it runs the day in turn with
this one. The signals repeat records of mitdb and nsrdb, from $PHYSNOISE_DATA or data/.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import edfio
import numpy as np
import pandas as pd
from cases import DATA, intervals
from scipy.signal import lfilter, resample_poly

import physnoise

RATE = 250
CONFIG = """\
studies:
  study:
    sheet: recordings.tsv
    analyses: {%s}
"""
HEART = "hrv: {}, heart_noise: {surrogates: {count: 50}}, chaos: {}"


def waveforms(folder: Path, hours: float, sites: tuple[str, ...] = ()) -> str:
    size, rng = round(hours * 3600 * RATE), np.random.default_rng(0)
    lead = physnoise.read_recording(DATA / "mitdb/1.0.0/100.hea").of_kind("ecg")[0]
    signals = {"ECG": np.resize(resample_poly(lead.samples, RATE, round(lead.fs)), size)}
    signals |= {site: lfilter([1], [1, -0.9], rng.normal(0, 1e-5, size)) for site in sites}
    edfio.Edf(
        [
            edfio.EdfSignal(1e3 * x, RATE, label=name, physical_dimension="mV")
            for name, x in signals.items()
        ]
    ).write(folder / "long.edf")
    return HEART + (", eeg_noise: {surrogates: {count: 0}}, information: {}" if sites else "")


def beats(folder: Path, count: int) -> str:
    series = 1000 * np.resize(intervals(), count)
    np.savetxt(folder / "long.txt", series, "%.0f", header="rr_ms", comments="")
    return HEART


CASES: dict[str, Callable[[Path], str]] = {
    "2.4h": partial(waveforms, hours=2.4),
    "24h": partial(waveforms, hours=24),
    "8h-8ch": partial(waveforms, hours=8, sites=("F3", "F4", "C3", "C4", "O1", "O2", "Cz")),
    "100k": partial(beats, count=100_000),
    "1M": partial(beats, count=1_000_000),
}


def size_of(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def measured(case: str, checkout: Path | None) -> dict[str, object]:
    environment = os.environ | ({"PYTHONPATH": str(checkout / "src")} if checkout else {})
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run = partial(subprocess.run, cwd=folder, env=environment, check=True, capture_output=True)
        (folder / "data").mkdir()
        analyses = CASES[case](folder / "data")
        run([sys.executable, "-m", "physnoise", "init", "data"])
        (folder / "config.yaml").write_text(CONFIG % analyses)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run([sys.executable, "-m", "physnoise", "run", "--cores", "1"])
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        files = folder.glob("results/**/benchmarks/**/*.tsv")
        jobs = pd.concat({f.name.split(".")[-2]: pd.read_csv(f, sep="\t") for f in files})
        jobs = jobs[["s", "max_rss"]].apply(pd.to_numeric, errors="coerce").groupby(level=0).max()
        print(f"{case}, {checkout or 'this version'}\n{jobs.round(1).T.to_string()}\n", flush=True)
        return {
            "case": case,
            "version": checkout.name if checkout else "this",
            "cpu_s": after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime,
            "largest_job_mb": jobs.max_rss.max(),
            "input_mb": size_of(folder / "data") / 1e6,
            "results_mb": size_of(folder / "results") / 1e6,
        }


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("cases", nargs="*", default=list(CASES))
parser.add_argument("--against", type=Path)
options = parser.parse_args()
rows = []
for name in options.cases:
    rows.append(measured(name, None))
    if options.against and name == "24h":
        rows.append(measured(name, options.against.resolve()))
print(pd.DataFrame(rows).round(1).to_string(index=False))
