"""Approximate entropy at every radius of a grid, in one pass and O(N) memory."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from physnoise.measures.checks import finite_series, is_constant, positive_integer

RADII = 1000
TIE = 1e-6  # in radius steps: keeps ties on a lattice independent of rounding
_CHUNKS = 32  # fixed, so that the order of summation does not depend on the thread count
_BLOCK = 1024  # pairs handled at a time; their distances stay in the first-level cache


@dataclass(frozen=True)
class Templates:
    """The distinct runs of m + 1 samples, in radius steps, sorted by their first value.

    The series' last run of m samples has no successor. It gets one out of every radius' reach.
    """

    points: np.ndarray  # (m + 1, templates)
    weights: np.ndarray  # how often each occurs
    radii: int

    @classmethod
    def of(cls, x: np.ndarray, m: int, radii: int = RADII) -> "Templates":
        steps = np.append((x - x.min()) / np.ptp(x) * radii, 3.0 * radii)
        runs = sliding_window_view(steps, m + 1)
        runs = runs[np.lexsort(runs.T[::-1])]
        starts = np.flatnonzero(np.append(True, (runs[1:] != runs[:-1]).any(axis=1)))
        weights = np.diff(starts, append=len(runs)).astype(np.int32)
        return cls(np.ascontiguousarray(runs[starts].T), weights, radii)

    @property
    def count(self) -> int:
        return int(self.weights.sum())

    def profile(self, reach: int, threads: int = 1) -> np.ndarray:
        """ApEn at the first `reach` radii."""
        logs = self._logs()
        rows = np.arange(self.weights.size)
        chunks = np.array_split(rows, _CHUNKS) if rows.size > 1000 else [rows]

        def sums(chunk: np.ndarray) -> np.ndarray:
            return _log_count_sums(self.points, self.weights, chunk, reach, self.radii, logs)

        if threads > 1:
            with ThreadPoolExecutor(threads) as pool:
                short, long = np.sum(list(pool.map(sums, chunks)), axis=0)
        else:
            short, long = np.sum([sums(chunk) for chunk in chunks], axis=0)
        n = self.count
        apen = (short / n - logs[n]) - (long / (n - 1) - logs[n - 1])
        if reach == self.radii:
            apen[-1] = 0.0  # the last radius takes every pair
        return apen

    def probe(self, size: int) -> tuple[np.ndarray, np.ndarray]:
        """The whole profile from a sample of templates: its mean and standard error."""
        ranks = (np.arange(size) + 0.5) * self.count / size
        rows = np.searchsorted(np.cumsum(self.weights), ranks)
        rows = rows[self.points[-1, rows] <= self.radii]
        logs = self._logs()
        terms = np.empty((rows.size, self.radii))
        for k, row in enumerate(rows):
            short, long = _log_count_sums(
                self.points, self.weights, rows[k : k + 1], self.radii, self.radii, logs
            )
            terms[k] = (short - long) / self.weights[row]
        return terms.mean(axis=0), terms.std(axis=0) / np.sqrt(rows.size)

    def _logs(self) -> np.ndarray:
        return np.log(np.maximum(np.arange(self.count + 1), 1))


def apen_profile(x: ArrayLike, m: int = 2, threads: int = 1) -> np.ndarray:
    """Approximate entropy (Pincus 1991), in nats, at the radii k * range / 1000, k = 1..1000.

    ApEn(r) = Phi_m(r) - Phi_(m+1)(r), where Phi_m is the mean over templates of m samples of
    ln(share of templates at a Chebyshev distance below r), the template itself included.
    Needs m + 2 samples. A constant series gives zeros.
    """
    m = positive_integer(m, "m")
    series = finite_series(x, m + 2)
    if is_constant(series):
        return np.zeros(RADII)
    return Templates.of(series, m).profile(RADII, positive_integer(threads, "threads"))


@njit(cache=True, nogil=True, fastmath={"nnan", "nsz"})
def _log_count_sums(
    points: np.ndarray,
    weights: np.ndarray,
    rows: np.ndarray,
    reach: int,
    radii: int,
    logs: np.ndarray,
) -> np.ndarray:
    """Sum over `rows` of ln(matches within each radius), for m and for m + 1 samples."""
    m = points.shape[0] - 1
    sums = np.zeros((2, reach))
    short_counts = np.empty(reach + 1, np.int32)
    long_counts = np.empty(reach + 1, np.int32)
    distance = np.empty(_BLOCK)
    short_bin = np.empty(_BLOCK, np.uint32)
    long_bin = np.empty(_BLOCK, np.uint32)
    near = np.empty(_BLOCK, np.uint32)
    for i in rows:
        short_counts[:] = 0
        long_counts[:] = 0
        first = np.searchsorted(points[0], points[0, i] - reach)
        last = np.searchsorted(points[0], points[0, i] + reach)
        for start in range(first, last, _BLOCK):
            size = min(_BLOCK, last - start)
            distance[:size] = 0.0
            for lag in range(m):
                others, own = points[lag, start : start + size], points[lag, i]
                for j in range(size):
                    distance[j] = max(distance[j], abs(others[j] - own))
            others, own = points[m, start : start + size], points[m, i]
            inside = 0
            for j in range(size):
                short = min(np.int32(distance[j] + TIE), np.int32(reach))
                long = min(np.int32(abs(others[j] - own) + TIE), np.int32(reach))
                short_bin[j] = short
                long_bin[j] = max(short, long)
                inside += int(short < reach)
            block_weights = weights[start : start + size]
            if 4 * inside > 3 * size:
                for j in range(size):
                    short_counts[short_bin[j]] += block_weights[j]
                    long_counts[long_bin[j]] += block_weights[j]
            else:
                # Far pairs would all wait on the one overflow bin, so they are skipped first.
                kept = np.uint64(0)
                for j in range(size):
                    near[kept] = j
                    kept += np.uint64(short_bin[j] < reach)
                for pair in near[:inside]:
                    short_counts[short_bin[pair]] += block_weights[pair]
                    long_counts[long_bin[pair]] += block_weights[pair]
        long_weight = weights[i] if points[m, i] <= radii else 0
        short_total = long_total = 0
        for k in range(reach):
            short_total += short_counts[k]
            long_total += long_counts[k]
            sums[0, k] += weights[i] * logs[np.uint64(short_total)]
            sums[1, k] += long_weight * logs[np.uint64(long_total)]
    return sums
