import numpy as np
import pandas as pd
import pytest

from physnoise.analyses.catalog import catalog, measure_of
from physnoise.report.effects import effects
from physnoise.report.forest import RatioAxis
from physnoise.report.tables import page_table
from physnoise.stats.models import fit_models


@pytest.fixture(scope="module")
def fitted():
    rng, rows = np.random.default_rng(0), []
    for k in range(20):
        for condition, (interval, rmssd) in {"rest": (1.0, 0.04), "tilt": (0.8, 0.02)}.items():
            values = {
                "mean_rr": rng.normal(interval, 0.01),
                "rmssd": rmssd * rng.lognormal(0, 0.05),
            }
            rows += [
                (f"{k}{condition}", k, "all", condition, "RR", *item, "s")
                for item in values.items()
            ]
    names = ["recording", "subject", "group", "condition", "channel", "measure", "value", "unit"]
    return fit_models(pd.DataFrame(rows, columns=names), {}, lambda name: measure_of(name).skewed)


def test_differences_are_said_in_ms_and_ratios_in_percent(fitted):
    interval, rmssd = effects(*fitted, catalog(), [])
    assert interval.sentence.startswith("Mean interval is lower in ‘tilt’ than in ‘rest’: -")
    assert float(interval.size.split(" ms")[0]) == pytest.approx(-200, abs=8)
    assert float(rmssd.size.split("%")[0]) == pytest.approx(-50, abs=2)
    assert (interval.ratios[0], rmssd.ratios[0]) == pytest.approx((0.8, 0.5), abs=0.02)


def test_a_table_converts_differences_but_not_ratios(fitted, tmp_path):
    fitted[0].to_csv(tmp_path / "models.tsv", sep="\t", index=False)
    table = page_table(tmp_path / "models.tsv", catalog())
    estimates = [float(row[table["columns"].index("Estimate")]) for row in table["rows"]]
    assert estimates == pytest.approx([-200, 0.5], rel=0.05)


def test_half_and_double_lie_equally_far_from_the_middle():
    half, double = (float(RatioAxis.around([0.5]).place(ratio)[:-1]) for ratio in (0.5, 2))
    assert half < 50 and half + double == pytest.approx(100)
