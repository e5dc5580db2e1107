"""Print the verdict counts of docs/chaos.md. The argument is the number of series in each case."""

import sys
from collections import Counter
from collections.abc import Callable
from math import exp, pi, sin

import numpy as np

from physnoise import skeleton_exponent
from physnoise.simulate.systems import autoregressive

Step = Callable[[float, float, float], float]  # of the last value, the one before, and the noise
# Noise throws the Henon map out of its basin, so it restarts there.
SYSTEMS: dict[str, dict[str, Step]] = {
    "regular": {
        "logistic 3.5": lambda x, _, e: (3.5 * x * (1 - x) + e) % 1,
        "logistic 3.2": lambda x, _, e: (3.2 * x * (1 - x) + e) % 1,
        "log-Ricker 2.3": lambda x, _, e: x + 2.3 * (1 - exp(x)) + e,
        "log-Ricker 2.6": lambda x, _, e: x + 2.6 * (1 - exp(x)) + e,
        "Henon 0.95": lambda x, y, e: 1 - 0.95 * x * x + 0.3 * y + e if abs(x) < 2 else e,
        "Gauss -0.2": lambda x, _, e: exp(-6.2 * x * x) - 0.2 + e,
        "sine 2.4": lambda x, _, e: 2.4 * sin(x) + e,
    },
    "chaotic": {
        "logistic 3.97": lambda x, _, e: (3.97 * x * (1 - x) + e) % 1,
        "logistic 3.7": lambda x, _, e: (3.7 * x * (1 - x) + e) % 1,
        "Pomeau-Manneville 1.2": lambda x, _, e: (x + x**1.2 + e) % 1,
        "Pomeau-Manneville 1.8": lambda x, _, e: (x + x**1.8 + e) % 1,
        "log-Ricker 3": lambda x, _, e: x + 3 * (1 - exp(x)) + e,
        "Henon 1.4": lambda x, y, e: 1 - 1.4 * x * x + 0.3 * y + e if abs(x) < 1.6 else e,
        "Gauss -0.5": lambda x, _, e: exp(-6.2 * x * x) - 0.5 + e,
        "tent 1.8": lambda x, _, e: 1 - 1.8 * min(abs(x), 1.05) + e,
        "sine 0.98": lambda x, _, e: 0.98 * abs(sin(pi * x)) + e,
    },
}


def orbit(step: Step, noise: np.ndarray) -> np.ndarray:
    x = [0.2, 0.3]
    for e in noise:
        x.append(step(x[-1], x[-2], e))
    return np.array(x[202:])


repeats, rng = int(sys.argv[1]), np.random.default_rng(0)
for truth, systems in SYSTEMS.items():
    total: Counter[str] = Counter()
    for name, step in systems.items():
        span = np.ptp(orbit(step, np.zeros(2000)))
        verdicts = [
            skeleton_exponent(orbit(step, rng.normal(0, share * span, 5200))).verdict
            for share in (0.02, 0.05, 0.1)
            for _ in range(repeats)
        ]
        total.update(verdicts)
        print(f"  {name}: {''.join(verdict[0] for verdict in verdicts)}", flush=True)
    print(truth, dict(total))
processes = [(0.0,), (0.95,), (1.2, -0.5), (1.6, -0.95)]
linear = [autoregressive(rng.normal(size=5000), a) for a in processes for _ in range(repeats)]
linear += [draw(size=5000) for draw in (rng.uniform, rng.exponential) for _ in range(repeats)]
linear += [autoregressive(rng.normal(size=5000)) for _ in range(repeats)]
print("white noise and AR", dict(Counter(skeleton_exponent(x).verdict for x in linear)))
