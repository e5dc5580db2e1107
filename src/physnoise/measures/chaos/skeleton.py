"""The Lyapunov exponent that a series' dynamics would have without their noise."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from physnoise.measures.chaos import orbits
from physnoise.measures.chaos.filtering import best_filtered
from physnoise.measures.chaos.models import MOST_LAGS, Fit, fit_candidates, linear_fit
from physnoise.measures.chaos.views import View, best_views
from physnoise.measures.checks import finite_series, is_constant, positive_integer

VERDICTS = ("regular", "chaotic", "undecided")
MINIMUM_LENGTH = 200
_BLOCKS = 50
_RESOLUTION = 0.01  # nats a step; a neutral orbit can show this much growth over so few steps
_LONG_PAST, _FAR = 64, 32  # steps that a linear rival sees, and that a distant one skips
# In nats a step: what counts as predicting better, and what chaos must gain on each rival.
_BETTER, _OVER_LINEAR, _OVER_DISTANT = 0.01, 0.07, 0.15
_FORGOTTEN = 0.02  # of the SD; what the distant past predicts better than that repeats itself
_ECHO_LAGS, _ECHO_CHANCE = 20, 45.3  # chi-squared at p = 0.001
_ECHO_SIZE = 0.004


@dataclass(frozen=True)
class SkeletonExponent:
    """Exponents are in nats per sample."""

    exponent: float
    low: float
    high: float
    verdict: str
    noisy_exponent: float = np.nan  # along the observed orbit; noise alone can make it positive
    model: str = ""
    lags: int = 0
    residual: float = np.nan  # the scale of what the model leaves, as a share of the SD
    reason: str = ""  # why it is undecided


def skeleton_exponent(x: ArrayLike, *, resamples: int = 100, seed: int = 0) -> SkeletonExponent:
    """Fit x_n = F(past) robustly, iterate F without noise, and average ln of a tangent's growth.

    After Nychka, Ellner, Gallant and McCaffrey (1992), but on the noise-free orbit. Drift is
    removed and samples are averaged where that shows more nonlinear order. BIC chooses F among
    linear, polynomial and radial-basis models, with and without measurement noise. `.exponent` is
    the median over block-bootstrap samples, and `.low` and `.high` bound 90% of them.

    "chaotic" needs `.low` above 0.01 a step, from a nonlinear F that beats long linear models.
    "regular" needs `.high` below -0.01 without drift, from a model that leaves no structure and
    that none with measurement noise or a longer step beats. Else it is "undecided", for `.reason`.

    Unit and offset do not matter. Needs 200 samples, and some thousands to find chaos. A constant
    series is undecided, with NaN.
    """
    series = finite_series(x, MINIMUM_LENGTH)
    resamples = positive_integer(resamples, "resamples")
    if is_constant(series):
        return SkeletonExponent(np.nan, np.nan, np.nan, "undecided", reason="no variability")
    skeletons = _skeletons(series, resamples, seed)
    best = next(skeletons)
    if chaotic := next((one for one in chain([best], skeletons) if one.is_chaotic), None):
        return replace(chaotic.summary, verdict="chaotic")
    found = best.summary
    doubts = {
        "a longer time step shows more order": best.view.stride > 1,
        "a model with measurement noise predicts better": best.filtered,
        "a linear model or the distant past predicts as well": found.low > _RESOLUTION,
        "what is left of its drift acts as noise": best.view.period > 0,
        "the interval comes close to zero, as it does with drift": found.high > -_RESOLUTION,
        "the residuals keep structure": _has_echoes(best.fit),
    }
    reason = next((doubt for doubt, holds in doubts.items() if holds), "")
    return replace(found, verdict="undecided" if reason else "regular", reason=reason)


def shows_chaos(x: ArrayLike, *, resamples: int = 100, seed: int = 0) -> bool:
    """Whether `skeleton_exponent` says "chaotic". It stops as soon as that is ruled out."""
    series = finite_series(x, MINIMUM_LENGTH)
    return not is_constant(series) and any(
        s.is_chaotic for s in _skeletons(series, resamples, seed)
    )


@dataclass
class _Skeleton:
    view: View
    rivals: list[Fit]  # among which each bootstrap sample chooses anew
    filtered: bool
    resamples: int
    seed: int

    @cached_property
    def fit(self) -> Fit:
        return max(self.rivals, key=lambda one: one.score)

    @cached_property
    def along_the_data(self) -> float:
        return orbits.exponent(self.fit, self.fit.weights)

    @cached_property
    def beats_linear_rivals(self) -> bool:
        """On a cycle seen through noise, F is known at a few points, and its slopes are chance."""
        lags = min(_LONG_PAST, self.view.values.size // 20)
        states, targets = self.view.regression(lags + _FAR)
        near, distant = (linear_fit(past, targets) for past in (states[:, :lags], states[:, _FAR:]))
        return bool(
            self.fit.score - near.log_likelihood.mean() >= _OVER_LINEAR
            and self.fit.score - distant.log_likelihood.mean() >= _OVER_DISTANT
            and distant.scale > _FORGOTTEN
        )

    @property
    def is_chaotic(self) -> bool:
        return (
            not self.fit.basis.is_linear
            and self.along_the_data > _RESOLUTION
            and self.beats_linear_rivals
            and self.summary.low * self.view.stride > _RESOLUTION
            # Orbits that grow much faster than the data's have left them.
            and self.summary.exponent * self.view.stride < 2 * (self.along_the_data + _RESOLUTION)
        )

    @cached_property
    def summary(self) -> SkeletonExponent:
        view, basis = self.view, self.fit.basis
        low, median, high = np.percentile(list(self._exponents()), [5, 50, 95]) / view.stride
        traits = {
            basis.name: True,
            "wrapping around": basis.period,
            "with measurement noise": self.filtered,
            f"on means of {view.stride}": view.stride > 1,
            f"without waves over {view.period * view.stride} samples": view.period,
        }
        return SkeletonExponent(
            *(float(median), float(low), float(high)),
            "undecided",
            self.along_the_data / view.stride,
            ", ".join(trait for trait, holds in traits.items() if holds),
            basis.lags,
            float(self.fit.scale / np.exp(np.log(self.fit.emphasis).mean())),
        )

    def _exponents(self) -> Iterator[float]:
        size, rng = self.fit.targets.size, np.random.default_rng(self.seed)
        blocks = np.arange(size) * _BLOCKS // size
        draws = rng.multinomial(_BLOCKS, np.full(_BLOCKS, 1 / _BLOCKS), self.resamples)
        likelihoods = np.array([np.bincount(blocks, one.log_likelihood) for one in self.rivals])
        choices = np.argmax(draws @ likelihoods.T - [one.penalty for one in self.rivals], axis=1)
        for choice in np.unique(choices):
            fit = self.rivals[choice]
            for weights in fit.refitted(blocks, draws[choices == choice]):
                yield orbits.exponent(fit, weights, rng.integers(size, size=10 * orbits.STARTS))


def _skeletons(series: np.ndarray, resamples: int, seed: int) -> Iterator[_Skeleton]:
    """The one that predicts best comes first."""
    own, (best, *others) = best_views(series)
    plain = _Skeleton(own, fit_candidates(*own.regression(MOST_LAGS)), False, resamples, seed)
    if best.gain < _BETTER and plain.fit.basis.is_linear:
        yield plain
        return
    view = best if best.gain >= _BETTER else own
    filtered = _Skeleton(view, [best_filtered(view)], True, resamples, seed)
    is_better = view is not own or filtered.fit.score > plain.fit.score + _BETTER
    yield from [filtered, plain] if is_better else [plain]
    # A fit to a chaotic flow may fall into a periodic window, where one at another step does not.
    if is_better and filtered.beats_linear_rivals:
        for other in (other for other in others[:2] if other.gain > best.gain / 2):
            yield _Skeleton(other, [best_filtered(other)], True, resamples, seed)


def _has_echoes(fit: Fit) -> bool:
    """Whether the residuals are correlated, beyond chance and by enough to matter."""
    tamed = fit.errors * np.sqrt(fit.trust)
    tamed = tamed - tamed.mean()
    echoes = np.array([tamed[lag:] @ tamed[:-lag] for lag in range(1, _ECHO_LAGS + 1)])
    share = np.sum((echoes / max(tamed @ tamed, 1e-300)) ** 2)
    return bool(share * tamed.size > _ECHO_CHANCE and share > _ECHO_SIZE)
