"""Which links a group shares, and how many it would share by chance."""

import pandas as pd
from scipy.stats import binom

from physnoise.stats.corrections import holm

DRAWN, THICK = 7 / 18, 12 / 18  # the paper's counts of subjects, as shares
_LEVEL = 0.05


def count_links(features: pd.DataFrame) -> pd.DataFrame:
    """A row for each state and link. A subject has a link if most of its recordings do."""
    own = features[features.measure.str.startswith("conditional_")]
    wide = own.pivot_table(
        "value", ["state", "channel", "subject"], "measure", "median", sort=False
    )
    flags = {"n": 1, "significant": wide.conditional_p < _LEVEL}
    flags["significant_by_surrogates"] = wide.conditional_p_surrogate < _LEVEL
    flags["significant_corrected"] = wide.conditional_p_corrected < _LEVEL
    table = pd.DataFrame(flags).groupby(["state", "channel"], sort=False).sum()
    table["by_chance"] = _LEVEL * table.n
    table["median_transfer"] = wide.conditional_transfer.groupby(["state", "channel"]).median()
    table["drawn"] = table.significant >= DRAWN * table.n - 1e-9
    table["p_binomial"] = binom.sf(table.significant_by_surrogates - 1, table.n, _LEVEL)
    table["p_binomial_holm"] = table.groupby("state").p_binomial.transform(holm)
    return table.reset_index().rename(columns={"channel": "link"})


def summarise_links(links: pd.DataFrame) -> pd.DataFrame:
    needed = -((1e-9 - DRAWN * links.n) // 1)
    counts = {
        "links": 1,
        "drawn": links.drawn,
        "drawn_by_chance": binom.sf(needed - 1, links.n, _LEVEL),
        "drawn_after_correction": links.significant_corrected >= needed,
        "above_chance": links.p_binomial_holm < _LEVEL,
    }
    table = pd.DataFrame(counts).groupby(links.state, sort=False).sum()
    return table.assign(n=links.groupby("state").n.max()).reset_index()
