"""The radius grid, and what every way of counting on it shares."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

RADII = 1000
TIE = 1e-6  # in radius steps: keeps ties on a lattice independent of rounding
_CHUNKS = 32  # fixed, so that the order of summation does not depend on the thread count


def in_steps(x: np.ndarray, radii: int) -> np.ndarray:
    """The series in radius steps, and a successor for its last run that no radius reaches."""
    return np.append((x - x.min()) / np.ptp(x) * radii, 3.0 * radii)


def log_table(count: int) -> np.ndarray:
    return np.log(np.maximum(np.arange(count + 1), 1))


def sum_over_rows(sums: Callable[[int, int], np.ndarray], rows: int, threads: int) -> np.ndarray:
    """Add up `sums(start, stop)` over chunks of the rows."""
    edges = np.linspace(0, rows, 1 + (_CHUNKS if rows > 1000 else 1)).astype(int)
    if threads == 1:
        return np.sum(list(map(sums, edges[:-1], edges[1:])), axis=0)
    with ThreadPoolExecutor(threads) as pool:
        return np.sum(list(pool.map(sums, edges[:-1], edges[1:])), axis=0)
