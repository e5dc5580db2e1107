"""Two groups that react differently, from marked recordings to models and the report."""

import csv

import numpy as np
import pytest
import yaml
from helpers import lines, snakemake, write_study

from physnoise.io.tables import read_table

CONDITIONS = {"rest": {"from": "baseline", "to": "task"}, "load": {"from": "task", "seconds": 130}}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, rng, rows = tmp_path_factory.mktemp("lab"), np.random.default_rng(0), []
    for k in range(12):
        sd, time, intervals = 0.02 * rng.lognormal(0, 0.2), 0.0, []
        while time < 460:
            tasked = 150 < time < 285 or time > 310
            intervals.append(rng.normal(0.8, sd * (0.5 if tasked and k >= 6 else 1)))
            time += intervals[-1]
        (folder / f"{k}.txt").write_text(lines(intervals, form="{:.4f}"))
        marks = "10,Baseline\n" + ("152,task\n315,task\n" if k else "150,tusk\n")
        (folder / f"{k}.csv").write_text(f"time,label\n{marks}")
        rows.append(
            {"recording": f"r{k}", "subject": f"00{k}", "group": ["calm", "=José"][k // 6]}
            | {"path": f"{k}.txt", "events": f"{k}.csv", "age": 20 + k * 7 % 11}
        )
    over_time = {"window": 100, "step": 25, "estimators": ["published"]}
    analyses = {"hrv": {}, "heart_noise": {"beats": 120, "surrogates": {"count": 2}}}
    write_study(folder, rows, analyses | {"noise_over_time": over_time})
    config = yaml.safe_load((folder / "config.yaml").read_text())
    config["studies"]["lab"] |= {
        "conditions": CONDITIONS,
        "covariates": ["age"],
        "primary": ["rmssd", "sdnn"],
    }
    (folder / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    snakemake(folder, "--cores", "2")
    return folder / "results"


def test_pieces_repeats_and_missing_markers(results):
    rmssd = read_table(results / "lab/features.tsv").query("measure == 'rmssd'")
    assert rmssd.condition.tolist() == ["rest", "load"] * 12
    assert rmssd.note.iloc[1] == "no event matches 'task'; its labels are 'Baseline', 'tusk'"
    assert rmssd.note.iloc[3] == "median of 2 of 2 repeats" and rmssd.value.isna().sum() == 2
    assert read_table(results / "lab/tracks/r1.tsv").condition.unique().tolist() == ["rest", "load"]


def test_the_planted_interaction_is_found_and_leads_the_report(results):
    models = read_table(results / "lab/models.tsv").set_index(["measure", "term"])
    for measure in ("rmssd", "sigma_calibrated"):
        found = models.loc[measure, "group:condition"]
        assert found.low < 0.5 < found.high < 0.7 and (found.n, found.n_dropped) == (11, 1)
    report = (results / "report.html").read_text()
    assert "the groups react differently" in report and "All others are exploratory" in report
    assert {"interaction.png", "covariate_1.png"} < {
        f.name for f in results.glob("lab/figures/models/*")
    }


def test_the_wide_table_has_plain_names_and_keeps_text_as_text(results):
    with (results / "lab/wide.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    with (results / "lab/wide_columns.csv").open(encoding="utf-8-sig", newline="") as file:
        units = {row["column"]: row["unit"] for row in csv.DictReader(file)}
    assert list(units) == list(rows[0]) and units["lf"] == "s²"
    assert all(name.isidentifier() and name.isascii() for name in units)
    assert [rows[-1][key] for key in ("subject", "group", "condition", "age")] == [
        "0011",
        "'=José",
        "load",
        "20",
    ]
    assert (
        len(rows) == 24
        and rows[0]["rmssd"] == ""
        and float(rows[2]["mean_rr"]) == pytest.approx(0.8, 0.01)
    )
