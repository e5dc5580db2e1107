"""The coupling that a study could have found, by planting it in the study's own features."""

from collections.abc import Callable

import numpy as np

from physnoise.analyses.brain_heart.mic_tests import Cohort, standard_scores
from physnoise.analyses.brain_heart.rank_tests import normal_scores

CORRELATIONS = np.array([0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99])
POWER = 0.8
Test = Callable[..., np.ndarray]  # of one or two cohorts, a number of permutations and a generator


def coupled(cohort: Cohort, correlation: float) -> Cohort:
    """With the first band following the first heart series, in every channel. Both have SD 1."""
    brain, heart = cohort[0].copy(), cohort[1]
    brain[:, 0] = correlation * heart[:, :1] + np.sqrt(1 - correlation**2) * brain[:, 0]
    return brain, heart


def planted_scores(
    test: Test, cohorts: list[Cohort], trials: int, permutations: int, rng: np.random.Generator
) -> np.ndarray:
    """As [trial, correlation]. Each trial takes one combination, parts brains from their hearts,
    and couples them anew in the last cohort.
    """
    brains, hearts = (
        [normal_scores(side) for side in sides] for sides in zip(*cohorts, strict=True)
    )
    bands, series = (
        np.flatnonzero(np.all([own.any(axis=(0, *range(2, own.ndim))) for own in side], axis=0))
        for side in (brains, hearts)
    )
    scores = np.empty((trials if bands.size and series.size else 0, CORRELATIONS.size))
    for row in scores:
        band, one, order = rng.choice(bands), rng.choice(series), rng.permutation(len(hearts[0]))
        *before, last = [
            (brain[:, [band]], heart[order][:, [one]])
            for brain, heart in zip(brains, hearts, strict=True)
        ]
        for k, correlation in enumerate(CORRELATIONS):
            null = np.abs(test(*before, coupled(last, correlation), permutations, rng))
            row[k] = standard_scores(null)[0, 0]
    return scores


def detectable(null: np.ndarray, planted: np.ndarray) -> float:
    """The least correlation from which on the corrected test has `POWER`; NaN if none has."""
    critical = np.quantile(standard_scores(null).max(axis=1), 0.95, method="higher")
    enough = np.sum(planted > critical, axis=0) >= POWER * max(len(planted), 1)
    held = CORRELATIONS[np.logical_and.accumulate(enough[::-1])[::-1]]
    return float(held[0]) if held.size else np.nan
