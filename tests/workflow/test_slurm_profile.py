import shutil
import subprocess
import sys
from pathlib import Path

import yaml
from helpers import ROOT, snakemake, write_study
from snakemake.iocontainers import Wildcards

from physnoise.analyses.catalog import catalog
from physnoise.io.provenance import Provenance
from physnoise.planning.config import checked_config
from physnoise.planning.costs import memory, runtime
from physnoise.planning.plan import make_plan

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
    # In full, this experiment has 50 repeats of 20,000 samples at step 10: 10 * 4 * 2 times more.
    small = {"stepped": {"repeats": 5, "samples": 10_000, "step": 20}}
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


def test_memory_and_time_follow_the_size_of_the_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sizes = {f"short{k}.txt": 2000 for k in range(50)} | {"long.csv": 4e8, "long.edf": 4e8}
    for name, size in sizes.items():
        with open(name, "wb") as file:
            file.truncate(int(size))
    rows = [{"recording": n.replace(".", "_"), "subject": n, "path": n} for n in sizes]
    write_study(tmp_path, rows, {})
    plan = make_plan(yaml.safe_load(Path("config.yaml").read_text()), [], catalog())

    def asked(batch, attempt=1):
        wildcards = Wildcards(fromdict={"study": "lab", "batch": batch})
        return memory(plan, 700, True)(wildcards, attempt), runtime(plan, 5)(wildcards, attempt)

    [shared] = (name for name in plan.studies["lab"].batches if name.startswith("_"))
    assert asked(shared) <= (701, 4) and asked(shared, 2) == tuple(2 * n for n in asked(shared))
    assert asked("long_csv")[0] > 5000 and asked("long_edf") == (700, 8)
    Provenance(None, {}, 0, seconds=10 * 86400).save("lab", "long_edf")
    assert asked("long_edf") == (1900, 53)
