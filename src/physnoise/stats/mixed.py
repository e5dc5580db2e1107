"""A linear model with a random intercept for each subject, and its F and t tests.

statsmodels' MixedLM tests with z, which rejects too often in small samples, and may not converge
where subjects hardly differ. So only the correlation within subjects is searched for, by REML, and
statsmodels fits the data whitened by it. The correlation may be negative, as it may in the
classical mixed ANOVA, whose F and p this gives on balanced data. With values missing it stops half
way to its least, beyond which complete subjects outweigh the others and tests reject too often.
"""

from dataclasses import dataclass

import numpy as np
import scipy  # its parts load on first use, and most jobs never get there


@dataclass(frozen=True)
class Contrast:
    estimate: float  # NaN for a test of several contrasts at once
    low: float
    high: float
    f: float
    df: int
    df_error: int
    p: float


@dataclass(frozen=True)
class MixedFit:
    weights: np.ndarray
    covariance: np.ndarray
    within: np.ndarray  # per column of the design: whether it varies within subjects
    df_between: int
    df_within: int  # 0 if each subject has one value

    def test(self, rows: np.ndarray) -> Contrast:
        """Of `rows @ weights = 0`, with between-within degrees of freedom."""
        rows = np.atleast_2d(rows)
        involved = np.abs(rows).max(axis=0) > 1e-9
        left = self.df_within if self.within[involved].all() else self.df_between
        estimates, spread = rows @ self.weights, rows @ self.covariance @ rows.T
        f = float(estimates @ np.linalg.solve(spread, estimates) / len(rows))
        estimate = float(estimates[0]) if len(rows) == 1 else np.nan
        margin = float(scipy.special.stdtrit(left, 0.975) * np.sqrt(spread[0, 0]))
        p = float(scipy.special.fdtrc(len(rows), left, f))
        return Contrast(estimate, estimate - margin, estimate + margin, f, len(rows), left, p)


def fit_mixed(y: np.ndarray, design: np.ndarray, subjects: np.ndarray) -> MixedFit:
    """`subjects` are numbered from 0. Raises ValueError, with the reason, if there is no model."""
    from statsmodels.regression.linear_model import OLS

    counts, both = np.bincount(subjects), np.column_stack([design, y])
    means = np.array([np.bincount(subjects, column) / counts for column in both.T]).T[subjects]
    deviations, size = both - means, design.shape[1]
    within = np.abs(deviations[:, :-1]).max(axis=0) > 1e-9
    repeated = counts.max() > 1
    df_between = counts.size - int(np.sum(~within))
    df_within = y.size - counts.size - int(within.sum())
    if np.linalg.matrix_rank(design) < size:
        raise ValueError("its terms are confounded in the subjects that have values")
    if df_between < 2 or (repeated and df_within < 2):
        raise ValueError(f"too few subjects with values ({counts.size}) for its terms")
    unexplained = deviations if repeated else both
    fitted = unexplained[:, :-1] @ np.linalg.lstsq(unexplained[:, :-1], unexplained[:, -1])[0]
    if np.sum((unexplained[:, -1] - fitted) ** 2) <= 1e-20 * (y @ y):
        raise ValueError("the values do not vary, apart from the model's terms")

    def whitened(ratio: float) -> np.ndarray:
        """`ratio` is the subjects' variance over the residual one."""
        return deviations + means / np.sqrt(1 + counts * ratio)[subjects, None]

    def ratio_of(position: float) -> float:
        return float(np.expm1(position) / counts.max())

    def deviance(position: float) -> float:
        ratio = ratio_of(position)
        diagonal = np.log(np.diag(np.linalg.qr(whitened(ratio), "r")) ** 2)
        return np.log1p(counts * ratio).sum() + diagonal[:-1].sum() + (y.size - size) * diagonal[-1]

    ratio = 0.0
    if repeated:
        bounds = (-12 if counts.min() == counts.max() else np.log(0.5), 30)
        found = scipy.optimize.minimize_scalar(deviance, bounds=bounds, options={"xatol": 1e-8})
        ratio = ratio_of(found.x)
    white = whitened(ratio)
    fit = OLS(white[:, -1], white[:, :-1]).fit()
    return MixedFit(fit.params, fit.cov_params(), within, df_between, df_within)
