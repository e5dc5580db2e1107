"""What a study of many short files costs in CPU time, beside a NeuroKit script.

Usage: python benchmarks/small_files.py [COUNT]. The files are five-minute pieces of nsrdb, from
$PHYSNOISE_DATA/physionet or else data/physionet. The config is the one that `init` writes.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from cases import intervals

FEW = 10
PHYSNOISE = [sys.executable, "-m", "physnoise"]
NEUROKIT = """
import pathlib, warnings
import neurokit2, numpy, pandas

warnings.simplefilter("ignore")
rows = []
for file in sorted(pathlib.Path("data").iterdir()):
    peaks = numpy.cumsum(numpy.loadtxt(file, skiprows=1)).astype(int)
    peaks = neurokit2.signal_fixpeaks(peaks, sampling_rate=1000, method="kubios")[1]
    rows.append(neurokit2.hrv(peaks, sampling_rate=1000))
pandas.concat(rows).to_csv("neurokit.csv")
"""


def cpu_seconds(command: list[str], folder: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def study(folder: Path, count: int) -> Path:
    (folder / "data").mkdir(parents=True)
    for k in range(count):
        piece = intervals()[5000 * k :][:1000]
        piece = piece[np.cumsum(piece) <= 300]
        np.savetxt(folder / f"data/p{k:03d}.txt", 1000 * piece, "%.0f", header="rr_ms", comments="")
    cpu_seconds([*PHYSNOISE, "init", "data"], folder)
    return folder


count = int(sys.argv[1]) if sys.argv[1:] else 100
with tempfile.TemporaryDirectory() as scratch:
    few, many = study(Path(scratch, "few"), FEW), study(Path(scratch, "many"), count)
    imports = [sys.executable, "-c", "import numpy, pandas, scipy.stats"]
    yardstick = [cpu_seconds(imports, few) for _ in range(3)]
    small, large = (cpu_seconds([*PHYSNOISE, "run", "--cores", "1"], at) for at in (few, many))
    yardstick += [cpu_seconds(imports, few) for _ in range(3)]
    peer = cpu_seconds([sys.executable, "-c", NEUROKIT], many)
each, unit = (large - small) / (count - FEW), np.median(yardstick)
print(f"{FEW} files: {small:.1f} s. {count} files: {large:.1f} s.")
print(f"Each further file: {each:.2f} s, or {each / unit:.2f} of the imports' {unit:.2f} s.")
print(f"NeuroKit on {count} files: {peer:.1f} s. Ours over NeuroKit's: {large / peer:.2f}.")
