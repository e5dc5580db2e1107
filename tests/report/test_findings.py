import numpy as np
import pandas as pd

from physnoise.analyses.catalog import catalog
from physnoise.report.findings import comparisons, levels
from physnoise.stats.groups import compare


def table(shift):
    rows = [
        (f"s{k}", "all", condition, "RR", "rmssd", "s", 0.03 + k / 1000 + change * (1 + k / 100))
        for k in range(9)
        for condition, change in {"rest": 0, "tilt": shift[k % len(shift)]}.items()
    ]
    return pd.DataFrame(
        rows, columns=["subject", "group", "condition", "channel", "measure", "unit", "value"]
    )


def test_a_sentence_has_the_direction_size_and_interval():
    (sentence,), _ = comparisons(compare(table([-0.01])), catalog())
    assert sentence.startswith(
        "RMSSD (RR) is lower in 'tilt' than in 'rest': -10.4 ms (95% interval -10."
    )
    assert f"n = 9, corrected p = {2 / 2**9:.3f}" in sentence
    assert "no clear difference" in comparisons(compare(table([-0.01, 0.01])), catalog())[0][0]


def test_a_median_of_nine_lies_between_the_second_and_the_eighth():
    rest = table(np.zeros(1)).query("condition == 'rest'")
    assert "34 ms (95% interval 31 to 37; 9 subjects)" in levels(rest, catalog())[0]


def test_five_pairs_cannot_show_a_difference_and_the_sentence_says_so():
    (sentence,), _ = comparisons(compare(table([-0.01])[:10]), catalog())
    assert "too few subjects" in sentence and "no corrected p could be under 0.062" in sentence
    assert "no clear difference" not in sentence
