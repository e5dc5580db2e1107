"""Entropies and detrended fluctuations, of stretches of intervals between gaps."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.measures.compiled import compiled

_MOST_QUERIES = 20_000
FEWEST_BOXES = 4


def entropies(stretches: list[np.ndarray], radius: float) -> tuple[float, float]:
    """Sample entropy (Richman and Moorman 2000) and approximate entropy (Pincus 1991), at m = 2.

    The first is -log(A / B), where B pairs of templates lie within `radius` and A still do with
    their next value. The second is the mean log share of close templates at length 2, less that at
    3. Of more than 20,000 templates, that many are compared with all.
    """
    # The last template of a stretch has no third value; infinity matches none.
    parts = [sliding_window_view(np.append(x, np.inf), 3) for x in stretches if x.size >= 2]
    templates = np.concatenate(parts)
    queries = np.ascontiguousarray(templates[:: -(-len(templates) // _MOST_QUERIES)])
    first, second, third = np.ascontiguousarray(templates[np.argsort(templates[:, 0])].T)
    pairs, extendable, triples = _neighbours(queries, first, second, third, radius)
    whole = np.isfinite(queries[:, 2])
    shares = pairs / len(templates), triples[whole] / np.isfinite(templates[:, 2]).sum()
    a, b = np.sum(triples[whole] - 1), np.sum(extendable[whole] - 1)
    approximate = np.log(shares[0]).mean() - np.log(shares[1]).mean()
    return float(np.log(b / a)) if a else np.nan, float(approximate)


@compiled(nogil=True)
def _neighbours(
    queries: np.ndarray, first: np.ndarray, second: np.ndarray, third: np.ndarray, radius: float
) -> np.ndarray:
    """For each query, the templates close in two values; of those, with a third; close in it."""
    counts = np.zeros((3, len(queries)), np.int64)
    for n, (x, y, z) in enumerate(queries):
        start = np.searchsorted(first, x - radius)
        stop = np.searchsorted(first, x + radius, "right")
        seconds, thirds = second[start:stop], third[start:stop]
        pairs = extendable = triples = 0
        for k in range(seconds.size):
            close = abs(seconds[k] - y) <= radius
            pairs += close
            extendable += close & (thirds[k] < np.inf)
            triples += close & (abs(thirds[k] - z) <= radius)
        counts[0, n], counts[1, n], counts[2, n] = pairs, extendable, triples
    return counts


def dfa_slope(stretches: list[np.ndarray], smallest: int, largest: int) -> float:
    """The slope of log F(n) against log n, over every box size n (Peng et al. 1995, Chaos 5:82).

    F is the RMS of the summed intervals about a line, in boxes that do not overlap. Needs four
    boxes of the largest size.
    """
    if sum(x.size // largest for x in stretches) < FEWEST_BOXES:
        return np.nan
    sizes, fluctuations = np.arange(smallest, largest + 1), []
    sums = [np.cumsum(x - x.mean()) for x in stretches if x.size >= smallest]
    for n in sizes:
        boxes = np.concatenate([y[: y.size // n * n] for y in sums]).reshape(-1, n)
        boxes -= boxes.mean(axis=1, keepdims=True)
        ramp = np.arange(n) - (n - 1) / 2
        fluctuations.append(np.mean((boxes - np.outer(boxes @ ramp / (ramp @ ramp), ramp)) ** 2))
    if not min(fluctuations) > 1e-24:
        return np.nan
    return float(np.polyfit(np.log(sizes), np.log(fluctuations) / 2, 1)[0])
