"""Rank tests with an effect size and its 95% interval.

The null distributions are counted here, ties included. SciPy is exact only without ties, and what
it does instead has changed between its versions.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy  # its parts load on first use, and most jobs never get there

_MOST_EXACT = 60  # values, or pairs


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
    method: str = "chi-squared"
    p_least: float = 0.0  # that a sample of this size could give


def mann_whitney(first: np.ndarray, second: np.ndarray) -> RankTest:
    """The effect is the Hodges-Lehmann shift, second minus first."""
    a, b = first.size, second.size
    ranks = scipy.stats.rankdata(np.append(second, first))
    u, variance = ranks[:b].sum() - b * (b + 1) / 2, a * b * ranks.var() / (a + b - 1)
    differences = np.subtract.outer(second, first).ravel()
    if a + b > _MOST_EXACT:
        p, method = _by_normal(u - a * b / 2, variance)
        outside = _outside_by_normal(a * b, a * b * (a + b + 1) / 12)
    else:
        p, method = _by_count(_subset_sums(_doubled(ranks), b), ranks[:b].sum())
        outside = _outside_by_count(_subset_sums(_untied(a + b), b)[b * (b + 1) :: 2])
    least = 2 / scipy.special.comb(a + b, a)
    return RankTest("mann-whitney", a + b, u, p, *_shift(differences, outside), method, least)


def wilcoxon(first: np.ndarray, second: np.ndarray) -> RankTest:
    """For pairs; those without a change are left out of p. The effect is as for `mann_whitney`."""
    change = second - first
    n, changed = change.size, change[change != 0]
    ranks = scipy.stats.rankdata(np.abs(changed))
    rising = ranks[changed > 0].sum()
    if n > _MOST_EXACT:
        p, method = _by_normal(rising - ranks.sum() / 2, np.sum(ranks**2) / 4)
        outside = _outside_by_normal(n * (n + 1) / 2, n * (n + 1) * (2 * n + 1) / 24)
    else:
        p, method = _by_count(_signed_sums(_doubled(ranks)), rising)
        outside = _outside_by_count(_signed_sums(_untied(n))[::2])
    averages = (np.add.outer(change, change) / 2)[np.triu_indices(n)]
    statistic = min(rising, ranks.sum() - rising)
    return RankTest("wilcoxon", n, statistic, p, *_shift(averages, outside), method, 2 * 0.5**n)


def kruskal_wallis(groups: list[np.ndarray]) -> RankTest:
    """The effect is epsilon squared, H / (n - 1): the share of the ranks' variance."""
    sizes = np.array([group.size for group in groups])
    n, k = int(sizes.sum()), sizes.size
    ranks = scipy.stats.rankdata(np.concatenate(groups)) - (n + 1) / 2
    sums = np.add.reduceat(ranks, np.cumsum(sizes) - sizes)
    share = float(np.sum(sums**2 / sizes) / max(np.sum(ranks**2), 1e-12))
    h, interval = share * (n - 1), _share_interval(share, k - 1, n - k, n)
    p = scipy.stats.chi2.sf(h, k - 1)
    return RankTest("kruskal-wallis", n, h, p, "epsilon squared", share, *interval)


def friedman(table: np.ndarray) -> RankTest:
    """For subjects (rows) in every condition. The effect is Kendall's W."""
    n, k = table.shape
    ranks = scipy.stats.rankdata(table, axis=1) - (k + 1) / 2
    share = float(np.sum(ranks.sum(axis=0) ** 2) / max(n * np.sum(ranks**2), 1e-12))
    low, high = _share_interval(share, k - 1, (n - 1) * (k - 1), n * (k - 1))
    # That is too narrow for a large W, so a jackknife may widen it.
    squares = np.sum(ranks**2, axis=1)
    without = np.sum((ranks.sum(axis=0) - ranks) ** 2, axis=1)
    without /= np.maximum((n - 1) * (squares.sum() - squares), 1e-12)
    margin = scipy.special.stdtrit(n - 1, 0.975) * np.sqrt((n - 1) * without.var())
    unbiased = (n * share - 1) / (n - 1)
    interval = max(min(low, unbiased - margin), 0.0), min(max(high, unbiased + margin), 1.0)
    p = scipy.stats.chi2.sf(share * n * (k - 1), k - 1)
    return RankTest("friedman", n, share * n * (k - 1), p, "Kendall's W", share, *interval)


def _doubled(ranks: np.ndarray) -> tuple[int, ...]:
    """Tied ranks end in a half."""
    return tuple(sorted(int(2 * rank) for rank in ranks))


def _untied(n: int) -> tuple[int, ...]:
    return tuple(range(2, 2 * n + 1, 2))


@lru_cache(64)
def _signed_sums(ranks: tuple[int, ...]) -> np.ndarray:
    """The chance of each sum, if every rank counts with a chance of a half."""
    chances = np.zeros(sum(ranks) + 1)
    chances[0] = 1
    for rank in ranks:
        chances = (chances + np.roll(chances, rank)) / 2
    return chances


@lru_cache(64)
def _subset_sums(ranks: tuple[int, ...], size: int) -> np.ndarray:
    """The chance of each sum of `size` ranks drawn at random."""
    ways = np.zeros((size + 1, sum(ranks) + 1))
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    return ways[size] / ways[size].sum()


def _by_count(chances: np.ndarray, rank_sum: float) -> tuple[float, str]:
    k = round(2 * rank_sum)
    return min(1.0, 2 * float(min(chances[: k + 1].sum(), chances[k:].sum()))), "exact"


def _by_normal(excess: float, variance: float) -> tuple[float, str]:
    z = max(abs(excess) - 0.5, 0) / np.sqrt(max(variance, 1e-12))
    return float(2 * scipy.stats.norm.sf(z)), "normal, with tie and continuity correction"


def _outside_by_count(chances: np.ndarray) -> int:
    return int(np.sum(chances.cumsum() <= 0.025 + 1e-12))


def _outside_by_normal(count: float, variance: float) -> int:
    return int(count / 2 - scipy.stats.norm.ppf(0.975) * np.sqrt(variance) + 0.5)


def _shift(differences: np.ndarray, k: int) -> tuple[str, float, float, float]:
    """The median, and the k-th value from each end. Tiny samples have no such bounds."""
    ordered = np.sort(differences)
    low, high = (ordered[k - 1], ordered[-k]) if k >= 1 else (np.nan, np.nan)
    return "shift", float(np.median(ordered)), float(low), float(high)


def _share_interval(share: float, df: int, df_error: int, size: int) -> tuple[float, float]:
    """By inverting the noncentral F of the ranks. A bootstrap could never reach down to 0."""
    f = share / df / (max(1 - share, 1e-3) / df_error)

    def bound(level: float) -> float:
        def excess(value: float) -> float:
            below = scipy.special.ncfdtr(df, df_error, size * value / (1 - value), f)
            return float(np.nan_to_num(below)) - level

        if excess(0) <= 0:
            return 0.0
        return 1.0 if excess(0.9999) > 0 else scipy.optimize.brentq(excess, 0, 0.9999, xtol=1e-7)

    return min(bound(0.975), share), max(bound(0.025), share)
