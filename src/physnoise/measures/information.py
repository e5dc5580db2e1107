"""Information storage and transfer in a network of series, through a linear Gaussian model."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import linalg, special

from physnoise.measures.checks import finite_series, is_constant, positive_integer

HIGHEST_ORDER = 12
_ROWS_PER_COEFFICIENT = 3  # with fewer, AIC runs away to the highest order
_COLLINEAR = 1e-10
_SURROGATES = 300


@dataclass(frozen=True)
class InformationDynamics:
    """In nats. Vectors have a value for each node; matrices are [source, target]."""

    entropy: np.ndarray
    storage: np.ndarray
    new: np.ndarray
    transfer: np.ndarray
    conditional: np.ndarray
    order: int
    p_transfer: np.ndarray = field(default_factory=lambda: np.empty(0))
    p_conditional: np.ndarray = field(default_factory=lambda: np.empty(0))  # NaN on the diagonal
    p_white: float = np.nan  # small if the residuals are still correlated in time
    p_surrogate: np.ndarray = field(default_factory=lambda: np.empty(0))  # of each link


def information_dynamics(
    y: ArrayLike, order: int | None = None, *, names: list[str] | None = None
) -> InformationDynamics:
    """Split each node's entropy into storage, transfer and new information (Zanetti et al. 2019,
    doi:10.3390/e21030275). `y` is (samples, nodes); each node is z-scored first.

    With v(S) the variance of a node given the past of the set S, storage is ln(v() / v(own)) / 2,
    transfer ln(v(own) / v(all)) / 2, new information ln(2 pi e v(all)) / 2, and the conditional
    transfer from a source ln(v(all but it) / v(all)) / 2. The variances come from state-space
    submodels of one VAR fit, whose `order` AIC chooses from 1 to 12. The p values are F-tests of
    nested regressions, uncorrected, as published. They flag too many links between skewed or
    oscillating series, so prefer `p_surrogate`. `names` are for error messages.

    Needs (nodes + 1) (order + 1) + 5 samples; AIC considers orders with three rows a coefficient.
    """
    z = _standardised(y, names)
    samples, nodes = z.shape
    lowest = 1 if order is None else positive_integer(order, "order")
    if samples < (needed := (nodes + 1) * (lowest + 1) + 5):
        raise ValueError(
            f"too few samples: {samples}, and {nodes} nodes at order {lowest} need {needed}"
        )
    if np.linalg.eigvalsh(z.T @ z / samples)[0] < _COLLINEAR:
        weights = np.abs(np.linalg.eigh(z.T @ z)[1][:, 0])
        involved = [_name(names, int(k)) for k in np.flatnonzero(weights > 0.01)]
        raise ValueError(f"collinear series: {', '.join(involved)}")
    order = lowest if order is not None else _order_by_aic(z)
    past, coefficients, residuals = _fit(z, order)
    covariance = residuals.T @ residuals / len(residuals)
    if np.linalg.eigvalsh(covariance)[0] < _COLLINEAR:
        raise ValueError("collinear series: one follows exactly from the past of the network")
    found = model_information(coefficients, covariance)

    def p_without(sources: np.ndarray) -> np.ndarray:
        kept = past[:, ~np.tile(sources, order)]
        reduced = z[order:] - kept @ np.linalg.lstsq(kept, z[order:])[0]
        extra, left = order * sources.sum(), len(past) - past.shape[1]
        gain = np.maximum((reduced**2).sum(axis=0) / (residuals**2).sum(axis=0) - 1, 0)
        return special.fdtrc(extra, left, gain * left / extra) if extra else np.full(nodes, np.nan)

    each = np.eye(nodes, dtype=bool)
    return replace(
        found,
        p_transfer=np.diag([p_without(~own) for own in each]).copy(),
        p_conditional=np.where(each, np.nan, [p_without(own) for own in each]),
        p_white=_portmanteau(residuals, order),
        p_surrogate=np.where(each, np.nan, [_p_by_surrogates(z, past, k) for k in range(nodes)]),
    )


def model_information(coefficients: np.ndarray, covariance: np.ndarray) -> InformationDynamics:
    """Exact values for y_n = [A_1 .. A_p] (y_(n-1) .. y_(n-p)) + u_n, with u of this covariance."""
    nodes, size = coefficients.shape
    companion = np.vstack([coefficients, np.eye(size - nodes, size)])
    if (root := np.abs(np.linalg.eigvals(companion)).max()) >= 1:
        raise ValueError(f"the fitted model is unstable (a root of {root:.3f}); is there a trend?")
    entry = np.eye(size, nodes)
    state_noise = entry @ covariance @ entry.T

    def given(subset: np.ndarray) -> np.ndarray:
        """The variances of the nodes in `subset`, given the past of those alone."""
        variances = np.full(nodes, np.nan)
        if subset.any():
            seen, noise = coefficients[subset], covariance[np.ix_(subset, subset)]
            cross = entry @ covariance[:, subset]
            error = linalg.solve_discrete_are(companion.T, seen.T, state_noise, noise, s=cross)
            variances[subset] = np.diag(seen @ error @ seen.T + noise)
        return variances

    each, given_all = np.eye(nodes, dtype=bool), np.diag(covariance)
    total = np.diag(linalg.solve_discrete_lyapunov(companion, state_noise))[:nodes]
    given_own = np.diag([given(own) for own in each])
    conditional = np.log(np.array([given(~own) for own in each]) / given_all) / 2
    return InformationDynamics(
        entropy=np.log(2 * np.pi * np.e * total) / 2,
        storage=np.log(total / given_own) / 2,
        new=np.log(2 * np.pi * np.e * given_all) / 2,
        transfer=np.log(given_own / given_all) / 2,
        conditional=np.where(each, 0.0, np.maximum(conditional, 0)),
        order=size // nodes,
    )


def _name(names: list[str] | None, node: int) -> str:
    return names[node] if names else f"column {node}"


def _standardised(y: ArrayLike, names: list[str] | None) -> np.ndarray:
    table = np.asanyarray(y)
    if table.ndim != 2 or not 0 < table.shape[1] <= table.shape[0]:
        raise ValueError(
            f"y must be (samples, nodes) with more samples, not of shape {table.shape}"
        )
    columns = []
    for node, column in enumerate(table.T):
        values = finite_series(column, 2, _name(names, node))
        if is_constant(values):
            raise ValueError(f"{_name(names, node)} is constant")
        values = (values - values.mean()) / np.ptp(values)
        columns.append(values / values.std())
    return np.column_stack(columns)


def _fit(z: np.ndarray, order: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    past = np.hstack([z[order - lag : len(z) - lag] for lag in range(1, order + 1)])
    coefficients = np.linalg.lstsq(past, z[order:])[0]
    return past, coefficients.T, z[order:] - past @ coefficients


def _order_by_aic(z: np.ndarray) -> int:
    samples, nodes = z.shape
    highest = np.clip(samples // (_ROWS_PER_COEFFICIENT * nodes + 1), 1, HIGHEST_ORDER)
    scores = []
    for order in range(1, highest + 1):
        residuals = _fit(z, order)[2]
        volume = np.linalg.slogdet(residuals.T @ residuals / len(residuals))[1]
        scores.append(samples * volume + 2 * order * nodes**2)
    return 1 + int(np.argmin(scores))


def _p_by_surrogates(z: np.ndarray, past: np.ndarray, source: int) -> np.ndarray:
    """For each target, how often a series like the source but unrelated would predict as much.

    A surrogate is the source's own autoregression, driven by its shuffled innovations. A beta
    distribution fitted to their partial R^2 gives the tail, which so few could not.
    """
    nodes = z.shape[1]
    order = past.shape[1] // nodes
    others = np.linalg.qr(past[:, np.arange(past.shape[1]) % nodes != source])[0]
    left = z[order:] - others @ (others.T @ z[order:])

    def explained(series: np.ndarray) -> np.ndarray:
        lags = sliding_window_view(series - series.mean(axis=1, keepdims=True), len(past), axis=1)
        lags = np.ascontiguousarray(lags[:, :order])
        both = (lags.reshape(-1, len(past)) @ np.hstack([others, left])).reshape(
            len(lags), order, -1
        )
        shared, gains = both[..., :-nodes], both[..., -nodes:]
        gram = lags @ lags.mT - shared @ shared.mT + _COLLINEAR * np.eye(order)
        return np.sum(gains * np.linalg.solve(gram, gains), axis=1) / np.sum(left**2, axis=0)

    batches = np.array_split(_like(z[:, source], order), 1 + len(z) // 100)
    null = np.concatenate([explained(batch) for batch in batches if len(batch)])
    mean, observed = null.mean(axis=0), explained(z[None, :, source])[0]
    size = mean * (1 - mean) / null.var(axis=0, ddof=1) - 1
    return special.betaincc(mean * size, (1 - mean) * size, np.clip(observed, 0, 1))


def _like(x: np.ndarray, order: int) -> np.ndarray:
    _, coefficients, innovations = _fit(x[:, None], order)
    root = np.abs(np.roots(np.append(1, -coefficients))).max(initial=0.999)
    weights = (coefficients[0] * (0.999 / root) ** np.arange(1, order + 1))[::-1]
    drive = np.tile(np.resize(innovations, x.size), (_SURROGATES, 1))
    series = np.tile(np.random.default_rng(0).permuted(drive, axis=1).T, (2, 1))
    for n in range(order, len(series)):  # the first turn is to settle
        series[n] += weights @ series[n - order : n]
    return series[x.size :].T


def _portmanteau(residuals: np.ndarray, order: int) -> float:
    """The multivariate Ljung-Box test, over ten lags beyond the model's."""
    rows, nodes = residuals.shape
    white = np.linalg.qr(residuals - residuals.mean(axis=0))[0]
    lags = range(1, min(order + 10, rows - 2) + 1)
    total = rows**2 * sum(
        np.sum((white[lag:].T @ white[:-lag]) ** 2) / (rows - lag) for lag in lags
    )
    return float(special.chdtrc(nodes**2 * (len(lags) - order), total))
