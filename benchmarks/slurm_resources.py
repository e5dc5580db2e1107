"""Put measured resources into the SLURM profile, in place of those that the rules declare.

Usage: python benchmarks/slurm_resources.py RESULTS_FOLDER...
Rules that these runs lack keep theirs. Experiments are scaled to their size in papers.yaml.
"""

import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from physnoise.analyses.catalog import catalog
from physnoise.planning.config import bundled, checked_config

PROFILE = Path(__file__).parents[1] / "profiles/slurm/config.yaml"
MARK = "set-resources:\n"
MEMORY_MARGIN, TIME_MARGIN = 1.5, 3.0
# A job also holds a Snakemake, and the first one compiles the kernels.
EXTRA_MB, EXTRA_MINUTES = 400, 2
# An experiment's time goes with at most these powers of its sizes.
POWERS = {"repeats": 1, "permutations": 1, "channels": 1, "samples": 2, "step": -1}


def growth(used: dict[str, Any], full: dict[str, Any]) -> float:
    ratios = ((full[key] / used[key]) ** POWERS[key] for key in POWERS.keys() & full.keys())
    return max(math.prod(ratios), 1)


def jobs_of(results: Path) -> Iterator[pd.DataFrame]:
    studies = yaml.safe_load((results / "config.yaml").read_text())["studies"]
    papers = checked_config(yaml.safe_load(bundled("config", "papers.yaml").read_text()), catalog())
    experiments = papers["studies"]["synthetic"]["analyses"]
    for file in results.glob("**/benchmarks/**/*.tsv"):
        name, _, rule = file.stem.rpartition(".")
        if name == "_small":
            continue  # several parts at toy sizes say nothing about one at full size
        job = pd.read_csv(file, sep="\t", na_values="-").assign(rule=rule)
        if full := experiments.get(file.parent.name, {}).get(name):
            used = studies[file.parents[2].name]["analyses"][file.parent.name][name]
            job["s"] *= growth(used, full)
        yield job


def entry(rule: str, peak_mb: float, longest_s: float) -> str:
    memory = 100 * math.ceil((MEMORY_MARGIN * peak_mb + EXTRA_MB) / 100)
    minutes = math.ceil(TIME_MARGIN * longest_s / 60) + EXTRA_MINUTES
    doubled = "* 2 ** (attempt - 1)"
    return f"  {rule}: {{mem_mb: {memory} {doubled}, runtime: {minutes} {doubled}}}\n"


jobs = pd.concat(job for folder in sys.argv[1:] for job in jobs_of(Path(folder)))
costs = jobs.groupby("rule").agg(
    jobs=("s", "size"), total_s=("s", "sum"), longest_s=("s", "max"), peak_mb=("max_rss", "max")
)
head, _, body = PROFILE.read_text().partition(MARK)
entries = {line.partition(":")[0].strip(): line for line in body.splitlines(keepends=True)}
for rule in costs.fillna(0).itertuples():
    entries[rule.Index] = entry(rule.Index, rule.peak_mb, rule.longest_s)
PROFILE.write_text(head + MARK + "".join(entries[rule] for rule in sorted(entries)))
print(costs.round().to_string(), f"\nIn all: {costs.total_s.sum() / 3600:.2f} hours")
