"""The synthetic experiments of Scarciglia et al. 2024, and the two controls that they lack."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from physnoise.logs import with_progress
from physnoise.measures.apen.grid import RADII
from physnoise.measures.apen.profile import Templates
from physnoise.measures.checks import is_constant
from physnoise.measures.noise.calibrated import calibrated_noise
from physnoise.measures.noise.published import published_noise
from physnoise.simulate.known_noise import timed_by_clock
from physnoise.simulate.systems import autoregressive, logistic, pomeau_manneville
from physnoise.stats.rank_tests import mann_whitney

Tables = dict[str, pd.DataFrame]
Sizes = dict[str, int]
WARM_UP = 200
_MAPS: dict[str, Callable[[np.ndarray, float], np.ndarray]] = {
    "logistic 3.5": lambda noise, start: logistic(noise, 3.5, start),
    "logistic 4": lambda noise, start: logistic(noise, 4.0, start),
    "Pomeau-Manneville": lambda noise, start: pomeau_manneville(noise, 1.8, start),
    "AR(7)": lambda noise, _: autoregressive(noise),
}
# The chaotic maps fill the unit interval, so a share of their range is also an absolute sigma.
_LEVELS = {
    "logistic 4": (0.02, 0.05, 0.1, 0.15, 0.2),
    "Pomeau-Manneville": (0.02, 0.05, 0.1, 0.15, 0.2),
    "AR(7)": (0.5, 1.0, 1.5, 2.0, 2.5),
}


def realise(system: str, sigma: Any, samples: int, rng: np.random.Generator) -> np.ndarray:
    """`sigma` is one number, or one for each sample."""
    sigmas = np.pad(np.broadcast_to(sigma, samples), (WARM_UP, 0), mode="edge")
    return _MAPS[system](rng.normal(0, sigmas), rng.uniform(0.1, 0.9))[WARM_UP:]


def levels(sizes: Sizes, rng: np.random.Generator) -> Tables:
    rows = []
    for system, sigmas in _LEVELS.items():
        for sigma, _ in with_progress(product(sigmas, range(sizes["repeats"])), system):
            x = realise(system, sigma, sizes["samples"], rng)
            rows += _estimates(x, system=system, sigma=sigma)
    return {"levels": _table(rows, sizes)}


def radius_step(sizes: Sizes, rng: np.random.Generator) -> Tables:
    """Steps from 1e-6 to 0.1 of the range. The calibrated estimator has none."""
    rows: list[tuple[Any, ...]] = []
    lengths = [n for n in (500, 1000, 2000, 3000, 4000, 5000) if n < sizes["samples"]]
    for samples, _ in product([*lengths, sizes["samples"]], range(sizes["repeats"])):
        x = realise("AR(7)", 1.0, samples, rng)
        for radii in 10 ** np.arange(1, 7):
            sigma = np.ptp(x) * published_noise(x, 2, radii=int(radii)).sigma
            rows.append((samples, "published", 1 / radii, (sigma - 1) ** 2))
        rows.append((samples, "calibrated", np.nan, (calibrated_noise(x, 2).sigma - 1) ** 2))
    table = pd.DataFrame(rows, columns=["samples", "estimator", "step", "value"])
    errors = table.groupby(["samples", "estimator", "step"], dropna=False).value
    return {"radius_step": errors.agg(mse="mean", n="size").reset_index()}


def length(sizes: Sizes, rng: np.random.Generator) -> Tables:
    """The paper's 20% noise, and 2%, where short series go wrong."""
    rows = []
    lengths = [n for n in (100, 150, 250, 500, 1000, 2000, 5000) if n < sizes["samples"]]
    cases = [("logistic 4", 0.2), ("Pomeau-Manneville", 0.2), ("AR(7)", 1.0), ("logistic 4", 0.02)]
    for (system, sigma), samples in with_progress(
        product(cases, [*lengths, sizes["samples"]]), "cases"
    ):
        for _ in range(sizes["repeats"]):
            x = realise(system, sigma, samples, rng)
            rows += _estimates(x, system=system, sigma=sigma, samples=samples)
    return {"length": _table(rows, sizes)}


def complexity(sizes: Sizes, rng: np.random.Generator) -> Tables:
    rows = []
    for system, _ in product(("logistic 3.5", "logistic 4"), range(sizes["repeats"])):
        x = realise(system, 0.1, sizes["samples"], rng)
        rows += [(system, f"sigma_{row['estimator']}", row["value"]) for row in _estimates(x)]
        radius = round(0.2 * x.std() / np.ptp(x) * RADII)
        rows.append((system, "apen", Templates(x, 2).profile(radius)[-1]))
    table, tests = pd.DataFrame(rows, columns=["system", "measure", "value"]), []
    for measure, own in table.groupby("measure", sort=False):
        periodic, chaotic = (values.to_numpy() for _, values in own.groupby("system").value)
        medians = {"periodic": np.median(periodic), "chaotic": np.median(chaotic)}
        test = mann_whitney(periodic, chaotic)
        tests.append({"measure": measure, "n": test.n, **medians, "p": test.p})
    return {"complexity": table, "complexity_tests": pd.DataFrame(tests)}


def noise_free(sizes: Sizes, rng: np.random.Generator) -> Tables:
    """Estimates in % of the SD, where the truth is 0."""
    rows = []
    for system, _ in product(list(_MAPS)[:3], range(sizes["repeats"])):
        x = realise(system, 0.0, sizes["samples"], rng)
        if not is_constant(x):  # rounding can trap an orbit at a fixed point
            rows += _estimates(100 * x / x.std(), system=system)
    return {"noise_free": _table(rows, sizes)}


def rounding(sizes: Sizes, rng: np.random.Generator) -> Tables:
    rows = []
    for clock, sigma in product((128, 250, 1000), (0.004, 0.008, 0.015, 0.03)):
        for _ in range(sizes["repeats"]):
            x = timed_by_clock(realise("AR(7)", sigma, sizes["samples"] + 1, rng), clock)[1:]
            rows += _estimates(x, 1 / clock, clock_hz=clock, sigma=sigma)
    return {"rounding": _table(rows, sizes)}


def _estimates(x: np.ndarray, quantum: float | None = None, **case: Any) -> list[dict[str, Any]]:
    sigmas = {
        "published": np.ptp(x) * published_noise(x, 2).sigma,
        "calibrated": calibrated_noise(x, 2, quantum).sigma,
    }
    return [case | {"estimator": method, "value": sigma} for method, sigma in sigmas.items()]


def _table(rows: list[dict[str, Any]], sizes: Sizes) -> pd.DataFrame:
    table = pd.DataFrame(rows).assign(n=sizes["repeats"])
    return table.assign(ratio=table.value / table.sigma) if "sigma" in table else table
