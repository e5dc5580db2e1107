"""The workflow as a module of another one, and extended by a folder."""

import re
import subprocess
import sys

import numpy as np
import pytest
from helpers import ROOT, copy_of_the_workflow, snakemake, write_beats, write_study

from physnoise import read_recording
from physnoise.io.tables import read_table

DEPLOYED = """\
configfile: "config.yaml"

module physnoise:
    snakefile: "{url}/workflow/Snakefile"
    config: config

use rule * from physnoise
"""


@pytest.fixture
def deployed(server, tmp_path):
    """As snakedeploy leaves a folder: a config, and a Snakefile that names ours by its address."""
    files = [*(ROOT / "workflow").rglob("*"), *(ROOT / "scripts").glob("*.py")]
    server.files |= {str(f.relative_to(ROOT)): f.read_bytes() for f in files if f.is_file()}
    (tmp_path / "Snakefile").write_text(DEPLOYED.format(url=server.url))
    return tmp_path


def test_it_runs_as_a_module_from_a_url(deployed):
    write_beats(deployed / "r.atr", 0)
    write_study(deployed, [{"recording": "r", "subject": "s", "path": "r.atr"}], {"hrv": {}})
    snakemake(deployed, "tables", "--cores", "1", root=deployed)
    assert read_table(deployed / "results/lab/features.tsv").value[0] == pytest.approx(
        0.8, rel=0.02
    )


def test_a_module_without_studies_plans_the_simulated_ones(deployed):
    (deployed / "config.yaml").write_text("seed: 2\n")
    planned = snakemake(deployed, "--dry-run", root=deployed)
    assert "results/simulated_heart/features.tsv" in planned and "rule report_page:" in planned


def test_nothing_is_a_symbolic_link():
    folders = [ROOT / name for name in ("config", "envs", "profiles", "scripts", "src", "workflow")]
    assert not [path for folder in folders for path in folder.rglob("*") if path.is_symlink()]


def test_an_analysis_is_one_new_folder_as_the_docs_say(tmp_path):
    root = copy_of_the_workflow(tmp_path / "copy")
    folder = root / "src/physnoise/analyses/pnn20"
    folder.mkdir()
    docs = (ROOT / "docs/architecture.md").read_text()
    for name, text in re.findall(r"^`([\w.]+)`[^`]*?:\n\n```\w+\n(.*?)```", docs, re.M | re.S):
        (folder / name).write_text(text)
    assert len(list(folder.iterdir())) == 4
    write_beats(tmp_path / "data/r.atr", 0)
    command = [sys.executable, "-m", "physnoise", "init", "data"]
    subprocess.run(command, cwd=tmp_path, env={"PYTHONPATH": str(root / "src")}, check=True)
    assert "      pnn20: {}\n" in (tmp_path / "config.yaml").read_text()

    write_study(tmp_path, [{"recording": "r", "subject": "s", "path": "data/r.atr"}], {"pnn20": {}})
    snakemake(tmp_path, "--cores", "2", root=root)
    steps = np.diff(read_recording(tmp_path / "data/r.atr").beats.intervals)
    found = read_table(tmp_path / "results/lab/features.tsv").value[0]
    assert found == pytest.approx(100 * np.mean(np.abs(steps) > 0.02), abs=3)
    report = (tmp_path / "results/report.html").read_text()
    assert 'id="lab-pnn20-values"' in report and "pNN20 (RR) has a median of" in report
    assert "differed by more than 0.02 s" in report
