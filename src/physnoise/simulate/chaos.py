"""Maps, flows and random processes of which it is known whether they are chaotic."""

from collections.abc import Callable
from math import exp, pi, sin

import numpy as np

from physnoise.measures.compiled import compiled
from physnoise.simulate.systems import autoregressive

Step = Callable[[float, float, float], float]  # of the last value, the one before, and the noise
_WARM_UP = 200
# Noise throws the Hénon map out of its basin, so it restarts there.
REGULAR_MAPS: dict[str, Step] = {
    "logistic 3.5": lambda x, _, e: (3.5 * x * (1 - x) + e) % 1,
    "logistic 3.2": lambda x, _, e: (3.2 * x * (1 - x) + e) % 1,
    "log-Ricker 2.3": lambda x, _, e: x + 2.3 * (1 - exp(x)) + e,
    "log-Ricker 2.6": lambda x, _, e: x + 2.6 * (1 - exp(x)) + e,
    "Hénon 0.95": lambda x, y, e: 1 - 0.95 * x * x + 0.3 * y + e if abs(x) < 2 else e,
    "Gauss -0.2": lambda x, _, e: exp(-6.2 * x * x) - 0.2 + e,
    "sine 2.4": lambda x, _, e: 2.4 * sin(x) + e,
}
CHAOTIC_MAPS: dict[str, Step] = {
    "logistic 3.97": lambda x, _, e: (3.97 * x * (1 - x) + e) % 1,
    "logistic 3.7": lambda x, _, e: (3.7 * x * (1 - x) + e) % 1,
    "Pomeau-Manneville 1.2": lambda x, _, e: (x + x**1.2 + e) % 1,
    "Pomeau-Manneville 1.8": lambda x, _, e: (x + x**1.8 + e) % 1,
    "log-Ricker 3": lambda x, _, e: x + 3 * (1 - exp(x)) + e,
    "Hénon 1.4": lambda x, y, e: 1 - 1.4 * x * x + 0.3 * y + e if abs(x) < 1.6 else e,
    "Gauss -0.5": lambda x, _, e: exp(-6.2 * x * x) - 0.5 + e,
    "tent 1.8": lambda x, _, e: 1 - 1.8 * min(abs(x), 1.05) + e,
    "sine 0.98": lambda x, _, e: 0.98 * abs(sin(pi * x)) + e,
}
_LORENZ, _ROESSLER, _MACKEY_GLASS = range(3)
# The equations, their parameter, and the time between samples.
CHAOTIC_FLOWS = {
    "Lorenz, step 0.03": (_LORENZ, 28.0, 0.03),
    "Lorenz, step 0.15": (_LORENZ, 28.0, 0.15),
    "Rössler, step 0.3": (_ROESSLER, 5.7, 0.3),
    "Rössler, step 1": (_ROESSLER, 5.7, 1.0),
    "Mackey-Glass 17, step 6": (_MACKEY_GLASS, 17.0, 6.0),
    "Mackey-Glass 30, step 3": (_MACKEY_GLASS, 30.0, 3.0),
}
PERIODIC_FLOWS = {
    "Lorenz 160": (_LORENZ, 160.0, 0.05),
    "Rössler 2.5": (_ROESSLER, 2.5, 0.3),
    "Rössler 3.5": (_ROESSLER, 3.5, 1.0),
    "Mackey-Glass 12": (_MACKEY_GLASS, 12.0, 3.0),
    "Mackey-Glass 15": (_MACKEY_GLASS, 15.0, 6.0),
}
PROCESSES: dict[str, Callable[[np.ndarray], np.ndarray]] = {  # of Gaussian noise
    "white noise": lambda e: e,
    "skewed white noise": np.exp,
    "AR(1)": lambda e: autoregressive(e, (0.95,)),
    "AR(2)": lambda e: autoregressive(e, (1.2, -0.5)),
    "narrow AR(2)": lambda e: autoregressive(e, (1.6, -0.95)),
    "AR(7)": autoregressive,
    "AR(2), squashed": lambda e: np.tanh(autoregressive(e, (1.6, -0.9)) / 3),
}


def known_series(name: str, size: int, rng: np.random.Generator, noise: float = 0.0) -> np.ndarray:
    """Of any system above. `noise` drives a map or flow, as a share of its range without."""
    draws = rng.normal(size=size + _WARM_UP)
    if name in PROCESSES:
        return PROCESSES[name](draws)[_WARM_UP:]
    start = rng.uniform(0.25, 0.35)

    def orbit(kicks: np.ndarray) -> np.ndarray:
        if name in CHAOTIC_FLOWS | PERIODIC_FLOWS:
            return _flow(*(CHAOTIC_FLOWS | PERIODIC_FLOWS)[name], start, kicks)[_WARM_UP:]
        step, x = (REGULAR_MAPS | CHAOTIC_MAPS)[name], [0.2, start]
        for kick in kicks.tolist():
            x.append(step(x[-1], x[-2], kick))
        return np.array(x[2 + _WARM_UP :])

    clean = orbit(0 * draws)
    return orbit(noise * np.ptp(clean) * draws) if noise else clean


def disguised(x: np.ndarray, kind: str, size: float, rng: np.random.Generator) -> np.ndarray:
    """With measurement "noise", a slow "wave" or a random "walk" of `size` times its SD."""
    added = rng.normal(size=x.size)
    if kind == "walk":
        added = added.cumsum()
    elif kind == "wave":
        added = np.sin(2 * np.pi * (np.arange(x.size) / rng.uniform(400, 2000) + rng.uniform()))
    return x + size * x.std() * added / added.std()


@compiled()
def _flow(kind: int, parameter: float, step: float, start: float, kicks: np.ndarray) -> np.ndarray:
    """The first variable, by Heun's method. It gets a kick at each sample."""
    tick = (0.001, 0.01, 0.05)[kind]
    state, samples = np.array([3 * start, 1.0, 1.0]), np.empty(kicks.size)
    past, now = np.full(round(parameter / tick) if kind == _MACKEY_GLASS else 2, state[0]), 0
    for n, kick in enumerate(kicks):
        x, y, z = state
        for _ in range(round(step / tick)):
            a, b, c = _slopes(kind, parameter, x, y, z, past[now % past.size])
            delayed = past[(now + 1) % past.size]
            d, e, f = _slopes(kind, parameter, x + tick * a, y + tick * b, z + tick * c, delayed)
            past[now % past.size], now = x, now + 1
            x, y, z = x + tick * (a + d) / 2, y + tick * (b + e) / 2, z + tick * (c + f) / 2
        state[:] = x + kick, y, z
        samples[n] = state[0]
    return samples


@compiled()
def _slopes(
    kind: int, parameter: float, x: float, y: float, z: float, delayed: float
) -> tuple[float, float, float]:
    if kind == _LORENZ:
        return 10 * (y - x), x * (parameter - z) - y, x * y - 8 / 3 * z
    if kind == _ROESSLER:
        return -y - z, x + 0.2 * y, 0.2 + z * (x - parameter)
    return 0.2 * delayed / (1 + delayed**10) - 0.1 * x, 0.0, 0.0
