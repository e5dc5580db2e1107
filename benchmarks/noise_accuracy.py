"""Print the accuracy figures of docs/noise.md."""

import warnings

import numpy as np

from physnoise import estimate_noise
from physnoise.experiments.constant_noise import realise
from physnoise.measures.noise.estimate import METHODS
from physnoise.simulate.systems import autoregressive

MAPS = ("logistic 3.5", "logistic 4", "Pomeau-Manneville")
rng = np.random.default_rng(0)
warnings.simplefilter("ignore")


def row(title: str, cases: list[tuple[float, list[np.ndarray]]], **options: float) -> None:
    """Each case is a divisor and its series."""
    cells = []
    for method in METHODS:
        medians = [
            np.median([estimate_noise(x, method=method, **options).sigma for x in series]) / unit
            for unit, series in cases
        ]
        cells.append(f"{min(medians):.2f}-{max(medians):.2f}")
    print(f"| {title} | {' | '.join(cells)} |")


def rounded(sigma: float) -> np.ndarray:
    return np.diff(np.round(128 * np.cumsum(0.8 + realise("AR(7)", sigma, 5001, rng)))) / 128


for samples, repeats in ((5000, 5), (1000, 40), (150, 200)):
    cases = [
        (sigma, [realise(system, sigma, samples, rng) for _ in range(repeats)])
        for system in (*MAPS, "AR(7)")
        for sigma in (0.02, 0.05, 0.1)
    ]
    row(f"Maps and AR(7), noise 2-10%, {samples} samples", cases)
cases = [(sigma, [rounded(sigma) for _ in range(10)]) for sigma in (0.008, 0.015, 0.03)]
row("AR(7), 8-30 ms, 5000 beats timed at 128 Hz", cases, quantum=1 / 128)
free = [[realise(system, 0.0, 1000, rng) for _ in range(10)] for system in MAPS]
row("Maps without noise, as a share of SD", [(1, [x / x.std() for x in xs]) for xs in free])

for system in (*MAPS, "AR(2)"):
    series = [
        realise(system, 0.05, 1000, rng)
        if system in MAPS
        else autoregressive(rng.normal(0, 0.05, 1200), (1.2, -0.5))[200:]
        for _ in range(200)
    ]
    found = [estimate_noise(x, method="calibrated") for x in series]
    covered = np.mean([noise.low < 0.05 < noise.high for noise in found])
    half = np.median([noise.high - noise.low for noise in found]) / 0.1
    print(f"{system}: covered {covered:.1%}, half-width {half:.1%}")
