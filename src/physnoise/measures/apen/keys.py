"""Integers that stand in for the samples, so that distances need no floating point."""

from typing import NamedTuple

import numpy as np

from physnoise.measures.apen.grid import RADII, TIE

NARROW_RANK_BITS = 20  # what 32-bit keys have left beside the whole steps
FARTHEST_KEY = 2 * RADII + 1  # out of every sample's reach


class Keys(NamedTuple):
    """Samples i and j are max(above[i] - own[j], own[j] - below[i]) >> shift whole steps apart."""

    own: np.ndarray
    above: np.ndarray
    below: np.ndarray
    shift: int


def integer_keys(steps: np.ndarray) -> Keys:
    """Keys of each sample, and of it plus and minus `TIE`, on a grid of at most `RADII`.

    The floor of a difference depends only on the whole parts and on which fraction is the larger.
    So a fraction's rank can stand in for it, and nothing is rounded.
    """
    shift, kind = (
        (NARROW_RANK_BITS, np.int32) if steps.size < 2**NARROW_RANK_BITS else (40, np.int64)
    )
    steps = np.minimum(steps, FARTHEST_KEY)
    order = np.argsort(steps - np.floor(steps))
    values = steps[order] + np.array([[0], [TIE], [-TIE]])
    wholes = np.floor(values)
    own, above, below = values - wholes
    ranks = own.searchsorted(own), own.searchsorted(above, "right") - 1, own.searchsorted(below)
    keys = np.empty(values.shape, kind)
    keys[:, order] = wholes * 2**shift + ranks
    return Keys(keys[0], keys[1], keys[2], shift)
