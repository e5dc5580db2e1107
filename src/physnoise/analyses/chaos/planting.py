"""How much chaos a series could hide."""

from bisect import bisect_left

import numpy as np

from physnoise.measures.chaos.skeleton import shows_chaos
from physnoise.simulate.chaos import known_series

SYSTEM = "Hénon 1.4"
SHARES = (0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 0.95)
_LONGEST = 10_000  # of a longer series, the middle is used; the whole would show more


def smallest_share_found(x: np.ndarray, rng: np.random.Generator) -> float:
    """Of the variance, at which an orbit of `SYSTEM` added to `x` is called chaotic; or NaN."""
    own = x[max(x.size - _LONGEST, 0) // 2 :][:_LONGEST]
    orbit = known_series(SYSTEM, own.size, rng)
    own, orbit = own / (own.std() or 1), orbit / orbit.std()

    def is_found(share: float) -> bool:
        return shows_chaos(np.sqrt(1 - share) * own + np.sqrt(share) * orbit)

    return [*SHARES, np.nan][bisect_left(SHARES, True, key=is_found)]
