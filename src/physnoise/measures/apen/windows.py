"""Profiles of many short windows: all templates advance through the radii together."""

import numpy as np

from physnoise.measures.apen.grid import RADII, TIE
from physnoise.measures.compiled import compiled

LONGEST = 250  # counts fit in a byte, and their scaled product in a double


@compiled(nogil=True, fastmath={"nnan", "nsz"})
def window_profiles(x: np.ndarray, starts: np.ndarray, size: int, m: int) -> np.ndarray:
    """The profile of x[start : start + size] for each start. No window may be constant."""
    n = size - m + 1
    width = -(-n // 32) * 32  # whole vectors leave the loops no remainder
    profiles = np.zeros((starts.size, RADII))
    steps = np.zeros(width + m + 32)
    bins = np.empty((m + 1, steps.size), np.uint16)  # from each of the last m + 1 samples, a ring
    short, long = np.empty(width, np.uint16), np.empty(width, np.uint16)
    arrivals = np.zeros((2, RADII + 1, width), np.uint8)  # matches that each radius adds
    for w, start in enumerate(starts):
        window = x[start : start + size]
        low, span = window.min(), window.max() - window.min()
        steps[:size] = (window - low) / span * RADII
        steps[size] = 3.0 * RADII
        for i in range(-m, n):
            row, own = bins[(i + m) % (m + 1)], steps[i + m]
            for j in range(steps.size):
                row[j] = min(np.int32(abs(steps[j] - own) + TIE), np.int32(RADII))
            if i < 0:
                continue
            short[:] = 0
            for lag in range(m):
                shifted = bins[(i + lag) % (m + 1), lag:]
                for j in range(width):
                    short[j] = max(short[j], shifted[j])
            shifted = row[m:]
            for j in range(width):
                long[j] = max(short[j], shifted[j])
            for j in range(n):
                arrivals[0, short[j], j] += np.uint8(1)
                arrivals[1, long[j], j] += np.uint8(1)
        _add_phi(arrivals[0], n, 1.0, profiles[w])
        _add_phi(arrivals[1], n - 1, -1.0, profiles[w])
    return profiles


@compiled(nogil=True, fastmath={"nnan", "nsz", "reassoc"})
def _add_phi(arrivals: np.ndarray, n: int, sign: float, profile: np.ndarray) -> None:
    """Add the mean ln(share) of the first n templates, and clear `arrivals` for the next window."""
    width = arrivals.shape[1]
    counts, counted = np.full(width, 16, np.uint8), np.zeros(width, np.uint8)
    counts[:n], counted[:n] = 0, 255
    words = arrivals.view(np.uint64)
    phi = 0.0
    for k in range(RADII - 1):
        any_match = np.uint64(0)
        for j in range(width // 8):
            any_match |= words[k, j]
        if any_match:
            for j in range(width):
                counts[j] += arrivals[k, j] & counted[j]
                arrivals[k, j] = 0
            # One logarithm of a product, not one for each template.
            product = 1.0
            for j in range(width):
                product *= float(counts[j]) * (1 / 16)
            phi = np.log(product) / n + np.log(16 / n)
        profile[k] += sign * phi
    arrivals[RADII - 1 :] = 0
