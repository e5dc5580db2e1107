"""The noise in one series, by either estimator."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physnoise.measures.checks import finite_series, is_constant, positive_integer, positive_number
from physnoise.measures.noise.calibrated import ResidualFit, calibrated_noise
from physnoise.measures.noise.lattice import on_own_lattice
from physnoise.measures.noise.published import published_noise

METHODS = ("published", "calibrated")
MINIMUM_LENGTH = 50
RELIABLE_LENGTH = {"published": 250, "calibrated": 100}
OUTLIER_RATIO = 1.5  # of sigma to robust sigma; Student's t with 5 degrees has 1.2
_UNRESOLVED_SHARE = 0.3
_NO_NOISE = 0.01  # of the SD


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
    fit_from: float = np.nan  # the radii that sigma was fitted over, or those of the neighbourhoods
    fit_to: float = np.nan
    # ApEn at 0.001, 0.002, ... of the range, as far as the fit needed it.
    apen: np.ndarray = field(default_factory=lambda: np.empty(0), repr=False, compare=False)
    # The rest are the calibrated estimator's.
    low: float = np.nan  # the 95% interval
    high: float = np.nan
    # What the predictor missed at x[m], x[m + 1], ...
    residuals: np.ndarray = field(default_factory=lambda: np.empty(0), repr=False, compare=False)
    robust_sigma: float = np.nan  # 1.4826 times their median absolute deviation
    linear_sigma: float = np.nan  # sigma by the global linear model
    predictor: str = ""  # the one that missed least, in words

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
    given: ArrayLike | None = None,
    may_wrap: bool = True,
) -> NoiseEstimate:
    """Estimate the standard deviation of the noise that drives a series, in the unit of `x`.

    `method="published"` (Scarciglia et al. 2024, doi:10.1109/TBME.2023.3291538) uses
    ApEn(r) = ln(sigma sqrt(pi) / r) for small radii r. It averages the implied ln sigma from the
    peak of the ApEn profile to the radius where the profile's slope is nearest that of -ln r.

    `method="calibrated"` predicts each sample from its past, with linear and local polynomial
    models fitted to the other samples. A prediction with weights w errs with variance
    sigma^2 (1 + sum w^2); the best model's errors, divided by the root of that factor, are the
    `.residuals`, and sigma is their RMS. It adds a 95% interval, `.low` and `.high`, and
    `.robust_sigma` and `.linear_sigma`, and warns where outliers carry the estimate.

    `m` is the number of past samples that F may depend on. `threads` never changes the result.
    The calibrated method alone uses the others. `quantum` says that `x` holds intervals between
    times that were rounded to this step, whose effect is then removed. With `window`, a series of
    three or more such windows gives the median of their sigmas. `given` is one series, or columns,
    as long as `x`: sigma is then what remains once their present and m past values are known.
    `may_wrap=False` rules out that `x` is taken modulo its range, as it is in some maps.

    Needs 50 finite samples, and warns below 250 (published) or 100 (calibrated). A constant series
    gives sigma = 0. Timedeltas are taken in seconds.
    """
    m = checked_options(m, method, quantum)
    threads = positive_integer(threads, "threads")
    series = on_own_lattice(finite_series(x, shortest(m)))
    n = series.size
    if window is not None:
        check_window(window, m)
    known = [] if given is None else _checked_given(given, n, m, method)
    if is_constant(series):
        nothing = NoiseEstimate(0.0, method, m, n, 0.0, 0.0)
        zeros: dict[str, Any] = dict.fromkeys(("low", "high", "robust_sigma", "linear_sigma"), 0.0)
        return (
            nothing
            if method == "published"
            else replace(nothing, residuals=np.zeros(n - m), **zeros)
        )
    if n < RELIABLE_LENGTH[method]:
        message = f"only {n} samples: the estimate is unreliable below {RELIABLE_LENGTH[method]}"
        warnings.warn(message, NoiseWarning, stacklevel=2)
    span = float(np.ptp(series))
    sd = span * float(np.std(series / span, ddof=1))
    facts = method, m, n, span, sd
    if method == "published":
        fit = published_noise(series, m, threads)
        sigma, fit_from, fit_to = (float(span * v) for v in (fit.sigma, fit.fit_from, fit.fit_to))
        return NoiseEstimate(sigma, *facts, fit_from, fit_to, fit.apen)
    found = calibrated_noise(
        series, m, quantum, given=known, window=window, threads=threads, may_wrap=may_wrap
    )
    for message in _doubts(found, sd, quantum):
        warnings.warn(message, NoiseWarning, stacklevel=2)
    return NoiseEstimate(
        found.sigma,
        *facts,
        found.fit_from,
        found.fit_to,
        low=found.low,
        high=found.high,
        residuals=found.residuals,
        robust_sigma=found.robust_sigma,
        linear_sigma=found.linear_sigma,
        predictor=found.predictor,
    )


def _checked_given(given: ArrayLike, n: int, m: int, method: str) -> list[np.ndarray]:
    """The columns that vary."""
    if method != "calibrated":
        raise ValueError('given needs method="calibrated"')
    table = np.asanyarray(given)
    if table.ndim not in (1, 2) or len(table) != n or table.size == 0:
        raise ValueError(
            f"given must have a row for each of the {n} samples, not shape {table.shape}"
        )
    names = (
        ["given"] if table.ndim == 1 else [f"column {k} of given" for k in range(table.shape[1])]
    )
    needed = shortest(m + len(names) * (m + 1))
    if n < needed:
        raise ValueError(
            f"x is too short for {len(names)} given series: {n} samples, at least {needed} needed"
        )
    columns = []
    for name, column in zip(names, table.reshape(n, -1).T, strict=True):
        values = on_own_lattice(finite_series(column, n, name))
        if is_constant(values):
            warnings.warn(f"{name} is constant, and explains nothing", NoiseWarning, stacklevel=3)
        else:
            columns.append(values)
    return columns


def _doubts(found: ResidualFit, sd: float, quantum: float | None) -> Iterator[str]:
    if quantum is not None and found.sigma < quantum / 2:
        yield f"sigma is below half the step of the beat times ({quantum:.3g}): unreliable"
    if found.sigma < _NO_NOISE * sd:
        return
    if found.sigma > OUTLIER_RATIO * found.robust_sigma:
        yield (
            f"outliers or bursts carry the estimate: sigma is {found.sigma:.3g}, "
            f"and robust_sigma {found.robust_sigma:.3g}"
        )
    if found.unresolved > _UNRESOLVED_SHARE:
        yield "the series is too short to resolve its dynamics: sigma is an upper bound"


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
