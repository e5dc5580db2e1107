import pandas as pd
import pytest

from physnoise.stats.claims import Evidence, judge

TABLE = pd.DataFrame({"subject": list("abcd"), "group": list("xxxy"), "value": [9, 10, 14, 99.0]})
CLAIM = {
    **dict.fromkeys(["paper", "claim", "published", "note"], ""),
    "data": "original",
    "study": "s",
    "table": "features",
    "where": "group=x",
    "measured": "{{ value.median()|sig }} ± {{ spread(value)|sig }}",
    "agrees": "near(value.median(), 11, 0.1)",
}
REAL = Evidence({"features": TABLE}.get)


def test_the_measured_value_comes_from_the_chosen_rows():
    row = judge(CLAIM, REAL)
    assert (row["measured"], row["n"], row["verdict"]) == ("10 ± 1", 3, "reproduced")


@pytest.mark.parametrize(
    ("change", "evidence", "verdict"),
    [
        ({"where": "group=y"}, REAL, "differs"),
        ({"data": "stand-in"}, REAL, "stand-in"),
        ({"where": "group=z"}, REAL, "not run"),
        ({"agrees": "rows(group='y').value.max() > 0"}, REAL, "not run"),
        ({"table": "other"}, REAL, "not run"),
        ({}, None, "not run"),
        ({}, Evidence(REAL.table, simulated=True), "not run"),
        ({"data": "synthetic"}, Evidence(REAL.table, simulated=True), "reproduced"),
    ],
)
def test_verdicts(change, evidence, verdict):
    row = judge(CLAIM | change, evidence)
    assert row["verdict"] == verdict
    assert row["note"] or verdict in ("differs", "reproduced")


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"needs": "4"}, "inconclusive"),
        ({"needs": "3"}, "reproduced"),
        ({"comparable": "no"}, "not comparable"),
        ({"agrees": "near(value.median(), 14, 0.1)"}, "inconclusive"),  # a quarter of resamples do
        ({"agrees": "near(value.median(), 30, 0.1)"}, "differs"),
        ({"agrees": "false", "excludes": "value.max() > 20"}, "inconclusive"),
        ({"agrees": "false", "excludes": "value.max() < 20"}, "differs"),
        ({"agrees": "false", "needs": "4"}, "inconclusive"),
    ],
)
def test_differs_needs_the_stronger_evidence(change, verdict):
    assert judge(CLAIM | {"excludes": ""} | change, REAL)["verdict"] == verdict
