from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import AnovaRM, anova_lm
from statsmodels.stats.multitest import multipletests

from physnoise.stats import anova
from physnoise.stats.corrections import holm

TABLE = pd.DataFrame(product(range(8), "ab", "xyz"), columns=["subject", "state", "node"])
TABLE["value"] = np.random.default_rng(0).normal(size=48) + (TABLE.node == "x") + TABLE.subject / 3
UNBALANCED = TABLE[(TABLE.subject < 6) | (TABLE.state == "a")]


def test_two_way_matches_statsmodels_when_unbalanced():
    peer = anova_lm(ols("value ~ state * node", UNBALANCED).fit(), typ=2)
    assert [row["p"] for row in anova.two_way(UNBALANCED)] == pytest.approx(
        peer["PR(>F)"][:3].tolist()
    )


def test_repeated_measures_match_statsmodels_on_the_complete_subjects():
    peer = (
        AnovaRM(TABLE[TABLE.subject < 6], "value", "subject", ["state", "node"]).fit().anova_table
    )
    rows = anova.repeated_measures(UNBALANCED)
    assert [row["f"] for row in rows] == pytest.approx(peer["F Value"].tolist())
    assert rows[0]["p"] == pytest.approx(peer["Pr > F"].iloc[0]) and rows[0]["n"] == 6


def test_tukey_matches_scipy():
    peer = stats.tukey_hsd(*(cell for _, cell in UNBALANCED.groupby(["state", "node"]).value))
    assert anova.pairwise(UNBALANCED).p_tukey[0] == pytest.approx(peer.pvalue[0, 3])


def test_holm_matches_statsmodels():
    p = np.random.default_rng(0).random(20) ** 4
    assert holm(p) == pytest.approx(multipletests(p, method="holm")[1])
