"""The published and the permutation tests of coupling, on cohorts whose truth is known."""

import warnings
from itertools import product

import numpy as np
import pandas as pd

from physnoise.analyses.brain_heart import mic_tests, rank_tests
from physnoise.analyses.brain_heart.features import BANDS
from physnoise.analyses.brain_heart.power import coupled
from physnoise.logs import with_progress
from physnoise.measures.leaders import FEATURES, LeaderWarning, leader_features
from physnoise.simulate.fractal import fractional_noise

SUBJECTS, SAMPLES, SCALES = 24, 720, 6
CHANNEL_CORRELATION, PLANTED = 0.5, 0.7
_SERIES = 12
_TESTS = {"MIC": mic_tests, "rank correlation": rank_tests}


def uncoupled(sizes: dict[str, int], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """C2 of fractional Gaussian noise, with no coupling and no difference between conditions."""
    rows, permutations = [], sizes["permutations"]
    for _ in with_progress(range(sizes["repeats"]), "cohorts"):
        first, second = (_noise_cohort(sizes["channels"], rng) for _ in range(2))
        published = mic_tests.published_p(
            mic_tests.mic_maps(*first), mic_tests.mic_maps(*second)
        ).item()
        rows += [
            ("published: Wilcoxon over channels", mic_tests.PUBLISHED_LEVEL, published),
            ("published: Wilcoxon over channels", 0.05, published),
        ]
        for name, own in {"permutation": mic_tests, "rank correlation": rank_tests}.items():
            nulls = {
                "coupling": own.coupling_null(first, permutations, rng),
                "change": own.change_null(first, second, permutations, rng),
            }
            rows += [
                (f"{name}: {question}", 0.05, mic_tests.permutation_p(np.abs(null))[0].item())
                for question, null in nulls.items()
            ]
    table = pd.DataFrame(rows, columns=["test", "nominal", "p"])
    rejects = (table.p <= table.nominal).groupby([table.test, table.nominal], sort=False)
    return {"false_positives": rejects.agg(n="size", rejected="sum", rate="mean").reset_index()}


def planted(sizes: dict[str, int], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """At each scale, the alpha band's feature correlates over subjects with one heart series'."""
    found, band = [], list(BANDS).index("alpha")
    for _ in with_progress(range(sizes["repeats"]), "cohorts"):
        heart = rng.normal(size=(SUBJECTS, _SERIES, SCALES))
        brain = rng.normal(size=(SUBJECTS, len(BANDS), sizes["channels"], SCALES))
        brain[:, band] = PLANTED * heart[:, :1] + np.sqrt(1 - PLANTED**2) * brain[:, band]
        null = mic_tests.coupling_null((brain, heart), sizes["permutations"], rng)
        found.append((mic_tests.permutation_p(null)[1] <= 0.05).any(axis=1))
    table = pd.DataFrame({"band": list(BANDS), "n": len(found), "found": np.sum(found, axis=0)})
    return {"planted": table.assign(coupled=table.band == "alpha")}


def changed(sizes: dict[str, int], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """In one of the 300 combinations, the correlation changes from 0. Tests are corrected for all.

    Without a change, any significant combination counts; with one, only the right one.
    """
    rows = []
    for (test, own), change in product(_TESTS.items(), (0.0, 0.3, 0.5, PLANTED, 0.9)):
        found, count = 0, sizes["repeats"]
        if own is mic_tests:
            count = sizes["mic_repeats"] if change == PLANTED else 0
        for _ in with_progress(range(count), f"{test}, {change}"):
            pairs = [(_random_cohort(rng), _random_cohort(rng)) for _ in FEATURES]
            pairs[0] = pairs[0][0], coupled(pairs[0][1], change)
            seed = rng.integers(2**31)  # the features share their permutations
            null = [
                own.change_null(*pair, sizes["permutations"], np.random.default_rng(seed))
                for pair in pairs
            ]
            p = mic_tests.permutation_p(np.abs(np.stack(null, axis=1)))[1]
            found += (p.flat[0] if change else p.min()) <= 0.05
        rows += [(test, change, count, found, 100 * found / count)] if count else []
    return {
        "changed": pd.DataFrame(rows, columns=["test", "change", "n", "found", "found_percent"])
    }


def _random_cohort(rng: np.random.Generator) -> mic_tests.Cohort:
    brain = rng.normal(size=(SUBJECTS, len(BANDS), 1, SCALES))
    return brain, rng.normal(size=(SUBJECTS, _SERIES, SCALES))


def _noise_cohort(channels: int, rng: np.random.Generator) -> mic_tests.Cohort:
    series = fractional_noise(SAMPLES, 0.7, rng, SUBJECTS, channels + 2)
    shared, own = np.sqrt([CHANNEL_CORRELATION, 1 - CHANNEL_CORRELATION])
    series[:, 2:] = shared * series[:, 1:2] + own * series[:, 2:]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LeaderWarning)
        c2 = leader_features(series).c2
    return c2[:, None, 2:], c2[:, :1]
