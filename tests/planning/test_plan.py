import ast
import runpy

import pytest
import yaml
from helpers import ROOT

from physnoise.analyses.catalog import catalog
from physnoise.errors import ConfigError
from physnoise.planning.config import checked_config
from physnoise.planning.plan import make_plan

HEADER = "recording\tsubject\tgroup\tpath\n"


def plan_for(tmp_path, sheet, encoding="utf-8", **study):
    (tmp_path / "a.edf").touch()
    (tmp_path / "sheet.tsv").write_text(sheet, encoding=encoding)
    config = {"studies": {"lab": {"sheet": "sheet.tsv", "analyses": {}, **study}}}
    return make_plan(config, [tmp_path / "config.yaml"], catalog())


def with_analyses(analyses):
    return checked_config({"studies": {"lab": {"sheet": "s", "analyses": analyses}}}, catalog())


@pytest.mark.parametrize("name", ["config.yaml", "papers.yaml"])
def test_shipped_configs_are_valid(name):
    path = ROOT / "config" / name
    plan = make_plan(yaml.safe_load(path.read_text()), [path], catalog())
    assert all(study.simulated for study in plan.studies.values()) == (name == "config.yaml")


@pytest.mark.parametrize(
    ("analyses", "message"),
    [
        ({"hart_noise": {}}, "Did you mean 'heart_noise'"),
        ({"heart_noise": {"surrogates": {"cuont": 3}}}, "surrogates: .*Did you mean 'count'"),
        ({"heart_noise": {"surrogates": {"kinds": ["iaft"]}}}, "Did you mean 'iaaft'"),
        ({"heart_noise": {"m": 0}}, "heart_noise.m: 0 is less"),
        ({"heart_noise": {"m": "two"}}, "not of type 'integer'"),
    ],
)
def test_config_mistakes_name_the_key(analyses, message):
    with pytest.raises(ConfigError, match=message):
        with_analyses(analyses)


def test_values_from_the_command_line_get_their_type():
    config = with_analyses({"heart_noise": {"beats": "300", "allow_shorter": "false"}})
    settings = config["studies"]["lab"]["analyses"]["heart_noise"]
    assert (settings["beats"], settings["allow_shorter"], settings["m"]) == (300, False, 2)


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        ("recording\tsubjet\tpath\n", "line 1: .*Did you mean 'subject'"),
        ("recording\tpath\n", "'subject' is missing"),
        (HEADER, "no recordings"),
        (HEADER + "r\t\tg\ta.edf\n", "line 2: column 'subject' is empty"),
        (HEADER + "r\ts\tg\tb.edf\n", "line 2, column 'path': no file"),
        (HEADER + "r\ts\tg\ta.edf\tmore\n", "without a name"),
        (HEADER + "r\ts\tg\ta.edf\nR\tt\tg\ta.edf\n", "line 3: .*line 2 too"),
        (HEADER + "r\ts\tg\ta.edf\nq\ts\th\ta.edf\n", "in groups 'g' and 'h'"),
        (HEADER + "r\ts\tg\tphysionet:a/../../b\n", "write physionet:"),
        ("recording;subject;path;fs\nr;s;a.edf;fast\n", "'fast' is not a number"),
        ("recording;subject;path;fs\nr;s;a.edf;1,000\n", "decimals or thousands"),
    ],
)
def test_sheet_mistakes_name_the_line(tmp_path, sheet, message):
    with pytest.raises(ConfigError, match=message):
        plan_for(tmp_path, sheet)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_sheet_from_a_spreadsheet(tmp_path, encoding):
    sheet = "My study;;;\r\nRecording; Subject ;PATH;Start\r\n;;;\r\nr;Zoë;a.edf;1,5\r\n"
    row = plan_for(tmp_path, sheet, encoding).studies["lab"].entries["r"].row
    assert (row["subject"], row["start"], row["group"]) == ("Zoë", 1.5, "all")


def test_subjects_can_be_excluded_but_not_misspelt(tmp_path):
    sheet = HEADER + "r\ts07\tg\ta.edf\n"
    assert plan_for(tmp_path, sheet, exclude=["s07"]).studies["lab"].entries["r"].excluded
    with pytest.raises(ConfigError, match="Did you mean 's07'"):
        plan_for(tmp_path, sheet, exclude=["s7"])


def test_the_reference_pages_are_in_step_with_the_declarations():
    for name, render in runpy.run_path(str(ROOT / "docs/write_reference.py"))["PAGES"].items():
        assert (ROOT / "docs" / name).read_text() == render(), "run make docs"


def test_conda_environment_has_the_pinned_versions():
    pins = {
        line.split(" ;")[0] for line in (ROOT / "envs/requirements.txt").read_text().split("\n")
    }
    environment = yaml.safe_load((ROOT / "envs/physnoise.yaml").read_text())
    assert set(environment["dependencies"][-1]["pip"]) <= pins


def test_measures_import_only_numerical_libraries():
    allowed = ("physnoise.measures", "numpy", "numba", "scipy", "dataclasses", "collections")
    allowed += ("concurrent", "functools", "itertools", "math", "typing", "warnings")
    allowed += ("datetime", "llvmlite", "pandas", "pywt", "hashlib", "re", "pathlib")
    for file in (ROOT / "src/physnoise/measures").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert (getattr(node, "module", None) or node.names[0].name).startswith(allowed)
