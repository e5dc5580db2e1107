"""Whole runs of the workflow on a small study."""

import os
import shutil
import signal
import subprocess
import textwrap
import time

import numpy as np
import pytest
from helpers import ROOT, snakemake, snakemake_command, write_annotations, write_study

from physnoise.io.tables import read_table
from physnoise.simulate.systems import autoregressive

TABLES = ("features", "statistics", "quality")
ANALYSES = {"heart_noise": {"surrogates": {"count": 5, "recordings": ["r0"]}}}


def write_beats(path, seed):
    intervals = 0.8 + autoregressive(np.random.default_rng(seed).normal(0, 0.02, 1500))
    return write_annotations(path, np.round(1000 * intervals.cumsum()).astype(int), fs=1000)


def make_study(folder):
    rows = []
    for k in range(3):
        path = write_beats(folder / f"r{k}.atr", k)
        rows.append({"recording": f"r{k}", "subject": k, "group": "ab"[k > 0], "path": path.name})
    path.write_bytes(path.read_bytes()[:1000])
    write_study(folder, rows, ANALYSES, threads=2)
    return folder


def copy_of_the_workflow(folder):
    for name in ("src", "workflow", "scripts", "envs", "config"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    return folder


def tables(folder):
    return [(folder / f"results/lab/{name}.tsv").read_text() for name in TABLES]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = make_study(tmp_path_factory.mktemp("finished"))
    snakemake(folder, "--cores", "2")
    return folder


def test_known_noise_is_recovered_and_a_truncated_file_is_excluded(finished):
    features = read_table(finished / "results/lab/features.tsv")
    sigma = features[features.measure == "sigma_published"]
    assert sigma.value.tolist() == pytest.approx([0.02, 0.02, np.nan], rel=0.2, nan_ok=True)
    assert "truncated" in sigma.note.iloc[2]
    quality = read_table(finished / "results/lab/quality.tsv")
    assert quality.status.tolist() == ["used", "used", "excluded"]
    report = (finished / "results/report.html").read_text()
    assert "r2.atr: truncated" in report and "data:image/png" in report
    assert "SIMULATED" not in report


def test_a_second_run_does_nothing(finished):
    assert "Nothing to be done" in snakemake(finished, "--cores", "2")


def test_a_killed_run_resumes_on_one_core_to_the_same_tables(finished, tmp_path):
    command = snakemake_command("tables", "--cores", "2")
    run = subprocess.Popen(
        command, cwd=make_study(tmp_path), start_new_session=True, stderr=subprocess.DEVNULL
    )
    while run.poll() is None and not list(tmp_path.glob("results/lab/logs/heart_noise/*.log")):
        time.sleep(0.02)
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    assert not (tmp_path / "results/lab/features.tsv").exists()
    snakemake(tmp_path, "--unlock")
    snakemake(tmp_path, "tables", "--cores", "1")
    assert tables(tmp_path) == tables(finished)


def test_editing_an_estimator_reruns_only_what_depends_on_it(finished, tmp_path):
    copy_of_the_workflow(tmp_path)
    options = ("tables", "--dry-run", "--rerun-triggers", "params")
    assert "Nothing to be done" in snakemake(finished, *options, root=tmp_path)
    with (tmp_path / "src/physnoise/measures/apen/dense.py").open("a") as file:
        file.write("EDITED = True\n")
    planned = snakemake(finished, *options, root=tmp_path)
    assert "rule noise:" in planned and "rule statistics:" in planned
    assert "rule read:" not in planned


def test_a_misspelt_key_stops_the_run_before_any_job(tmp_path):
    output = snakemake(make_study(tmp_path), "-c1", "--config", "alow_missing=1", succeeds=False)
    assert "Did you mean 'allow_missing'" in output and "Traceback" not in output
    assert not (tmp_path / "results").exists()


def test_a_record_that_the_mirror_lacks(server, tmp_path):
    rows = [{"recording": "r", "subject": "s", "path": "physionet:set/1.0/r.atr"}]
    write_study(tmp_path, rows, {}, mirror=server.url)
    target = ("results/lab/quality.tsv", "--cores", "2")
    assert "allow_missing=True" in snakemake(tmp_path, *target, succeeds=False)
    snakemake(tmp_path, *target, "--config", "allow_missing=True")
    assert read_table(tmp_path / target[0]).reason[0] == "the mirror has no set/1.0/r.atr"

    write_beats(tmp_path / "copy/set/1.0/r.atr", 0)
    snakemake(tmp_path, *target, "--config", "mirror=copy")
    assert read_table(tmp_path / target[0]).status[0] == "used"
    assert "Nothing to be done" in snakemake(tmp_path, *target)


def test_an_analysis_can_be_added_as_the_docs_say(tmp_path):
    root = copy_of_the_workflow(tmp_path / "copy")
    measure = "def pnn50(x):\n    return 100 * (abs(x[1:] - x[:-1]) > 0.05).mean()\n"
    (root / "src/physnoise/measures/pnn50.py").write_text(measure)
    script = (ROOT / "docs/architecture.md").read_text().split("```python")[1].split("```")[0]
    (root / "scripts/pnn50.py").write_text(textwrap.dedent(script))
    rules, schema = root / "workflow/rules/analyses", root / "workflow/schemas/config.schema.yaml"
    (rules / "pnn50.smk").write_text((rules / "hrv.smk").read_text().replace("hrv", "pnn50"))
    entry = "            pnn50: {description: The share of large changes., type: object}\n"
    schema.write_text(schema.read_text() + entry)
    write_beats(tmp_path / "r.atr", 0)
    write_study(tmp_path, [{"recording": "r", "subject": "s", "path": "r.atr"}], {"pnn50": {}})
    snakemake(tmp_path, "--cores", "2", root=root)
    assert read_table(tmp_path / "results/lab/features.tsv").value[0] == pytest.approx(2, abs=1.5)
    report = (tmp_path / "results/report.html").read_text()
    assert 'id="lab-pnn50-groups"' in report and "The share of large changes." in report
