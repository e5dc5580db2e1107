"""The published and the permutation tests of coupling, on cohorts whose truth is known."""

import warnings

import numpy as np
import pandas as pd

from physnoise.analyses.brain_heart import mic_tests
from physnoise.analyses.brain_heart.features import BANDS
from physnoise.logs import with_progress
from physnoise.measures.leaders import LeaderWarning, leader_features
from physnoise.simulate.fractal import fractional_noise

SUBJECTS, SAMPLES, SCALES = 24, 720, 6
CHANNEL_CORRELATION, PLANTED = 0.5, 0.7


def uncoupled(sizes: dict[str, int], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """C2 of fractional Gaussian noise, with no coupling and no difference between conditions."""
    rows, permutations = [], sizes["permutations"]
    for _ in with_progress(range(sizes["repeats"]), "cohorts"):
        first, second = (_noise_cohort(sizes["channels"], rng) for _ in range(2))
        published = mic_tests.published_p(
            mic_tests.mic_maps(*first), mic_tests.mic_maps(*second)
        ).item()
        within = mic_tests.coupling_null(first, permutations, rng)
        change = np.abs(mic_tests.change_null(first, second, permutations, rng))
        rows += [
            ("published: Wilcoxon over channels", mic_tests.PUBLISHED_LEVEL, published),
            ("published: Wilcoxon over channels", 0.05, published),
            ("permutation: coupling", 0.05, mic_tests.permutation_p(within)[0].item()),
            ("permutation: change", 0.05, mic_tests.permutation_p(change)[0].item()),
        ]
    table = pd.DataFrame(rows, columns=["test", "nominal", "p"])
    rejects = (table.p <= table.nominal).groupby([table.test, table.nominal], sort=False)
    return {"false_positives": rejects.agg(n="size", rejected="sum", rate="mean").reset_index()}


def planted(sizes: dict[str, int], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """At each scale, the alpha band's feature correlates over subjects with one heart series'."""
    found, band = [], list(BANDS).index("alpha")
    for _ in with_progress(range(sizes["repeats"]), "cohorts"):
        heart = rng.normal(size=(SUBJECTS, 12, SCALES))
        brain = rng.normal(size=(SUBJECTS, len(BANDS), sizes["channels"], SCALES))
        brain[:, band] = PLANTED * heart[:, :1] + np.sqrt(1 - PLANTED**2) * brain[:, band]
        null = mic_tests.coupling_null((brain, heart), sizes["permutations"], rng)
        found.append((mic_tests.permutation_p(null)[1] <= 0.05).any(axis=1))
    table = pd.DataFrame({"band": list(BANDS), "n": len(found), "found": np.sum(found, axis=0)})
    return {"planted": table.assign(coupled=table.band == "alpha")}


def _noise_cohort(channels: int, rng: np.random.Generator) -> mic_tests.Cohort:
    series = fractional_noise(SAMPLES, 0.7, rng, SUBJECTS, channels + 2)
    shared, own = np.sqrt([CHANNEL_CORRELATION, 1 - CHANNEL_CORRELATION])
    series[:, 2:] = shared * series[:, 1:2] + own * series[:, 2:]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LeaderWarning)
        c2 = leader_features(series).c2
    return c2[:, None, 2:], c2[:, :1]
