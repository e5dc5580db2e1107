"""The noise in one series, by either estimator."""

import warnings
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from physnoise.measures.checks import finite_series, is_constant, positive_integer, positive_number
from physnoise.measures.noise.calibrated import calibrated_noise, median_over_windows
from physnoise.measures.noise.published import published_noise

METHODS = ("published", "calibrated")
MINIMUM_LENGTH = 50
RELIABLE_LENGTH = {"published": 250, "calibrated": 100}
_FEWEST_WINDOWS = 3


class NoiseWarning(UserWarning):
    """An estimate was made, but should be read with care."""


@dataclass(frozen=True)
class NoiseEstimate:
    """Sigma and its diagnostics, in the unit of the series."""

    sigma: float
    method: str
    m: int
    n: int
    range: float
    sd: float
    fit_from: float = np.nan  # the radii that sigma was fitted over
    fit_to: float = np.nan
    # ApEn at 0.001, 0.002, ... of the range, as far as the fit needed it.
    apen: np.ndarray = field(default_factory=lambda: np.empty(0), repr=False, compare=False)
    low: float = np.nan  # the calibrated estimator's 95% interval
    high: float = np.nan

    @property
    def sigma_over_range(self) -> float:
        return self.sigma / self.range if self.range else np.nan

    @property
    def sigma_over_sd(self) -> float:
        return self.sigma / self.sd if self.sd else np.nan


def estimate_noise(
    x: ArrayLike,
    m: int = 2,
    method: str = "published",
    quantum: float | None = None,
    *,
    threads: int = 1,
    window: int | None = None,
) -> NoiseEstimate:
    """Estimate the standard deviation of the noise that drives a series, in the unit of `x`.

    `method="published"` (Scarciglia et al. 2024, doi:10.1109/TBME.2023.3291538) uses
    ApEn(r) = ln(sigma sqrt(pi) / r) for small radii r. It averages the implied ln sigma from the
    peak of the ApEn profile to the radius where the profile's slope is nearest that of -ln r.

    `method="calibrated"` uses that a share erf(r / (2 sigma)) of the pairs of templates within r
    stay within r for one more sample, and extrapolates the implied sigma^2 to r = 0. It adds a
    95% interval, `.low` and `.high`. Sigma = 0 means that none was found up to `.high`.

    `m` is the number of past samples that F may depend on. `threads` never changes the result.
    The calibrated method alone uses the other two. `quantum` says that `x` holds intervals between
    times that were rounded to this step, whose effect is then removed. With `window`, a series of
    three or more such windows gives their median, which does not favour its quiet stretches.

    Needs 50 finite samples, and warns below 250 (published) or 100 (calibrated). A constant series
    gives sigma = 0.
    """
    m = checked_options(m, method, quantum)
    threads = positive_integer(threads, "threads")
    series = finite_series(x, shortest(m))
    n = series.size
    if window is not None:
        check_window(window, m)
    if is_constant(series):
        bound = 0.0 if method == "calibrated" else np.nan
        return NoiseEstimate(0.0, method, m, n, 0.0, 0.0, low=bound, high=bound)
    if n < RELIABLE_LENGTH[method]:
        message = f"only {n} samples: the estimate is unreliable below {RELIABLE_LENGTH[method]}"
        warnings.warn(message, NoiseWarning, stacklevel=2)
    span = float(np.ptp(series))
    facts = method, m, n, span, span * float(np.std(series / span, ddof=1))
    if method == "published":
        fit = published_noise(series, m, threads)
        sigma, fit_from, fit_to = (float(span * v) for v in (fit.sigma, fit.fit_from, fit.fit_to))
        return NoiseEstimate(sigma, *facts, fit_from, fit_to, fit.apen)
    if window is not None and n >= _FEWEST_WINDOWS * window:
        pairs = median_over_windows(series, m, quantum, window)
    else:
        pairs = calibrated_noise(series, m, quantum, threads=threads)
    if quantum is not None and pairs.sigma < quantum / 2:
        message = f"sigma is below half the step of the beat times ({quantum:.3g}): unreliable"
        warnings.warn(message, NoiseWarning, stacklevel=2)
    return NoiseEstimate(
        pairs.sigma, *facts, pairs.fit_from, pairs.fit_to, low=pairs.low, high=pairs.high
    )


def check_window(window: int, m: int) -> None:
    if positive_integer(window, "window") < shortest(m):
        raise ValueError(f"window must be at least {shortest(m)} samples, not {window}")


def shortest(m: int) -> int:
    return max(MINIMUM_LENGTH, 4 * m + 4)


def checked_options(m: int, method: str, quantum: float | None) -> int:
    """Returns `m`."""
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if quantum is not None:
        positive_number(quantum, "quantum")
    return positive_integer(m, "m")
