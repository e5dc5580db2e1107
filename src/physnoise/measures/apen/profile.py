"""The ApEn profile of one series, in O(N) memory."""

from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from physnoise.measures.apen import dense, diagonal, lattice, sparse
from physnoise.measures.apen.byte_vectors import HAS_VBMI2
from physnoise.measures.apen.grid import RADII, TIE, in_steps, log_table
from physnoise.measures.apen.keys import Keys, integer_keys
from physnoise.measures.apen.probe import counts_around
from physnoise.measures.checks import finite_series, is_constant, positive_integer

# Shares of all pairs that lie within reach, at which one way of counting overtakes another.
_DIAGONAL_FROM = 0.025 if HAS_VBMI2 else 0.1
_DENSE_FROM = 0.7
_DENSE_FROM_IF_COARSE = 0.22  # such a series repeats its templates, and only `dense` merges those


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
    return Templates(series, m).profile(RADII, positive_integer(threads, "threads"))


class Templates:
    """The runs of m and m + 1 samples of a checked series that is not constant."""

    def __init__(self, x: np.ndarray, m: int, radii: int = RADII) -> None:
        self.steps, self.m, self.radii = in_steps(x, radii), m, radii
        self.count = x.size - m + 1
        levels = np.unique(x).size
        self.coarse = levels <= lattice.MOST_LEVELS
        self.on_lattice = m == 2 and self.coarse and levels**3 < 4 * x.size**2

    @cached_property
    def keys(self) -> Keys:
        return integer_keys(self.steps)

    def profile(self, reach: int, threads: int = 1, share: float = 1.0) -> np.ndarray:
        """ApEn at the first `reach` radii. `share`, of the pairs within reach, affects speed."""
        if self.on_lattice:
            short, long = lattice.log_count_sums(self.steps, self.radii)[:, :reach]
        elif reach > 10 * RADII:
            short, long = self._sums_by_sorting()[:, :reach]
        else:
            short, long = self._sums_by_fastest_kernel(reach, threads, share)
        n = self.count
        apen = (short / n - np.log(n)) - (long / (n - 1) - np.log(n - 1))
        if reach == self.radii:
            apen[-1] = 0.0  # the last radius takes every pair
        return apen

    def probe(self, size: int, threads: int = 1) -> tuple[np.ndarray, np.ndarray]:
        """For a sample of templates, each one's term of the profile; and the share of matches."""
        ranks = ((np.arange(size) + 0.5) * (self.count - 1) / size).astype(int)
        rows = np.argsort(self.steps[: self.count - 1])[ranks]
        keys, logs = self.keys, log_table(self.count)

        def look(some: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            short, long = counts_around(keys, self.m, some, self.radii)
            return logs[short] - logs[long], short.sum(axis=0)

        with ThreadPoolExecutor(threads) as pool:
            terms, matches = zip(*pool.map(look, np.array_split(rows, size // 16 + 1)), strict=True)
        return np.concatenate(terms), np.sum(matches, axis=0) / size / self.count

    def _sums_by_fastest_kernel(self, reach: int, threads: int, share: float) -> np.ndarray:
        few = share < (_DENSE_FROM_IF_COARSE if self.coarse else _DENSE_FROM)
        if self.radii <= RADII and self.m <= sparse.LONGEST_TEMPLATE and (few or not self.coarse):
            if share >= _DIAGONAL_FROM and diagonal.can_count(self.keys, reach):
                return diagonal.log_count_sums(self.keys, self.m, reach, threads)
            if few:
                return sparse.log_count_sums(self.keys, self.m, reach, threads)
        return dense.log_count_sums(self.steps, self.m, reach, self.radii, threads)

    def _sums_by_sorting(self) -> np.ndarray:
        """For grids so fine that most radii add no match."""
        runs = sliding_window_view(self.steps, self.m + 1).T
        rises, sums = np.diff(log_table(self.count)), np.zeros((2, self.radii + 1))
        for i, own in enumerate(runs.T):
            bins = np.minimum(np.abs(runs - own[:, None]) + TIE, self.radii).astype(np.int32)
            np.add.at(sums[0], np.sort(bins[:-1].max(axis=0)), rises)
            if i < self.count - 1:
                np.add.at(sums[1], np.sort(bins.max(axis=0)), rises)
        return sums.cumsum(axis=1)
