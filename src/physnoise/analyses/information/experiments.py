"""Information dynamics on networks whose truth is known."""

from collections.abc import Callable
from itertools import product

import numpy as np
import pandas as pd

from physnoise.analyses.information.network import network_series, with_calm_bands
from physnoise.logs import with_progress
from physnoise.measures.information import information_dynamics
from physnoise.recording import Channel, Recording
from physnoise.signals.heart import Heart
from physnoise.simulate.systems import autoregressive

SAMPLES, NODES, WEAK_LINK, ARTEFACTS = 300, 7, 0.25, 6
_RATE = 100
_KINDS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "white": lambda e: e,
    "slow": lambda e: autoregressive(e, (0.9,)),
    "oscillating": lambda e: autoregressive(e, (1.2, -0.8)),
    "skewed": np.exp,
}
_HANDLINGS = {"as published": (False, False), "blanked": (True, False)}
_HANDLINGS |= {"logged": (False, True), "blanked and logged": (True, True)}


def links(sizes: dict[str, int], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The first node drives the second, and all other links are absent."""
    rows, absent = [], ~np.eye(NODES, dtype=bool)
    absent[0, 1] = False
    for kind, order, _ in with_progress(
        product(_KINDS, (3, 9), range(sizes["repeats"])), "networks"
    ):
        y = np.array([_KINDS[kind](e)[100:] for e in rng.normal(size=(NODES, SAMPLES + 100))]).T
        y[1:, 1] += WEAK_LINK * y[:-1, 0]
        found = information_dynamics(y, order)
        for test, p in (
            ("F, as published", found.p_conditional),
            ("surrogates", found.p_surrogate),
        ):
            rows.append(
                (kind, order, test, 100 * np.mean(p[absent] < 0.05), 100 * (p[0, 1] < 0.05))
            )
    table = pd.DataFrame(
        rows, columns=["series", "order", "test", "false_percent", "found_percent"]
    )
    means = table.groupby(["series", "order", "test"], sort=False).mean()
    return {"links": means.assign(n=sizes["repeats"]).reset_index()}


def white_eeg(sizes: dict[str, int], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """Nothing is stored or transferred. An artefact is 1 to 4 s of noise of ten times the size."""
    rows = []
    for count, _ in with_progress(product((0, ARTEFACTS), range(sizes["repeats"])), "recordings"):
        eeg = rng.normal(size=(SAMPLES + 4) * _RATE)
        for start in rng.integers(eeg.size, size=count):
            eeg[start : start + rng.integers(_RATE, 4 * _RATE)] *= 10
        network = network_series(
            Recording([Channel("F3", "eeg", _RATE, eeg)]), Heart(None), SAMPLES
        )
        for handling, options in _HANDLINGS.items():
            nodes = with_calm_bands(network, *options).nodes
            found = information_dynamics(np.transpose(list(nodes.values())))
            flagged = 100 * np.mean(found.p_surrogate[~np.eye(len(nodes), dtype=bool)] < 0.05)
            rows.append((count, handling, found.storage.mean(), found.transfer.mean(), flagged))
    columns = ["artefacts", "power", "storage", "transfer", "false_percent"]
    means = pd.DataFrame(rows, columns=columns).groupby(columns[:2], sort=False).mean()
    return {"white_eeg": means.assign(n=sizes["repeats"]).reset_index()}
