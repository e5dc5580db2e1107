"""Surrogate series, and the test of a statistic against them."""

from dataclasses import dataclass

import numpy as np


def permutation(x: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The same values in random order. The null hypothesis is independent samples."""
    return rng.permutation(x)


def iaaft(x: np.ndarray, rng: np.random.Generator, rounds: int = 100) -> np.ndarray:
    """The same values with nearly the same spectrum (Schreiber and Schmitz 1996).

    The null hypothesis is a linear Gaussian process seen through a monotonic function.
    """
    values = np.sort(x)
    amplitudes = np.abs(np.fft.rfft(x - x.mean()))
    surrogate = rng.permutation(x)
    for _ in range(rounds):
        spectrum = np.fft.rfft(surrogate)
        spectrum *= amplitudes / np.maximum(np.abs(spectrum), np.finfo(float).tiny ** 0.5)
        ranked = np.empty_like(values)
        ranked[np.argsort(np.fft.irfft(spectrum, x.size))] = values
        if np.array_equal(ranked, surrogate):
            break
        surrogate = ranked
    return surrogate


KINDS = {"permutation": permutation, "iaaft": iaaft}


@dataclass(frozen=True)
class SurrogateTest:
    low: float  # the surrogates' 2.5th percentile
    median: float
    high: float  # their 97.5th
    significant: bool  # outside low..high: the published rule, liberal with few surrogates
    p: float  # two-sided, by rank; exact


def surrogate_test(observed: float, null: np.ndarray) -> SurrogateTest:
    low, median, high = np.percentile(null, [2.5, 50, 97.5])
    as_extreme = min(np.sum(null <= observed), np.sum(null >= observed))
    p = min(1.0, 2 * (as_extreme + 1) / (null.size + 1))
    return SurrogateTest(low, median, high, not low <= observed <= high, float(p))
