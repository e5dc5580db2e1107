"""Whole runs of the workflow on a small study."""

import os
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest
from helpers import copy_of_the_workflow, snakemake, snakemake_command, write_beats, write_study

from physnoise.io.tables import read_table

TABLES = ("features", "statistics", "quality")
ANALYSES = {"heart_noise": {"surrogates": {"count": 5, "recordings": ["r0"]}}}


def make_study(folder):
    rows = []
    for k in range(3):
        path = write_beats(folder / f"r{k}.atr", k)
        rows.append({"recording": f"r{k}", "subject": k, "group": "ab"[k > 0], "path": path.name})
    path.write_bytes(path.read_bytes()[:1000])
    write_study(folder, rows, ANALYSES, threads=2)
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


def test_adding_a_recording_redoes_only_that_one(finished, tmp_path):
    shutil.copytree(finished, tmp_path, dirs_exist_ok=True)
    products = list(tmp_path.glob("results/lab/work/*/r?.*npz"))
    written = [file.stat().st_mtime_ns for file in products]
    write_beats(tmp_path / "r3.atr", 3)
    with (tmp_path / "sheet.tsv").open("a") as sheet:
        sheet.write("r3\t3\tb\tr3.atr\n")
    snakemake(tmp_path, "results/lab/features.tsv", "--cores", "2")
    assert len(products) > 15 and written == [file.stat().st_mtime_ns for file in products]
    features = (tmp_path / "results/lab/features.tsv").read_text()
    assert features.startswith(tables(finished)[0]) and "\nr3\t" in features


def test_a_recording_alone_gives_what_it_gives_in_a_batch(finished, tmp_path):
    sheet = make_study(tmp_path) / "sheet.tsv"
    sheet.write_text("".join(sheet.read_text().splitlines(keepends=True)[:2]))
    snakemake(tmp_path, "results/lab/features.tsv", "--cores", "2")
    alone = (tmp_path / "results/lab/features.tsv").read_text()
    assert "permutation" in alone and tables(finished)[0].startswith(alone)
