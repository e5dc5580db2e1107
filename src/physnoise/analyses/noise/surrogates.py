"""The noise of a recording's series against that of their surrogates."""

from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import product
from typing import Any

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.jobs import RecordingJob
from physnoise.analyses.noise.features import Series, noted, options_of
from physnoise.logs import with_progress
from physnoise.measures.noise.estimate import METHODS
from physnoise.measures.noise.rough import MARGINS, SHORTEST, rough_sigma
from physnoise.seeds import generator
from physnoise.stats.surrogates import KINDS, surrogate_test


def analyse(job: RecordingJob) -> list[Feature]:
    observed, chosen, features = job.features("noise"), job.settings["surrogates"], []
    for series in job.load("series"):
        features += surrogate_features(
            series, observed, options_of(job), chosen, (job.seed, job.name)
        )
    return features


def surrogate_features(
    series: Series,
    observed: list[Feature],
    options: dict[str, Any],
    settings: dict[str, Any],
    seed: tuple[int, str],
) -> list[Feature]:
    """Test the sigmas in `observed` against surrogates of the series, if it is among the chosen."""
    sigma = {row.measure: row.value for row in observed if row.channel == series.channel}
    sigmas = {m: sigma[f"sigma_{m}"] for m in METHODS if np.isfinite(sigma[f"sigma_{m}"])}
    if not sigmas or not any(fnmatchcase(series.channel, p) for p in settings["channels"]):
        return []
    features = []
    # Estimators that read the same values share their surrogates.
    batches = [{m: s} for m, s in sigmas.items()] if series.standard else [sigmas]
    for kind, batch in product(settings["kinds"], batches):
        own = replace(series.for_method(next(iter(batch))), standard=None)
        may_place = kind == "permutation" and own.values.size >= SHORTEST
        may_place &= not (settings.get("exact") or options.get("window"))
        for placing in (may_place, False):
            rng = generator(*seed, series.channel, kind)
            null, placed = _null(own, kind, batch, settings["count"], options, rng, placing)
            # With surrogates on both sides, the percentiles' exact values decide.
            mixed = np.ptp(np.sign(null - list(batch.values())), axis=0) > 0
            if not placed[mixed].any():
                break
        for method, values, rough in zip(batch, null.T, placed, strict=True):
            test = surrogate_test(batch[method], values)
            results = {
                "low": (test.low, series.unit),
                "median": (test.median, series.unit),
                "high": (test.high, series.unit),
                "significant": (float(test.significant), ""),
                "p": (test.p, ""),
            }
            note = f"{settings['count']} surrogates"
            note += f", of which {rough} lie far off and are rough estimates" if rough else ""
            features += [
                Feature(series.channel, f"{kind}_{method}_{name}", value, unit, note)
                for name, (value, unit) in results.items()
            ]
    return features


def _null(
    series: Series,
    kind: str,
    sigmas: dict[str, float],
    count: int,
    options: dict[str, Any],
    rng: np.random.Generator,
    placing: bool,
) -> tuple[np.ndarray, np.ndarray]:
    """Each surrogate's sigma by each method, and how many of them each only placed."""
    null, placed = np.empty((count, len(sigmas))), np.zeros(len(sigmas), int)
    for row in with_progress(null, f"{series.channel}, {kind}"):
        surrogate = replace(series, values=KINDS[kind](series.values, rng))
        for k, (method, observed) in enumerate(sigmas.items()):
            rough = np.nan
            # For beats on a grid, the exact published estimate is as quick.
            if placing and not (method == "published" and series.quantum):
                rough = rough_sigma(surrogate.values, options["m"], method, series.quantum)
            is_far = rough > MARGINS[method] * observed
            row[k] = rough if is_far else noted(surrogate, method, options)[0].sigma
            placed[k] += is_far
    return null, placed
