"""Names are text, and no row or key vanishes."""

import pytest
import yaml

from physnoise.analyses.catalog import catalog
from physnoise.errors import ConfigError
from physnoise.planning.plan import make_plan

STUDY = "studies:\n  lab:\n    sheet: sheet.tsv\n    analyses: {}\n"


@pytest.fixture
def plan(tmp_path):
    def of(subjects, config=STUDY, path="a.edf", **overrides):
        (tmp_path / "a.edf").touch()
        rows = "".join(f"{name}{k}\t{name}\t{path}\n" for k, name in enumerate(subjects))
        (tmp_path / "sheet.tsv").write_text("recording\tsubject\tpath\n" + rows)
        (tmp_path / "config.yaml").write_text(config)
        merged = yaml.safe_load(config) | overrides
        return make_plan(merged, [tmp_path / "config.yaml"], catalog())

    return of


def subjects(plan, excluded=False):
    entries = plan.studies["lab"].entries.values()
    return [entry.row["subject"] for entry in entries if bool(entry.excluded) == excluded]


def test_a_name_may_start_like_a_comment(plan, capsys):
    names = ["#", "%x", "% y", "//z"]
    assert subjects(plan([*names, "# off"])) == names
    assert "line 6: left out" in capsys.readouterr().err


@pytest.mark.parametrize(
    "name", ["010", "1.50", "no", "1_000", "12:30", "2024-01-05", "0x1F", "1e3"]
)
def test_an_exclusion_is_the_text_that_was_typed(plan, name):
    others = ["8", "10", "1.5", "False", "1000", "750", "31"]
    for form in (f"[{name}]", name):
        assert subjects(plan([name, *others], f"{STUDY}    exclude: {form}\n"), True) == [name]
    with pytest.raises(ConfigError, match=f"no recording or subject '{name}'"):
        plan(others, f"{STUDY}    exclude: [{name}]\n")


def test_keys_are_text_and_numbers_are_decimal(plan):
    config = (
        f"seed: 010\n{STUDY}    conditions: {{no: {{from: 010, seconds: 5}}, 01: {{from: go}}}}"
    )
    found = plan(["a"], config)
    assert found.config["seed"] == 10 and plan(["a"], config, seed=3).config["seed"] == 3
    conditions = found.studies["lab"].settings["conditions"]
    assert list(conditions) == ["no", "01"] and conditions["no"]["from"] == 10


def test_anchors_still_merge(plan):
    config = STUDY.replace("lab:", "lab: &lab") + "    exclude: [07]\n  b: {<<: *lab, title: 1.0}\n"
    settings = plan(["07", "7"], config).studies["b"].settings
    assert (settings["exclude"], settings["title"]) == (["07"], "1.0")


@pytest.mark.parametrize(
    ("name", "message"), [("lab", "line 5: 'lab' is on line 2 too"), ("Lab", "one folder")]
)
def test_two_studies_of_one_name_are_refused(plan, name, message):
    with pytest.raises(ConfigError, match=message):
        plan(["a"], f"{STUDY}  {name}: {{sheet: sheet.tsv, analyses: {{}}}}\n")


def test_both_unicode_forms_are_one_subject_and_one_file(plan, tmp_path):
    joined, apart = "Jos\u00e9", "Jose\u0301"
    (tmp_path / f"{apart}.edf").touch()
    found = plan([joined, apart], f"{STUDY}    exclude: [{apart}]\n", f"{joined}.edf")
    assert subjects(found, True) == [joined, joined]
