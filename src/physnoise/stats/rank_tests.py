"""Rank tests with an effect size and its 95% interval."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy  # its parts load on first use, and most jobs never get there

_RESAMPLES = 1000


@dataclass(frozen=True)
class RankTest:
    test: str
    n: int
    statistic: float
    p: float
    effect_name: str
    effect: float
    effect_low: float
    effect_high: float


def mann_whitney(first: np.ndarray, second: np.ndarray) -> RankTest:
    """The effect is the Hodges-Lehmann shift, second minus first."""
    tied = np.ptp(np.append(first, second)) == 0
    result = scipy.stats.mannwhitneyu(second, first)
    n = first.size + second.size
    shift = _shift(
        np.subtract.outer(second, first).ravel(), first.size * second.size * (n + 1) / 12
    )
    return RankTest("mann-whitney", n, result.statistic, 1.0 if tied else result.pvalue, *shift)


def wilcoxon(first: np.ndarray, second: np.ndarray) -> RankTest:
    """For pairs. The effect is the Hodges-Lehmann shift, second minus first."""
    change = second - first
    n = change.size
    statistic, p = scipy.stats.wilcoxon(change) if change.any() else (0.0, 1.0)
    averages = (np.add.outer(change, change) / 2)[np.triu_indices(n)]
    return RankTest("wilcoxon", n, statistic, p, *_shift(averages, n * (n + 1) * (2 * n + 1) / 24))


def kruskal_wallis(groups: list[np.ndarray], rng: np.random.Generator) -> RankTest:
    """The effect is epsilon squared, H / (n - 1), with a bootstrap interval."""
    sizes = np.array([group.size for group in groups])
    n = int(sizes.sum())

    def epsilon_squared(values: np.ndarray) -> np.ndarray:
        ranks = scipy.stats.rankdata(values, axis=-1) - (n + 1) / 2
        sums = np.add.reduceat(ranks, np.cumsum(sizes) - sizes, axis=-1)
        return (sums**2 / sizes).sum(-1) / np.maximum((ranks**2).sum(-1), 1e-12)

    resampled = np.hstack([rng.choice(group, (_RESAMPLES, group.size)) for group in groups])
    effect = _bootstrapped(epsilon_squared, np.concatenate(groups), resampled)
    h = effect[0] * (n - 1)
    p = scipy.stats.chi2.sf(h, len(groups) - 1)
    return RankTest("kruskal-wallis", n, h, p, "epsilon squared", *effect)


def friedman(table: np.ndarray, rng: np.random.Generator) -> RankTest:
    """For subjects (rows) in every condition. The effect is Kendall's W, bootstrapped."""
    n, k = table.shape

    def concordance(values: np.ndarray) -> np.ndarray:
        ranks = scipy.stats.rankdata(values, axis=-1) - (k + 1) / 2
        return (ranks.sum(-2) ** 2).sum(-1) / np.maximum(n * (ranks**2).sum((-2, -1)), 1e-12)

    effect = _bootstrapped(concordance, table, table[rng.integers(n, size=(_RESAMPLES, n))])
    chi_squared = effect[0] * n * (k - 1)
    p = scipy.stats.chi2.sf(chi_squared, k - 1)
    return RankTest("friedman", n, chi_squared, p, "Kendall's W", *effect)


def _shift(differences: np.ndarray, rank_variance: float) -> tuple[str, float, float, float]:
    """The median, and the order statistics that bound it. Tiny samples have no such bounds."""
    ordered = np.sort(differences)
    k = int(ordered.size / 2 - scipy.stats.norm.ppf(0.975) * np.sqrt(rank_variance) + 0.5)
    low, high = (ordered[k - 1], ordered[-k]) if k >= 1 else (np.nan, np.nan)
    return "shift", float(np.median(ordered)), float(low), float(high)


def _bootstrapped(
    effect: Callable[[np.ndarray], np.ndarray], observed: np.ndarray, resampled: np.ndarray
) -> tuple[float, float, float]:
    low, high = np.percentile(effect(resampled), [2.5, 97.5])
    return float(effect(observed)), float(low), float(high)
