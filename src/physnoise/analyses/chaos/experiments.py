"""The synthetic study of Bianco et al. 2024, its controls, and the skeleton on the same maps."""

from collections.abc import Callable, Collection
from itertools import product

import numpy as np
import pandas as pd

from physnoise.analyses.chaos.features import CURVE, WALK_AT
from physnoise.logs import with_progress
from physnoise.measures.chaos.skeleton import skeleton_exponent
from physnoise.measures.chaos.zero_one import classical_zero_one_test, walk, zero_one_test
from physnoise.simulate import chaos
from physnoise.simulate.systems import autoregressive, log_ricker, logistic, pomeau_manneville

Tables = dict[str, pd.DataFrame]
_WARM_UP = 200
_MAPS: dict[str, Callable[[np.ndarray, float], np.ndarray]] = {
    "logistic 3.5": lambda noise, start: logistic(noise, 3.5, start),
    "logistic 3.97": lambda noise, start: logistic(noise, 3.97, start),
    "Pomeau-Manneville": lambda noise, start: pomeau_manneville(noise, 1.2, start),
    "log-Ricker 2.3": lambda noise, start: log_ricker(noise, 2.3, start),
    "log-Ricker 3": lambda noise, start: log_ricker(noise, 3.0, start),
}
_PAPER_MAPS = list(_MAPS)[:3]
_FAMILIES: dict[str, Collection[str]] = {
    "chaotic maps": chaos.CHAOTIC_MAPS,
    "chaotic flows": chaos.CHAOTIC_FLOWS,
    "regular maps": chaos.REGULAR_MAPS,
    "periodic flows": chaos.PERIODIC_FLOWS,
    "random processes": chaos.PROCESSES,
}
_DISGUISES = {
    "none": ("noise", 0.0),
    "noise of 10%": ("noise", 0.1),
    "noise of 30%": ("noise", 0.3),
    "a slow wave": ("wave", 3.0),
    "a random walk": ("walk", 3.0),
}
_REGULAR = ("logistic 3.5", "log-Ricker 2.3")


def noisy_map(
    system: str, percent: float, samples: int, rng: np.random.Generator, kind: str = "dynamical"
) -> tuple[np.ndarray, float]:
    """A series, and its sigma: `percent` of the range of the noise-free one."""
    start, size = rng.uniform(0.1, 0.9), samples + _WARM_UP
    clean = _MAPS[system](np.zeros(size), start)
    sigma = percent / 100 * float(np.ptp(clean[_WARM_UP:]))
    noise = rng.normal(0, sigma, size)
    return (clean + noise if kind == "output" else _MAPS[system](noise, start))[_WARM_UP:], sigma


def k_by_noise(sizes: dict[str, int], rng: np.random.Generator) -> Tables:
    """K with the true sigma, to which kappa was fitted, and with the estimate that users have."""
    rows, curves, walks = [], [], []
    cases = [("dynamical", 0), *product(("dynamical", "output"), (2, 5, 10, 15, 20))]
    for system, (kind, percent), repeat in with_progress(
        product(_PAPER_MAPS, cases, range(sizes["repeats"])), "series"
    ):
        x, sigma = noisy_map(system, percent, sizes["samples"], rng, kind)
        case = {"system": system, "noise": kind, "percent": percent, "n": sizes["repeats"]}
        rows.append(case | {"estimator": "true σ", "value": zero_one_test(x, sigma).k})
        rows.append(case | {"estimator": "published σ", "value": zero_one_test(x).k})
        if kind == "dynamical" and percent in (0, 5):
            k_c = zero_one_test(x, sigma, c=CURVE).k_c
            curves.append(pd.DataFrame(case | {"c": CURVE, "k": k_c}))
        if kind == "dynamical" and percent <= 5 and system != _PAPER_MAPS[2] and repeat == 0:
            path = walk(x, WALK_AT)
            walks.append(pd.DataFrame(case | {"p": path.real, "q": path.imag}))
    median = pd.concat(curves).groupby(["system", "percent", "n", "c"], sort=False).k.median()
    return {"k": pd.DataFrame(rows), "curves": median.reset_index(), "walks": pd.concat(walks)}


def controls(sizes: dict[str, int], rng: np.random.Generator) -> Tables:
    """Series that are not chaotic, each in two units."""
    rows, repeats, samples = [], sizes["repeats"], sizes["samples"]
    for _ in range(repeats):
        series = {
            "white noise, σ = 0.03": 0.8 + rng.normal(0, 0.03, samples),
            "AR(7), σ = 0.03": 0.8 + autoregressive(rng.normal(0, 0.03, samples)),
            "period-2 log-Ricker, 10% noise": noisy_map("log-Ricker 2.3", 10, samples, rng)[0],
        }
        for name, x in series.items():
            test = zero_one_test(x)
            scaled = zero_one_test(1000 * x, 1000 * test.sigma)
            chaotic = skeleton_exponent(x).verdict == "chaotic"
            rows.append((name, test.k, scaled.k, classical_zero_one_test(x).k, chaotic))
    table = pd.DataFrame(rows, columns=["series", "k", "k_times_1000", "k_classical", "chaotic"])
    own = table.groupby("series", sort=False)
    medians = own[["k", "k_times_1000", "k_classical"]].median()
    table = medians.assign(skeleton_calls_chaotic=own.chaotic.sum(), n=repeats).reset_index()
    return {"controls": table}


def verdicts(sizes: dict[str, int], rng: np.random.Generator) -> Tables:
    rows = []
    for system, percent, _ in with_progress(
        product(_MAPS, (2, 5, 10, 20), range(sizes["repeats"])), "series"
    ):
        found = skeleton_exponent(noisy_map(system, percent, sizes["samples"], rng)[0])
        truth = "regular" if system in _REGULAR else "chaotic"
        rows.append((system, truth, percent, found.verdict, found.exponent, found.low, found.high))
    columns = ["system", "truth", "percent", "verdict", "exponent", "low", "high"]
    return {"verdicts": pd.DataFrame(rows, columns=columns).assign(n=sizes["repeats"])}


def disguises(sizes: dict[str, int], rng: np.random.Generator) -> Tables:
    """Known systems behind measurement noise or drift, and maps with dynamical noise."""
    cases = [
        (family, system, 0.0, disguise)
        for family, systems in _FAMILIES.items()
        for system, disguise in product(systems, _DISGUISES)
    ]
    cases += [
        (family, system, noise, "none")
        for family in ("chaotic maps", "regular maps")
        for system, noise in product(_FAMILIES[family], (0.02, 0.05, 0.1))
    ]
    rows = []
    for family, system, noise, disguise in with_progress(cases * sizes["repeats"], "series"):
        x = chaos.known_series(system, sizes["samples"], rng, noise)
        verdict = skeleton_exponent(chaos.disguised(x, *_DISGUISES[disguise], rng)).verdict
        rows.append((family, system, "dynamical noise" if noise else disguise, verdict))
    table = pd.DataFrame(rows, columns=["family", "system", "disguise", "verdict"])
    return {"disguises": table.assign(n=sizes["repeats"])}
