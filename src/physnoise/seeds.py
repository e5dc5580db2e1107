"""Random generators that depend on names, and so not on job order or core count."""

import hashlib

import numpy as np


def generator(seed: int, *names: object) -> np.random.Generator:
    """The generator that belongs to the config's seed and these names."""
    digest = hashlib.sha256(repr([str(name) for name in names]).encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:16], "big")])
