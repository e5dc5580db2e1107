"""Whatever happens to a lab's files, the tables describe what they hold now."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from helpers import lines, snakemake, write_beats, write_edf, write_study

from physnoise.io.tables import read_table
from physnoise.simulate import waveforms

QUALITY = "results/lab/quality.tsv"


def rewrite(path, content):
    """As a restored backup would be: other content, with an old date."""
    path.write_bytes(content)
    os.utime(path, (1e9, 1e9))


def test_content_decides_not_the_date(tmp_path):
    write_beats(tmp_path / "a.atr", 0)
    events = tmp_path / "events.csv"
    events.write_text("time_s,label\n10,go\n")
    beats = np.arange(0.5, 59, 0.75)
    ecg = waveforms.ecg(beats, 250, 60, np.random.default_rng(0))
    write_edf(tmp_path / "b.edf", {"ECG": (ecg, 250, "mV")})
    (tmp_path / "edits.tsv").write_text("action\ttime\tuntil\n")
    rows = [
        {"recording": "a", "subject": "a", "path": "a.atr", "events": "events.csv", "edits": ""},
        {"recording": "b", "subject": "b", "path": "b.edf", "events": "", "edits": "edits.tsv"},
    ]
    write_study(tmp_path, rows, {"hrv": {}})
    snakemake(tmp_path, QUALITY, "-c2")
    before = read_table(tmp_path / QUALITY)
    assert sum(f.stat().st_size for f in tmp_path.glob("results/lab/work/read/b*")) < 10_000

    (tmp_path / "b.edf").touch()
    assert "Nothing to be done" in snakemake(tmp_path, QUALITY, "-n")
    original = events.read_bytes()
    rewrite(events, original.replace(b"10", b"20"))
    assert "rule read:" in snakemake(tmp_path, QUALITY, "-n", "--rerun-triggers", "mtime")
    rewrite(events, original)

    rewrite(tmp_path / "a.hea", b"a 0 2000 0\n")
    rewrite(tmp_path / "edits.tsv", b"action\ttime\tuntil\nexclude\t10\t20\n")
    shutil.rmtree(tmp_path / ".snakemake")  # as in a copy that left hidden folders behind
    snakemake(tmp_path, QUALITY, "-c2")
    after = read_table(tmp_path / QUALITY)
    assert after.heart_rate_bpm[0] == pytest.approx(2 * before.heart_rate_bpm[0], rel=0.01)
    assert (before.edits[1], after.edits[1]) == (0, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse some of these names")
def test_no_name_stops_a_study(tmp_path):
    (tmp_path / "data").mkdir()
    names = ["odd<b>.txt", "br{ace}.txt", "#1.txt", "%2.txt", os.fsdecode(b"Jos\xe9.txt")]
    for k, name in enumerate(names):
        intervals = np.random.default_rng(k).normal(800, 20, 60)
        (tmp_path / "data" / name).write_text(lines(intervals, form="{:.0f}", head="rr_ms\n"))
    for command in (["init", "data"], ["run", "results/study/quality.tsv"]):
        done = subprocess.run(
            [sys.executable, "-m", "physnoise", *command], cwd=tmp_path, capture_output=True
        )
        assert done.returncode == 0, done.stderr
    quality = read_table(tmp_path / "results/study/quality.tsv")
    assert quality.status.tolist() == ["used"] * 5 and "José" in set(quality.recording)
