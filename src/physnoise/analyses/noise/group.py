"""How much a group difference depends on which segment of each subject is analysed."""

from itertools import combinations

import numpy as np
import pandas as pd
import scipy  # its parts load on first use, and most jobs never get there

from physnoise.stats.groups import FEWEST_SUBJECTS

DRAWS = 1000


def over_random_draws(segments: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """The share of draws, of one value per subject, in which each test rejects at 5%."""
    rows = []
    measured = segments.dropna(subset="value")
    for (measure, condition), values in measured.groupby(["measure", "condition"], sort=False):
        groups = {
            group: np.array([rng.choice(own, DRAWS) for _, own in part.groupby("subject").value])
            for group, part in values.groupby("group", sort=False)
            if part.subject.nunique() >= FEWEST_SUBJECTS
        }
        if values.value.nunique() == 1:
            continue
        where = {"measure": measure, "condition": condition, "first": "", "second": ""}
        if len(groups) > 2:
            p = scipy.stats.kruskal(*groups.values(), axis=0).pvalue
            n = sum(map(len, groups.values()))
            rows.append(where | {"test": "kruskal-wallis", "n": n} | _shares(p, 0.05))
        pairs = list(combinations(groups, 2))
        for first, second in pairs:
            a, b = groups[first], groups[second]
            u, p = scipy.stats.mannwhitneyu(b, a, axis=0, method="asymptotic")
            level = 0.05 / len(pairs)
            higher = np.mean((p < level) & (u > len(a) * len(b) / 2))
            pair = {"first": first, "second": second, "test": "mann-whitney", "n": len(a) + len(b)}
            rows.append(where | pair | _shares(p, level) | {"share_higher": higher})
    return pd.DataFrame(rows)


def _shares(p: np.ndarray, level: float) -> dict[str, float]:
    return {"median_p": float(np.nanmedian(p)), "share_significant": float(np.mean(p < level))}
