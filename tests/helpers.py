"""What several test files share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import edfio
import numpy as np
import pytest
import wfdb
import yaml

from physnoise.simulate.systems import autoregressive

ROOT = Path(__file__).parents[1]


def real_data(*parts):
    root = os.environ.get("PHYSNOISE_DATA")
    if not root or not Path(root, *parts).exists():
        pytest.skip(f"needs {'/'.join(parts)} under PHYSNOISE_DATA")
    return Path(root, *parts)


def lines(*columns, form="{}", head=""):
    return head + "".join(form.format(*row) + "\n" for row in zip(*columns, strict=True))


def write_annotations(path, samples, symbols=None, notes=None, fs=128):
    symbols = list(symbols or "N" * len(samples))
    path.parent.mkdir(parents=True, exist_ok=True)
    wfdb.wrann(
        path.stem,
        path.suffix[1:],
        np.array(samples),
        symbols,
        aux_note=notes,
        write_dir=str(path.parent),
    )
    path.with_suffix(".hea").write_text(f"{path.stem} 0 {fs} 0\n")
    return path


def write_beats(path, seed):
    intervals = 0.8 + autoregressive(np.random.default_rng(seed).normal(0, 0.02, 1500))
    return write_annotations(path, np.round(1000 * intervals.cumsum()).astype(int), fs=1000)


def copy_of_the_workflow(folder):
    for name in ("src", "workflow", "scripts", "envs", "config", "profiles"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    return folder


def write_edf(path, signals):
    """`signals` maps a label to (samples, rate, unit)."""
    edfio.Edf(
        [
            edfio.EdfSignal(x, fs, label=label, physical_dimension=unit)
            for label, (x, fs, unit) in signals.items()
        ]
    ).write(path)
    return path


def write_study(folder, rows, analyses, **top):
    """A config.yaml and sheet.tsv for one study, named lab."""
    folder.mkdir(exist_ok=True)
    lines = [list(rows[0]), *(row.values() for row in rows)]
    (folder / "sheet.tsv").write_text("".join("\t".join(map(str, x)) + "\n" for x in lines))
    config = {"studies": {"lab": {"sheet": "sheet.tsv", "analyses": analyses}}, **top}
    (folder / "config.yaml").write_text(yaml.safe_dump(config))


def snakemake_command(*options, root=ROOT):
    start = [sys.executable, "-m", "snakemake", "--snakefile", str(root / "Snakefile")]
    return [*start, *options, "--configfile", "config.yaml"]


def snakemake(folder, *options, root=ROOT, succeeds=True):
    command = snakemake_command(*options, root=root)
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    output = done.stdout + done.stderr
    assert (done.returncode == 0) == succeeds, output
    return output
