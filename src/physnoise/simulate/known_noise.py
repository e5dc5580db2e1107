"""Systems and innovations that a noise estimator can be held against, in any combination."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from physnoise.simulate.systems import autoregressive, log_ricker, logistic, pomeau_manneville

_WARM_UP = 200
Run = Callable[[np.ndarray, float], np.ndarray]  # of the noise and a start


class System(NamedTuple):
    run: Run
    sigma: float
    m: int = 2  # enough past values to hold its state


def _map(step: Callable[[float, float], float], wrapped: bool = False) -> Run:
    """x[n] = step(x[n-1], x[n-2]) + e[n]."""

    def run(noise: np.ndarray, start: float) -> np.ndarray:
        x = [np.float64(start)] * 2
        for e in noise:
            value = step(x[-1], x[-2]) + e
            x.append(value % 1 if wrapped else value)
        return np.array(x[2:])

    return run


def _linear(*coefficients: float) -> Run:
    return lambda noise, _: autoregressive(noise, coefficients)


SYSTEMS = {
    "logistic 3.5": System(lambda noise, start: logistic(noise, 3.5, start), 0.05),
    "logistic 4": System(lambda noise, start: logistic(noise, 4.0, start), 0.02),
    "Pomeau-Manneville": System(lambda noise, start: pomeau_manneville(noise, 1.8, start), 0.05),
    "log-Ricker": System(lambda noise, start: log_ricker(noise, 3.0, start), 0.05),
    "Gauss": System(_map(lambda x, _: np.exp(-6.2 * x * x) - 0.5), 0.02),
    "cosine, two lags": System(_map(lambda x, y: np.cos(2.5 * x) + 0.3 * y), 0.05),
    "tent": System(_map(lambda x, _: 1 - 1.7 * abs(x)), 0.01),
    "sine circle": System(_map(lambda x, _: x + 0.6 - 0.5 * np.sin(2 * np.pi * x), True), 0.03),
    "white": System(_linear(), 1.0),
    "AR(2)": System(_linear(1.2, -0.5), 1.0),
    "AR(7)": System(lambda noise, _: autoregressive(noise), 1.0, 7),
    "Hénon": System(_map(lambda x, y: 1 - 1.4 * x * x + 0.3 * y), 0.004),
    "Lozi": System(_map(lambda x, y: 1 - 1.5 * abs(x) + 0.4 * y), 0.02),
    "cubic": System(_map(lambda x, _: 2.6 * x - x**3), 0.03),
    "sine": System(_map(lambda x, _: 3 * np.sin(x)), 0.05),
    "driven circle": System(_map(lambda x, _: x + 0.4 + 0.2 * np.sin(2 * np.pi * x), True), 0.03),
    "wrapped cubic": System(_map(lambda x, _: 0.2 + x + 1.3 * x**3, True), 0.03),
    "beta shift": System(_map(lambda x, _: 1.9 * x + 0.3, True), 0.04),
    "delayed hump": System(_map(lambda x, y: 0.3 * x + 2 * y / (1 + y**6)), 0.05),
    "exponential AR": System(_map(lambda x, y: (0.5 + np.exp(-x * x)) * x - 0.8 * y), 0.2),
    "AR(1), near a walk": System(_linear(0.98), 1.0),
    "AR(2), oscillating": System(_linear(1.6, -0.95), 1.0),
}
# Each has a mean square of 1.
_SHAPES: dict[str, Callable[[np.random.Generator, int], np.ndarray]] = {
    "Gaussian": lambda rng, n: rng.normal(size=n),
    "heavy-tailed": lambda rng, n: rng.standard_t(5, n) / np.sqrt(5 / 3),
    "skewed": lambda rng, n: rng.exponential(size=n) - 1,
    "uniform": lambda rng, n: rng.uniform(-1, 1, n) * np.sqrt(3),
}
# The size of Gaussian noise over time, which runs from 0 to 1.
_COURSES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "ramp": lambda t: 1 + 3 * t,
    "step": lambda t: np.where(t < 0.5, 1.0, 2.0),
    "falls silent": lambda t: np.where((t >= 0.5) & (t < 0.6), 1e-3, 1.0),
}
INNOVATIONS = [*_SHAPES, *_COURSES]


def driven(
    name: str, innovations: str, samples: int, rng: np.random.Generator, scale: float = 1.0
) -> tuple[np.ndarray, np.ndarray]:
    """A series, and the innovation of each sample. An orbit that escapes is drawn again."""
    system = SYSTEMS[name]
    for _ in range(1000):
        noise = _SHAPES.get(innovations, _SHAPES["Gaussian"])(rng, _WARM_UP + samples)
        if innovations in _COURSES:
            course = _COURSES[innovations](np.arange(samples) / samples)
            noise *= np.pad(course / np.sqrt(np.mean(course**2)), (_WARM_UP, 0), mode="edge")
        noise *= scale * system.sigma
        with np.errstate(all="ignore"):
            x = system.run(noise, rng.uniform(0.1, 0.6))
        if np.all(np.abs(x) < 1e3):
            return x[_WARM_UP:], noise[_WARM_UP:]
    raise ValueError(f"{name} escapes under {innovations} noise of this size")


def with_breathing(
    effect: Callable[[np.ndarray], np.ndarray], samples: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """An AR(2) that also feels `effect(breath)`; the breath, 4 beats long; the innovations."""
    breath = np.sin(np.cumsum(rng.normal(1.5, 0.4, _WARM_UP + samples)))
    noise, push = rng.normal(size=breath.size), effect(breath)
    x = autoregressive(noise + 2.5 * push / push.std(), (0.8, -0.3))
    return x[_WARM_UP:], breath[_WARM_UP:], noise[_WARM_UP:]


def timed_by_clock(deviations: np.ndarray, rate: float) -> np.ndarray:
    """Intervals of 0.8 s plus these deviations, between beats whose times a clock has rounded."""
    return np.diff(np.round(rate * np.cumsum(np.append(0, 0.8 + deviations)))) / rate
