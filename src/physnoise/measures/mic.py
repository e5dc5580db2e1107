"""The maximal information coefficient."""

import numpy as np
from numpy.typing import ArrayLike

from physnoise.measures.checks import finite_series, positive_number
from physnoise.measures.compiled import compiled

MINIMUM_LENGTH = 4
_LANES = 8  # loops run over whole vectors; what they write beyond the last clump is never read


def mic(x: ArrayLike, y: ArrayLike, alpha: float = 0.6, c: float = 15) -> float:
    """MIC (Reshef et al. 2011, doi:10.1126/science.1205438), from 0 to 1, without unit.

    The largest mutual information over grids of r by l cells with r l <= max(n^alpha, 4), each
    divided by ln min(r, l). An `alpha` of 4 or more is that bound itself. One axis is split evenly
    and the other optimised over at most c l clumps, as in minepy's "mic_approx".

    Needs 4 pairs. A constant gives 0; independent variables give about 0.2 at n = 200.
    """
    first, second = finite_series(x, MINIMUM_LENGTH), finite_series(y, MINIMUM_LENGTH, "y")
    return float(mic_table(first[None], second[None], alpha, c)[0, 0])


def mic_table(xs: np.ndarray, ys: np.ndarray, alpha: float = 0.6, c: float = 15) -> np.ndarray:
    """`mic` of each row of `xs` with each row of `ys`. Every row is sorted and split only once."""
    n = xs.shape[1]
    if ys.shape[1] != n:
        raise ValueError(f"x and y differ in length: {n} and {ys.shape[1]}")
    if not (np.isfinite(xs).all() and np.isfinite(ys).all()):
        raise ValueError("x and y must have no NaN or infinite values")
    if 1 < positive_number(alpha, "alpha") < 4:
        raise ValueError(f"alpha must be at most 1, or at least 4, not {alpha}")
    cells = max(float(n) ** alpha, 4.0) if alpha <= 1 else float(max(min(alpha, n), 4))
    values = np.concatenate([xs, ys], dtype=float)
    order = np.argsort(values, axis=1)
    counts = np.arange(n + 1.0)
    entropies = counts * np.log(np.maximum(counts, 1))
    ranked = np.take_along_axis(values, order, axis=1)
    return _table(ranked, order, len(xs), cells, positive_number(c, "c"), entropies)


@compiled(nogil=True)
def _table(
    ranked: np.ndarray, order: np.ndarray, xs: int, cells: float, c: float, entropies: np.ndarray
) -> np.ndarray:
    count, n = ranked.shape
    most = int(cells / 2)
    # For each variable: where its runs of equal values end, and each point's row in each split.
    ends, runs = np.empty((count, n), np.int64), np.zeros(count, np.int64)
    labels, rows = np.empty((count, most + 1, n), np.int64), np.empty((count, most + 1), np.int64)
    clumps = np.empty(n, np.int64)
    for v in range(count):
        for k in range(n):
            if k == n - 1 or ranked[v, k] != ranked[v, k + 1]:
                ends[v, runs[v]] = k + 1
                runs[v] += 1
        for r in range(2, most + 1):
            rows[v, r], row = _split(ends[v], runs[v], r, clumps), 0
            for k in range(n):
                row += k == clumps[row]
                labels[v, r, order[v, k]] = row
    width = min(n, int(c * most) + 1) + 2 * _LANES
    below, costs = np.zeros((most + 1, width), np.uint32), np.empty((most + 2, width))
    along, table = np.empty(n, np.int64), np.zeros((xs, count - xs))
    for i in range(xs):
        for j in range(xs, count):
            for a, b in ((i, j), (j, i)):
                for r in range(2, most + 1):
                    for k in range(n):
                        along[k] = labels[b, r, order[a, k]]
                    columns = int(cells / r)
                    found = _clumps(along, ends[a], runs[a], clumps)
                    if found > max(int(c * columns), 1):
                        found = _split(clumps, found, max(int(c * columns), 1), clumps)
                    if found > 1 and rows[b, r] > 1:
                        _count_rows(along, clumps, found, rows[b, r], below)
                        score = _best_score(below, found, rows[b, r], columns, entropies, costs)
                        table[i, j - xs] = max(table[i, j - xs], score / n)
    return table


@compiled(nogil=True)
def _split(ends: np.ndarray, runs: int, bins: int, out: np.ndarray) -> int:
    """Join runs into at most `bins` of equal size. Their ends go to `out`, which may be `ends`."""
    n = ends[runs - 1]
    target, closed, opened, placed = n / bins, 0, 0, 0
    for run in range(runs):
        end, filled = ends[run], placed - opened
        if filled > 0 and abs(end - opened - target) >= abs(filled - target):
            out[closed] = opened = placed
            closed += 1
            target = (n - placed) / (bins - closed)
        placed = end
    out[closed] = n
    return closed + 1


@compiled(nogil=True)
def _clumps(along: np.ndarray, ends: np.ndarray, runs: int, out: np.ndarray) -> int:
    """The ends of the stretches that lie in one row. Ties across rows are a clump of their own."""
    found, start, previous = 0, 0, -1
    for run in range(runs):
        label = along[start]
        for k in range(start + 1, ends[run]):
            if along[k] != along[start]:
                label = -2 - run
        found += label != previous
        out[found - 1] = start = ends[run]
        previous = label
    return found


@compiled(nogil=True)
def _count_rows(
    along: np.ndarray, clumps: np.ndarray, found: int, rows: int, below: np.ndarray
) -> None:
    """below[i, t] becomes the points of row i in the first t clumps; row `rows` has their total."""
    for t in range(found):
        for i in range(rows):
            below[i, t + 1] = below[i, t]
        for k in range(below[rows, t], clumps[t]):
            below[along[k], t + 1] += 1
        below[rows, t + 1] = clumps[t]
    for i in range(rows + 1):
        for t in range(found + 1, found + _LANES + 1):
            below[i, t] = below[i, found]


@compiled(nogil=True, fastmath={"nnan", "nsz"})
def _best_score(
    below: np.ndarray, found: int, rows: int, columns: int, entropies: np.ndarray, costs: np.ndarray
) -> float:
    """costs[l, t] becomes the least entropy, times n, of the first t clumps in l columns."""
    last = np.uint64(found)
    for s in range(found):
        # With two columns, only the cost from each cut to the end is needed.
        first = np.uint64(s + 1) if columns > 2 or s == 0 else last
        stop = first + np.uint64((found - int(first)) // _LANES * _LANES + _LANES)
        filled = stop if columns > 2 else last + np.uint64(1)
        for t in range(first, filled):
            costs[0, t] = entropies[np.uint32(below[rows, t] - below[rows, s])]
        for i in range(rows):
            start = below[i, s]
            for t in range(first, filled):
                costs[0, t] -= entropies[np.uint32(below[i, t] - start)]
        if s == 0:
            for used in range(1, columns + 1):
                for t in range(first, filled):
                    costs[used, t] = costs[0, t]
            continue
        for used in range(2, columns):
            before = costs[used - 1, s]
            for t in range(first, stop):
                costs[used, t] = min(costs[used, t], before + costs[0, t])
        costs[columns, last] = min(costs[columns, last], costs[columns - 1, s] + costs[0, last])
    best, least = 0.0, costs[1, last]
    for used in range(2, columns + 1):
        least = min(least, costs[used, last])
        best = max(best, (costs[1, last] - least) / np.log(min(used, rows)))
    return best
