"""Brain-heart coupling by rank correlation, under the permutations of `mic_tests`.

MIC is built for dependence of any shape, and pays for that. These tests see only monotonic
dependence, pooled over channels and scales, and need far fewer subjects.
"""

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from physnoise.analyses.brain_heart.mic_tests import Cohort, orders_of, swaps_of


def normal_scores(values: np.ndarray) -> np.ndarray:
    """Of the ranks over subjects, with a variance of 1. A constant gives 0."""
    scores = ndtri(rankdata(values, axis=0) / (len(values) + 1))
    scores -= scores.mean(axis=0)
    spread = scores.std(axis=0)
    return scores / np.where(spread > 1e-9, spread, np.inf)


def correlations(cohort: Cohort) -> np.ndarray:
    """As [band, series]."""
    return _products(cohort)[0].mean(axis=0)


def coupling_null(cohort: Cohort, permutations: int, rng: np.random.Generator) -> np.ndarray:
    """The correlations as observed, and then with hearts given to other subjects."""
    brain, heart = _pooled(cohort)
    orders = orders_of(len(heart), permutations, rng)
    return np.einsum("sbj,pshj->pbh", brain, heart[orders], optimize=True) / brain[:, 0].size


def change_null(
    first: Cohort, second: Cohort, permutations: int, rng: np.random.Generator
) -> np.ndarray:
    """Their change over its standard error: as observed, then with some subjects' two swapped.

    Without that division, a true change would widen its own null, and hide.
    """
    a, b = _products(first)[:, None], _products(second)[:, None]
    swapped = swaps_of(len(first[0]), permutations, rng)[:, :, None, None] > 0
    (r_a, pull_a), (r_b, pull_b) = (
        _with_pulls(np.where(swapped, *two)) for two in ((b, a), (a, b))
    )
    error = np.std(pull_b - pull_a, axis=1) / np.sqrt(len(first[0]) - 1)
    t = (r_b - r_a) / np.maximum(error, 1e-6)
    return np.arcsinh(t / 4)  # tames the tails, which the maximum over combinations would follow


def _pooled(cohort: Cohort) -> Cohort:
    return normal_scores(normal_scores(cohort[0]).mean(axis=2)), normal_scores(cohort[1])


def _products(cohort: Cohort) -> np.ndarray:
    """Brain times heart, and their squares, as [3, subject, band, series]; means over scales."""
    brain, heart = _pooled(cohort)
    u, v = np.broadcast_arrays(brain[:, :, None], heart[:, None])
    return np.mean([u * v, u**2, v**2], axis=-1)


def _with_pulls(products: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The correlation, and each subject's influence on it."""
    means = products.mean(axis=2, keepdims=True)
    brain, heart = np.maximum(means[1:], 1e-12)
    both, r = products[0] / np.sqrt(brain * heart), means[0] / np.sqrt(brain * heart)
    return r[:, 0], both - r * (products[1] / brain + products[2] / heart) / 2
