import shutil
import subprocess
import sys

import yaml
from helpers import ROOT, snakemake

from physnoise.analyses.catalog import catalog
from physnoise.planning.config import checked_config

PROFILE = "profiles/slurm/config.yaml"


def resources(root):
    return yaml.safe_load((root / PROFILE).read_text()).get("set-resources", {})


def test_every_job_asks_for_memory_and_time(tmp_path):
    (tmp_path / "config.yaml").write_text("seed: 1\n")
    planned = snakemake(tmp_path, "--dry-run")
    asked = [line for line in planned.splitlines() if line.startswith("    resources:")]
    assert len(asked) > 40
    assert sum("mem_mb=" not in line or "runtime=" not in line for line in asked) == 1  # the target


def test_a_small_experiment_is_scaled_to_full_size_and_other_rules_stay(tmp_path):
    script = "benchmarks/slurm_resources.py"
    for name in (PROFILE, script):
        (tmp_path / name).parent.mkdir(parents=True)
        shutil.copy(ROOT / name, tmp_path / name)
    with (tmp_path / PROFILE).open("a") as profile:
        profile.write("set-resources:\n  read: {mem_mb: 1}\n")
    # In full, this experiment has 50 repeats of 20,000 samples at step 1: 10 * 4 * 2 times as much.
    small = {"stepped": {"repeats": 5, "samples": 10_000, "step": 2}}
    config = checked_config(
        {"studies": {"mine": {"analyses": {"noise_experiments": small}}}}, catalog()
    )
    folder = tmp_path / "results/mine/benchmarks/noise_experiments"
    folder.mkdir(parents=True)
    (folder / "stepped.noise_experiment.tsv").write_text("s\tmax_rss\n60\t1000\n")
    (tmp_path / "results/config.yaml").write_text(yaml.safe_dump(config))

    subprocess.run([sys.executable, script, "results"], cwd=tmp_path, check=True)

    renewed = {"mem_mb": "1900 * 2 ** (attempt - 1)", "runtime": "242 * 2 ** (attempt - 1)"}
    assert resources(tmp_path) == {"noise_experiment": renewed, "read": {"mem_mb": 1}}
