"""Is one recording's heartbeat series chaotic? The published test, its controls, and a verdict."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from physnoise.analyses.analysis import Feature
from physnoise.analyses.chaos.planting import SHARES, smallest_share_found
from physnoise.analyses.jobs import RecordingJob
from physnoise.measures.chaos import skeleton
from physnoise.measures.chaos.zero_one import (
    BANDS,
    band_frequencies,
    classical_zero_one_test,
    walk,
    zero_one_test,
)
from physnoise.measures.checks import finite_series, is_constant
from physnoise.measures.noise.estimate import estimate_noise
from physnoise.signals.heart import Heart
from physnoise.signals.segments import best_segment
from physnoise.stats.surrogates import iaaft

CURVE = np.linspace(0, np.pi, 62)[1:-1]
WALK_AT = 1.7
MOST_INTERVALS = 300_000
_COMPARED = {"k": "", "k_lf": "", "k_hf": "", "skeleton_exponent": "nats per beat"}


@dataclass(frozen=True)
class ChaosDetails:
    """What the figures show of a recording."""

    k_c: np.ndarray = field(default_factory=lambda: np.empty(0))  # at `CURVE`
    walk: np.ndarray = field(default_factory=lambda: np.empty(0))
    mean_interval: float = np.nan


def analyse(job: RecordingJob) -> list[Feature]:
    features, details = chaos_features(job.heart(), job.settings, job.generator("chaos"))
    job.save("details", details)
    return features


def chaos_features(
    heart: Heart, settings: dict[str, Any], rng: np.random.Generator
) -> tuple[list[Feature], ChaosDetails]:
    try:
        x = _intervals(heart, settings)
    except ValueError as error:
        missing = [Feature("RR", name, unit=u, note=str(error)) for name, u in _COMPARED.items()]
        return missing, ChaosDetails()
    kappa = settings["kappa"]
    test = zero_one_test(x, kappa=kappa)
    quantum = heart.beats.quantum if heart.beats else None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        calibrated = estimate_noise(x, 2, "calibrated", quantum, may_wrap=False).sigma
    values = {"k": test.k}
    for band in BANDS:
        c = band_frequencies(band, x.mean())
        values[f"k_{band}"] = zero_one_test(x, test.sigma, c=c, kappa=kappa).k
    values["k_calibrated"] = zero_one_test(x, calibrated, kappa=kappa).k
    values["k_milliseconds"] = zero_one_test(1000 * x, 1000 * test.sigma, kappa=kappa).k
    values["k_classical"] = classical_zero_one_test(x).k
    if linear := [
        zero_one_test(iaaft(x, rng), kappa=kappa).k for _ in range(settings["surrogates"])
    ]:
        values["k_surrogates"] = float(np.median(linear))
    features = [Feature("RR", name, k) for name, k in values.items()]

    found, unit = skeleton.skeleton_exponent(x), _COMPARED["skeleton_exponent"]
    model = f"{found.model}, {found.lags} lags"
    verdict = ": ".join(filter(None, [found.verdict, found.reason]))
    code = {"regular": -1, "undecided": 0, "chaotic": 1}[found.verdict]
    features += [
        Feature("RR", "k_sigma_published", test.sigma, "s"),
        Feature("RR", "k_sigma_calibrated", calibrated, "s"),
        Feature("RR", "chaos_samples", x.size, "intervals"),
        Feature("RR", "skeleton_exponent", found.exponent, unit, model),
        Feature("RR", "skeleton_low", found.low, unit),
        Feature("RR", "skeleton_high", found.high, unit),
        Feature("RR", "skeleton_noisy_exponent", found.noisy_exponent, unit),
        Feature("RR", "skeleton_verdict", code, "", verdict),
    ]
    if settings["plant"] and found.verdict != "chaotic":
        share = 100 * smallest_share_found(x, rng)
        note = "" if np.isfinite(share) else f"planted chaos is not found even at {SHARES[-1]:.0%}"
        features.append(Feature("RR", "chaos_found_from", share, "% of variance", note))
    curve = zero_one_test(x, test.sigma, c=CURVE, kappa=kappa).k_c
    return features, ChaosDetails(curve, walk(x[:10_000], WALK_AT), float(x.mean()))


def _intervals(heart: Heart, settings: dict[str, Any]) -> np.ndarray:
    beats = heart.beats
    if beats is None:
        raise ValueError(heart.problem)
    if settings["whole"]:
        x = beats.steps[beats.normal[:-1] & beats.normal[1:] & ~beats.gaps]
    else:
        x = best_segment(beats, settings["beats"], settings["allow_shorter"]).intervals
    if x.size > MOST_INTERVALS:
        raise ValueError(f"over the limit of {MOST_INTERVALS:,} intervals; take a segment")
    if is_constant(finite_series(x, skeleton.MINIMUM_LENGTH, "the series")):
        raise ValueError("no variability")
    return x
