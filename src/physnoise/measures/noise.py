"""Dynamical noise: sigma in x_n = F(past) + e_n, with e_n independent N(0, sigma^2)."""

import warnings
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from physnoise.measures.checks import finite_series, is_constant, positive_integer, positive_number
from physnoise.measures.noise_published import published_noise

METHODS = ("published",)
MINIMUM_LENGTH = 50
RELIABLE_LENGTH = 250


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
) -> NoiseEstimate:
    """Estimate the standard deviation of the noise that drives a series, in the unit of `x`.

    `method="published"` (Scarciglia et al. 2024, doi:10.1109/TBME.2023.3291538) uses
    ApEn(r) = ln(sigma sqrt(pi) / r) for small radii r. It averages the implied ln sigma from the
    peak of the ApEn profile to the radius where the profile's slope is nearest that of -ln r.

    `m` is the number of past samples that F may depend on. `quantum` is the step that beat times
    were rounded to; the published method makes no use of it. `threads` never changes the result.

    Needs 50 finite samples, and warns below 250. A constant series gives sigma = 0.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    m = positive_integer(m, "m")
    threads = positive_integer(threads, "threads")
    if quantum is not None:
        positive_number(quantum, "quantum")
    series = finite_series(x, max(MINIMUM_LENGTH, 2 * m + 2))
    n = series.size
    if is_constant(series):
        return NoiseEstimate(0.0, method, m, n, 0.0, 0.0)
    if n < RELIABLE_LENGTH:
        message = f"only {n} samples: the estimate is unreliable below {RELIABLE_LENGTH}"
        warnings.warn(message, NoiseWarning, stacklevel=2)
    span = float(np.ptp(series))
    sd = span * float(np.std(series / span, ddof=1))
    fit = published_noise(series, m, threads)
    sigma, fit_from, fit_to = (float(span * v) for v in (fit.sigma, fit.fit_from, fit.fit_to))
    return NoiseEstimate(sigma, method, m, n, span, sd, fit_from, fit_to, fit.apen)
