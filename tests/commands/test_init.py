"""What `init` makes of names and of BIDS, and what `inspect` says."""

import gzip
import json
from pathlib import Path, PurePosixPath

import numpy as np
import pytest
from helpers import lines, real_data, write_edf

from physnoise.cli import main
from physnoise.io.folder.names import guess_design
from physnoise.io.readers import read_recording
from physnoise.io.tables import read_table
from physnoise.planning.config import read_yaml
from physnoise.planning.study import load_study

MS = np.round(np.random.default_rng(0).normal(800, 30, 100)).astype(int)
WAVE = np.sin(np.arange(2000) / 7)


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(
        gzip.compress(content.encode()) if name.endswith(".gz") else content.encode()
    )


def design(*columns):
    return read_table("recordings.tsv")[list(columns)].astype(str).agg(" ".join, axis=1).tolist()


@pytest.mark.parametrize(
    ("form", "first"),
    [
        ("P{k}_{c}.txt", {"subject": "P1", "condition": "rest"}),
        ("{c}/subject_0{k}/rr.csv.gz", {"subject": "subject_01", "condition": "rest"}),
        (
            "{g}/{k}00 {c} 2024-03-0{k}.txt",
            {"subject": "100", "group": "rats", "condition": "rest"},
        ),
        ("study2_visit{n}_vp{k}.edf", {"subject": "vp1", "condition": "visit1"}),
        ("2024-03-0{k} 10-00-0{n}.txt", {}),
    ],
)
def test_names_give_the_design(form, first):
    paths = [
        PurePosixPath(form.format(k=k, c=c, n=n, g="rats" if k < 3 else "mice"))
        for k in range(1, 5)
        for n, c in enumerate(("rest", "task"), 1)
    ]
    assert guess_design(paths)[0] == first


def test_the_same_number_in_two_groups_is_two_people():
    for name in ("controls/01", "controls/02", "patients/01", "patients/02"):
        write(f"data/{name}.txt", lines(MS))
    assert main(["init", "data"]) == 0
    assert design("subject", "condition")[::2] == ["controls 01 all", "patients 01 all"]


def test_a_pattern_and_set_columns(capsys):
    for name in ("anna/sit", "anna/run", "ben/sit"):
        write(f"data/{name}/peaks.tsv", lines(MS.cumsum() // 4))
    write("data/stray.txt", lines(MS.cumsum() // 4))
    assert main(["init", "data", "--pattern", "{subject}/{conditon}/*"]) == 1
    assert main(["init", "data", "--set", "fs=fast"]) == 1
    assert main(["init", "data", "--pattern", "{subject}/{condition}/*", "--set", "fs=250"]) == 0
    said = capsys.readouterr()
    assert "Did you mean 'condition'" in said.err and "'fast' is not a number" in said.err
    assert "stray.txt: skipped: does not fit" in said.out and "75 a minute" in said.out
    assert design("subject", "condition", "fs") == ["anna sit 250", "anna run 250", "ben sit 250"]


def test_a_bids_set(capsys):
    write("set/dataset_description.json", "{}")
    write(
        "set/participants.tsv",
        "participant_id\tgroup\tage\tunit\nsub-01\ta\t31\tICU\nsub-02\tb\tn/a\tx\n",
    )
    write(
        "set/task-rest_physio.json",
        json.dumps({"SamplingFrequency": 50, "StartTime": -2, "Columns": ["respiratory"]}),
    )
    write("set/derivatives/sub-01/sub-01_rr.tsv", lines(MS))
    for stem in (
        f"set/sub-0{k}/ses-{s}/eeg/sub-0{k}_ses-{s}_task-rest" for k in (1, 2) for s in "ab"
    ):
        write(f"{stem}_physio.tsv.gz", lines(WAVE))
        write(f"{stem}_events.tsv", "onset\tduration\ttrial_type\n1\t0\tgo\n")
        write(f"{stem}_channels.tsv", "name\ttype\tunits\nCz\tEEG\tuV\nEXG1\tECG\tuV\n")
        write(f"{stem}_electrodes.tsv", lines(MS))
        write_edf(Path(f"{stem}_eeg.edf"), {"Cz": (WAVE, 100, "uV"), "EXG1": (WAVE, 100, "uV")})
    assert main(["init", "set"]) == 0
    assert "Event labels: 'go' (4)" in capsys.readouterr().out
    assert design("subject", "group", "condition", "task")[1:3] == [
        "sub-01 a b rest",
        "sub-02 b a rest",
    ]
    entry = next(iter(load_study("s", {"exclude": []}, Path("recordings.tsv")).entries.values()))
    assert entry.row["own"].items() >= {"age": "31", "participant unit": "ICU"}.items()
    assert "set/task-rest_physio.json" in entry.local
    recording = read_recording(**entry.source)
    assert {c.kind: c.stop for c in recording.channels} == {"eeg": 20, "ecg": 20, "breath": 38}


@pytest.mark.parametrize(
    ("folder", "options", "counts"),
    [("bids-rest", [], [15, 15, 1]), ("gudb", ["--set", "fs=250"], [123, 25, 5])],
)
def test_real_folders(folder, options, counts):
    assert main(["init", str(real_data("recordings", folder)), *options]) == 0
    sheet = read_table("recordings.tsv")
    assert sheet[["recording", "subject", "condition"]].nunique().tolist() == counts
    assert (sheet.note.fillna("") == "").all()


def test_inspect_lists_channels_also_where_none_is_recognised(capsys):
    write_edf(Path("r.edf"), {"X1": (WAVE, 200, "mV"), "SpO2": (WAVE[:10], 1, "%")})
    assert main(["inspect", "r.edf"]) == 1
    said = capsys.readouterr()
    assert "Format: EDF, because" in said.out and "2    SpO2   not used  1 Hz    %" in said.out
    assert "sheet column 'ecg'" in said.err
    assert main(["inspect", "r.edf", "--set", "ecg=1"]) == 0
    assert "Duration: 10 s\nEvents: none" in capsys.readouterr().out


def test_the_config_fits_short_recordings_and_a_table_gives_the_groups():
    write("data/subjects.csv", "Subject,Name,Skill\np1,Erika,high\np2,Max,low\n")
    for name in ("p1_task", "p1_rest", "p2_task", "p2_rest"):
        write(f"data/{name}.txt", lines([*MS, *MS[:55]]))
    assert main(["init", "data", "--set", "group={Skill}", "--set", "stop=-0.01"]) == 0
    assert (
        next(iter(load_study("s", {"exclude": []}, Path("recordings.tsv")).entries.values())).row[
            "stop"
        ]
        < 0
    )
    assert design("group", "condition")[:2] == ["high rest", "high task"]
    assert "Erika" not in Path("recordings.tsv").read_text()
    analyses = read_yaml(Path("config.yaml"))["studies"]["study"]["analyses"]
    assert list(analyses) == ["hrv", "heart_noise"] and analyses["heart_noise"]["beats"] == 150
