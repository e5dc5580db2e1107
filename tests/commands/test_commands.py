import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import write_annotations, write_study

from physnoise import estimate_noise
from physnoise.cli import main
from physnoise.commands.run import snakemake_command
from physnoise.io.tables import read_table
from physnoise.simulate import waveforms

MS = np.round(np.random.default_rng(0).normal(800, 30, 400))
HOSTILE = "=<b onx=1>$(touch pwned) {x} 'é'"


@pytest.fixture
def lab(tmp_path, monkeypatch):
    folder = tmp_path / "work/my data"
    folder.mkdir(parents=True)
    monkeypatch.chdir(folder.parent)
    np.savetxt(folder / f"{HOSTILE}.txt", np.append(MS, [1600, *MS[:20]]), "%d")
    ecg = waveforms.ecg(MS.cumsum() / 1000, 100, 70, np.random.default_rng(1))
    np.savetxt(folder / "p2_signals.csv", ecg, header="ECG", comments="")
    (folder / "p2_events.csv").write_text("onset,label\n10,stand up\n")
    np.savetxt(folder / "rate.txt", 60000 / MS, "%d")
    (folder / "._rate.txt").write_bytes(b"\0\5")
    return folder


def test_init_says_what_it_found_and_never_overwrites(lab, capsys):
    write_annotations(lab / "sub/p2_signals.atr", np.arange(1, 99) * 100)
    assert main(["init", "my data"]) == 0
    said = capsys.readouterr().out
    for line in (
        "intervals in ms, 422 beats, 75 a minute",
        "p2_events.csv: events of p2_signals.csv",
        "p2_signals.csv: needs the sheet",
        "rate.txt: skipped",
        "p2_signals.hea: part of p2_signals.atr",
    ):
        assert line in said
    assert "._" not in said
    sheet = lab.parent / "recordings.tsv"
    assert read_table(sheet).recording.tolist() == [HOSTILE, "p2_signals", "sub/p2_signals"]
    sheet.write_text("mine")
    (lab.parent / "config.yaml").unlink()
    assert main(["init", "my data"]) == 1
    assert sheet.read_text() == "mine" and not (lab.parent / "config.yaml").exists()


def test_two_commands_give_a_report_in_which_text_stays_text(lab, tmp_path):
    before = {file: file.read_bytes() for file in lab.iterdir()}
    main(["init", "my data"])
    sheet = lab.parent / "recordings.tsv"
    table = read_table(sheet).assign(group=["$\\x$<script>", "@b"], fs=["", "100"])
    table.loc[1, "recording"] = "../../../../../escaped"
    table.to_csv(sheet, sep="\t", index=False)
    done = subprocess.run(
        [sys.executable, "-m", "physnoise", "run"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[-1] == f"Report: {lab.parent / 'results/report.html'}"

    results = lab.parent / "results"
    quality = read_table(results / "study/quality.tsv")
    assert quality.status.tolist() == ["used", "used"]
    assert quality.beats_corrected.tolist() == [1, 0]
    assert "missed" in read_table(results / "study/corrections.tsv").kind.tolist()
    assert "\n'=<b" in (results / "study/features.tsv").read_text()
    report = (results / "report.html").read_text()
    assert "<b onx" not in report and "<script>" not in report and "&lt;b onx" in report
    assert not list(tmp_path.rglob("pwned"))
    assert all(results in path.parents for path in tmp_path.rglob("*escaped*"))
    assert before == {file: file.read_bytes() for file in lab.iterdir()}


def test_a_run_names_what_failed_and_then_what_it_excluded(lab):
    rows = [{"recording": r, "subject": r, "path": f"{r}.txt"} for r in ("bad", "good", "rate")]
    write_study(lab.parent, rows, {})
    for name, values in {"bad": MS, "good": MS, "rate": 60000 / MS}.items():
        np.savetxt(f"{name}.txt", values, "%d")
    obstacle = lab.parent / "results/lab/work/read/bad.npz/in the way"
    obstacle.mkdir(parents=True)
    command = [sys.executable, "-m", "physnoise", "run", "results/lab/quality.tsv"]
    failed = subprocess.run(command, capture_output=True, text=True)
    assert failed.returncode == 1 and len(failed.stderr.splitlines()) < 8
    assert "Failed: read of lab: bad: IsADirectoryError" in failed.stderr
    assert "Traceback" in Path(failed.stderr.split("Log: ")[1].splitlines()[0]).read_text()
    assert (lab.parent / "results/lab/work/read/good.npz").is_file()

    shutil.rmtree(obstacle.parent)
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "lab: 2 of 3 recordings used." in said and "Excluded rate: " in said
    verbose = subprocess.run([*command, "--verbose"], capture_output=True, text=True, check=True)
    assert "Building DAG of jobs" in verbose.stderr


def test_importing_leaves_the_garbage_collector_alone():
    code = (
        "import gc, types; before = gc.get_threshold();"
        "snakemake = types.SimpleNamespace(wildcards=1);"
        "import physnoise, physnoise.logs; assert gc.get_threshold() == before"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_noise_prints_a_row_for_each_file(lab, capsys):
    np.savetxt("rr.txt", MS, "%d")
    assert main(["noise", "rr.txt", "my data/rate.txt"]) == 1
    printed = capsys.readouterr()
    good, bad = read_table(io.StringIO(printed.out)).itertuples()
    assert (good.beats, good.mean_interval) == (401, pytest.approx(MS.mean() / 1000))
    assert good.sigma_published == pytest.approx(estimate_noise(MS).sigma / 1000)
    assert np.isnan(bad.sigma_published) and "heart rate" in printed.err


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("tables", "tables --cores all --configfile config.yaml"),
        ("-c1 --configfile=more.yaml", "-c1 --configfile config.yaml more.yaml"),
        ("--cores 2 -- tables", "--cores 2 --configfile config.yaml -- tables"),
    ],
)
def test_run_passes_options_on(options, expected):
    assert snakemake_command(options.split(), has_config=True)[5:] == expected.split()


def test_kernels_compile_where_neither_the_package_nor_home_can_be_written(tmp_path):
    code = (
        "import os; os.access = lambda *_: False; import physnoise;"
        "from physnoise.simulate.systems import logistic; import numpy; logistic(numpy.zeros(3), "
        "4.0)"
    )
    clean = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    subprocess.run([sys.executable, "-c", code], env=clean | {"TMPDIR": str(tmp_path)}, check=True)
    assert list(tmp_path.glob("physnoise-numba-*/**/*.nbi"))


def test_help_loads_no_numerical_library():
    code = "import sys, physnoise.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_declarations_load_no_numerical_library():
    code = "import sys; from physnoise.analyses.catalog import catalog; catalog();"
    subprocess.run([sys.executable, "-c", code + "sys.exit('numpy' in sys.modules)"], check=True)
