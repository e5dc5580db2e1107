"""Rewrite the SLURM profile's resources from the benchmark files of finished runs.

Usage: python benchmarks/slurm_resources.py RESULTS_FOLDER...
"""

import math
import sys
from pathlib import Path

import pandas as pd

PROFILE = Path(__file__).parents[1] / "workflow/profiles/slurm/config.yaml"
MARK = "set-resources:\n"
MEMORY_MARGIN, TIME_MARGIN = 1.5, 3.0
# A job also holds a Snakemake, and the first one compiles the kernels.
EXTRA_MB, EXTRA_MINUTES = 400, 2

files = [file for folder in sys.argv[1:] for file in Path(folder).glob("**/benchmarks/**/*.tsv")]
jobs = pd.concat(
    pd.read_csv(file, sep="\t", na_values="-").assign(rule=file.stem.rpartition(".")[2])
    for file in files
)
costs = jobs.groupby("rule").agg(
    jobs=("s", "size"), total_s=("s", "sum"), longest_s=("s", "max"), peak_mb=("max_rss", "max")
)
lines = []
for rule in costs.fillna(0).itertuples():
    memory = 100 * math.ceil((MEMORY_MARGIN * rule.peak_mb + EXTRA_MB) / 100)
    minutes = math.ceil(TIME_MARGIN * rule.longest_s / 60) + EXTRA_MINUTES
    doubled = "* 2 ** (attempt - 1)"
    lines.append(f"  {rule.Index}: {{mem_mb: {memory} {doubled}, runtime: {minutes} {doubled}}}\n")
PROFILE.write_text(PROFILE.read_text().partition(MARK)[0] + MARK + "".join(lines))
print(costs.round().to_string(), f"\nIn all: {costs.total_s.sum() / 3600:.2f} hours")
