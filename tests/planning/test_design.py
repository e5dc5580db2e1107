from pathlib import Path

import pytest
from helpers import write_study

from physnoise.analyses.catalog import catalog
from physnoise.errors import ConfigError
from physnoise.planning.config import read_yaml
from physnoise.planning.plan import make_plan


def plan(tmp_path, cells="123456", **settings):
    (tmp_path / "r.txt").touch()
    rows = [
        {"recording": k, "subject": k, "group": "ab"[k // 3], "path": "r.txt", "Age": cell}
        for k, cell in enumerate(cells)
    ]
    write_study(tmp_path, rows, {"hrv": {}})
    config = read_yaml(tmp_path / "config.yaml")
    config["studies"]["lab"] |= settings
    return make_plan(config, [Path(tmp_path, "config.yaml")], catalog()).studies["lab"]


def test_covariates_are_numbers_or_levels(tmp_path):
    numbers = plan(tmp_path, ["20", "21,5", "", "n/a", "30", "22"], covariates=["Age"]).covariates
    assert list(numbers["Age"].values()) == [20, 21.5, None, None, 30, 22]
    levels = plan(tmp_path, ["none", "some", "NA"] * 2, covariates=["age"]).covariates
    assert list(levels["age"].values()) == ["none", "some", None] * 2


@pytest.mark.parametrize(
    ("cells", "settings", "message"),
    [
        ("123456", {"covariates": ["ages"]}, "'ages'. Did you mean 'age'"),
        ("111111", {"covariates": ["age"]}, "is constant"),
        ("111222", {"covariates": ["age"]}, "confounded with group"),
        ("xxyzzz", {"covariates": ["age"]}, "confounded with group"),
        ("12345O", {"covariates": ["age"]}, "line 7, column 'age': 'O' is not a plain number"),
        ("fmfmFm", {"covariates": ["age"]}, "line 6.*'F' or 'f'"),
        ("123456", {"primary": ["rmsd"]}, "Did you mean 'rmssd'"),
        ("123456", {"conditions": {"a": {"from": "(x"}}}, "no regular expression"),
        ("123456", {"conditions": {"a": {"from": 5, "to": 2}}}, "must come after"),
        ("123456", {"conditions": {"a": {"form": 5}}}, "Did you mean 'from'"),
        ("123456", {"analyses": {"hrv": {"bands": {"hf": [1]}}}}, "band hf must rise"),
    ],
)
def test_mistakes_stop_the_run(tmp_path, cells, settings, message):
    with pytest.raises(ConfigError, match=message):
        plan(tmp_path, cells, **settings)
