"""Systems driven by noise of known size. Each takes the noise itself, one value per step."""

from collections.abc import Sequence

import numpy as np

from physnoise.measures.compiled import compiled

# x_n = sum of a_i x_(n-i) + e_n, fitted to a healthy heartbeat series in Scarciglia et al. 2024.
HEARTBEAT_AR7 = (1.046, -0.219, 0.105, 0.033, -0.0885, -0.136, 0.105)
# That of their paper on noise over time, which prints the coefficients with the opposite sign.
SECOND_AR7 = (1.2710, -0.4222, 0.0528, 0.0544, -0.0879, -0.0446, 0.1760)
IPFM_RATE, IPFM_STEP = 1.1, 0.004  # beats a second; seconds


def autoregressive(noise: np.ndarray, coefficients: Sequence[float] = HEARTBEAT_AR7) -> np.ndarray:
    return _recursion(np.asarray(noise, float), np.array(coefficients, float))


@compiled()
def _recursion(noise: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    """As scipy's `lfilter`, whose import takes longer than most jobs that need this."""
    x = np.empty(noise.size)
    for n in range(noise.size):
        predicted = 0.0
        for lag in range(min(n, coefficients.size), 0, -1):
            predicted += coefficients[lag - 1] * x[n - lag]
        x[n] = predicted + noise[n]
    return x


@compiled()
def logistic(noise: np.ndarray, rate: float, start: float = 0.3) -> np.ndarray:
    """x -> rate x (1 - x) + e, modulo 1. Period 4 at rate 3.5, chaotic at 4."""
    x = np.empty(noise.size)
    for n in range(noise.size):
        start = x[n] = (rate * start * (1 - start) + noise[n]) % 1
    return x


@compiled()
def pomeau_manneville(noise: np.ndarray, exponent: float = 1.8, start: float = 0.3) -> np.ndarray:
    """x -> x + x^exponent + e, modulo 1. Chaotic, with long quiet phases near 0."""
    x = np.empty(noise.size)
    for n in range(noise.size):
        start = x[n] = (start + start**exponent + noise[n]) % 1
    return x


@compiled()
def ipfm(rng: np.random.Generator, sigmas: np.ndarray) -> np.ndarray:
    """Heartbeat intervals by integral pulse frequency modulation, one for each of `sigmas`.

    A beat comes when the integral of 1.1 + 0.15 (sin 0.1 Hz + sin 0.25 Hz) + e, in steps of 4 ms,
    reaches 1. The noise e of each step has the SD given for its beat.
    """
    intervals, tick = np.empty(sigmas.size), 0
    for n in range(sigmas.size):
        level, start = 0.0, tick
        while level < 1:
            tick += 1
            phase = 2 * np.pi * tick * IPFM_STEP
            drive = IPFM_RATE + 0.15 * (np.sin(0.1 * phase) + np.sin(0.25 * phase))
            level += (drive + sigmas[n] * rng.normal()) * IPFM_STEP
        intervals[n] = (tick - start) * IPFM_STEP
    return intervals


@compiled()
def log_ricker(noise: np.ndarray, rate: float, start: float = 0.3) -> np.ndarray:
    """x -> x + rate (1 - exp x) + e. Period 2 at rate 2.3, chaotic at 3."""
    x = np.empty(noise.size)
    for n in range(noise.size):
        start = x[n] = start + rate * (1 - np.exp(start)) + noise[n]
    return x
