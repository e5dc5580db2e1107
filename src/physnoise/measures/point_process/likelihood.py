"""Kernels that fit an inverse Gaussian whose mean is linear in given regressors.

They share one file because numba's cache does not notice edits to a callee in another.
"""

import math

import numpy as np

from physnoise.measures.compiled import compiled

FORGETTING = 0.02  # per second
LARGEST_SHAPE = 1e9
_SHORTEST_MEAN = 0.02
_RIDGE = 1e-13  # only keeps the equations solvable; a real one would bias the exponent
_UNCENSORED_BELOW = -6.0
_FAST = {"reassoc", "contract", "nsz"}


@compiled(nogil=True)
def log_survival(w: float, mu: float, shape: float) -> tuple[float, float, float]:
    """ln P(interval > w), and its derivatives by the mean and by ln shape."""
    z = math.sqrt(shape / w)
    early, late = z * (w / mu - 1), _mills(z * (w / mu + 1))
    log_density = -0.5 * early**2 - 0.5 * math.log(2 * math.pi)
    if early > 0:  # the survival of a late beat underflows, but not its ratio to the density
        ratio = max(_mills(early) - late, 1e-300)
        value, hazard = log_density + math.log(ratio), 1 / ratio
    else:
        survival = 0.5 * math.erfc(early / math.sqrt(2)) - math.exp(log_density) * late
        value, hazard = math.log(survival), math.exp(log_density) / survival
    return value, 2 * shape * late * hazard / mu**2, hazard * (z - 2 * shape * late / mu)


@compiled(nogil=True)
def _mills(z: float) -> float:
    if z < 30:
        return 0.5 * math.erfc(z / math.sqrt(2)) * math.exp(0.5 * z * z) * math.sqrt(2 * math.pi)
    u = 1 / (z * z)
    return (1 - u * (1 - 3 * u * (1 - 5 * u * (1 - 7 * u * (1 - 9 * u))))) / z


@compiled(nogil=True)
def survivals(w: np.ndarray, mu: np.ndarray, shape: np.ndarray) -> np.ndarray:
    out = np.empty(w.size)
    for k in range(w.size):
        out[k] = math.exp(log_survival(w[k], mu[k], shape[k])[0])
    return out


@compiled(nogil=True)
def track(
    x: np.ndarray,
    w: np.ndarray,
    ends: np.ndarray,
    times: np.ndarray,
    spans: np.ndarray,
    current: np.ndarray,
    waited: np.ndarray,
    centred: bool,
    held_out: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Coefficients, shape, and whether the fit failed and kept its last values, at each time.

    Column k of `x` predicts interval k, which ends at ends[k]. Step n uses the intervals in
    spans[n], less `held_out` from current[n], and has waited[n] for interval current[n] so far.
    """
    size = x.shape[0]
    thetas, shapes = np.empty((times.size, size)), np.empty(times.size)
    failed = np.zeros(times.size, np.bool_)
    normal, plain, theta = np.empty((size, size)), np.full(size, np.nan), np.full(size, np.nan)
    rows, targets, weights = x[:, :1].copy(), w[:1], np.empty(1)
    plain_shape = shape = np.nan
    fitted_at, good, censored = 0.0, False, False
    for n in range(times.size):
        first, stop = spans[n, 0], spans[n, 1]
        if n == 0 or centred or first != spans[n - 1, 0] or stop != spans[n - 1, 1]:
            rows, targets, weights = x[:, first:stop].copy(), w[first:stop], np.empty(stop - first)
            for k in range(first, stop):
                skipped = current[n] <= k < current[n] + held_out
                weights[k - first] = (
                    0 if skipped else math.exp(-FORGETTING * abs(times[n] - ends[k]))
                )
            found = fit_weighted(rows, targets, weights, plain, normal)
            good, fitted_at, censored = found > 0, times[n], False
            plain_shape = found if good else plain_shape
        if not censored:
            shape = plain_shape
            for i in range(size):
                theta[i] = plain[i]
        failed[n] = not good
        if good and waited[n] > 0:
            now, mu = x[:, current[n]], 0.0
            for i in range(size):
                mu += theta[i] * now[i]
            if mu > 0 and math.sqrt(shape / waited[n]) * (waited[n] / mu - 1) >= _UNCENSORED_BELOW:
                aged = math.exp(-FORGETTING * (times[n] - fitted_at))
                data = rows, targets, weights, normal
                shape, censored = _censor(data, aged, now.copy(), waited[n], theta, shape), True
        shapes[n] = shape
        for i in range(size):
            thetas[n, i] = theta[i]
    return thetas, shapes, failed


@compiled(nogil=True, fastmath=_FAST)
def fit_weighted(
    x: np.ndarray, w: np.ndarray, weights: np.ndarray, theta: np.ndarray, normal: np.ndarray
) -> float:
    """Maximum likelihood without censoring. Returns the shape, or -1 with `theta` unchanged.

    `normal` is left holding the information about `theta`, per unit of shape.
    """
    size, count = x.shape
    mu, trust, scaled = w.copy(), np.empty(count), np.empty(count)
    trial, factor = np.empty(size), np.empty((size, size))
    misfit = 0.0
    for _ in range(12):
        for k in range(count):
            trust[k] = weights[k] / max(mu[k], _SHORTEST_MEAN) ** 3
        for i in range(size):
            total = 0.0
            for k in range(count):
                scaled[k] = trust[k] * x[i, k]
                total += scaled[k] * w[k]
            trial[i] = total
            for j in range(i + 1):
                total = 0.0
                for k in range(count):
                    total += scaled[k] * x[j, k]
                normal[i, j] = factor[i, j] = total
        if not _solve(factor, trial):
            return -1.0
        before, misfit = misfit, _misfit(x, w, weights, trial, mu)
        if abs(misfit - before) <= 1e-11 * misfit:
            break
    if misfit < 0:
        return -1.0
    for i in range(size):
        theta[i] = trial[i]
    return min(weights.sum() / max(misfit, 1e-300), LARGEST_SHAPE)


@compiled(nogil=True, fastmath=_FAST)
def _misfit(
    x: np.ndarray, w: np.ndarray, weights: np.ndarray, theta: np.ndarray, mu: np.ndarray
) -> float:
    """The weighted sum of (w - mu)^2 / (mu^2 w), or -1 if a mean is not positive. Fills `mu`."""
    for k in range(w.size):
        mu[k] = 0.0
    for i in range(theta.size):
        coefficient = theta[i]
        for k in range(w.size):
            mu[k] += coefficient * x[i, k]
    total, negative = 0.0, 0
    for k in range(w.size):
        total += weights[k] * (w[k] - mu[k]) ** 2 / (mu[k] ** 2 * w[k] + 1e-300)
        negative += (mu[k] <= 0) & (weights[k] > 0)
    return -1.0 if negative else total


@compiled(nogil=True, fastmath=_FAST)
def _censor(
    data: tuple[np.ndarray, ...],
    aged: float,
    now: np.ndarray,
    waited: float,
    theta: np.ndarray,
    shape: float,
) -> float:
    """Add the beat that has not come yet, by scoring steps in `theta` and ln shape."""
    x, w, weights, normal = data
    size, mass = theta.size, aged * weights.sum()
    mu, step, trial = np.empty(w.size), np.zeros(size + 1), np.empty(size)
    curvature, best, length = np.empty((size + 1, size + 1)), -1e300, 1.0
    for _ in range(60):
        mean = 0.0
        for i in range(size):
            trial[i] = theta[i] + length * step[i]
            mean += trial[i] * now[i]
        tried = min(shape * math.exp(length * step[size]), LARGEST_SHAPE)
        misfit = aged * _misfit(x, w, weights, trial, mu)
        tail, by_mean, by_shape = log_survival(waited, max(mean, 1e-6), tried)
        value = 0.5 * (mass * math.log(tried) - tried * misfit) + tail
        if misfit < 0 or mean <= 0 or value < best:
            length /= 2
            if length < 1e-6:
                break
            continue
        best, shape = value, tried
        nudge = 1e-3 * math.sqrt(mean**3 / shape)
        _, mean_nudged, shape_nudged = log_survival(waited, mean + nudge, shape)
        along = max((by_mean - mean_nudged) / nudge, 0.0)
        across = max((by_shape - log_survival(waited, mean, shape * 1.001)[2]) * 1000, 0.0)
        bound = math.sqrt(along * across)
        mixed = min(max((by_shape - shape_nudged) / nudge, -bound), bound)
        for k in range(w.size):
            mu[k] = aged * shape * weights[k] * (w[k] - mu[k]) / mu[k] ** 3
        for i in range(size):
            theta[i], total = trial[i], by_mean * now[i]
            for k in range(w.size):
                total += mu[k] * x[i, k]
            step[i], curvature[size, i] = total, mixed * now[i]
            for j in range(i + 1):
                curvature[i, j] = aged * shape * normal[i, j] + along * now[i] * now[j]
        step[size] = 0.5 * (mass - shape * misfit) + by_shape
        curvature[size, size] = 0.5 * max(shape * misfit, mass) + across
        slope = step.copy()
        if not _solve(curvature, step):
            break
        gain = 0.0
        for i in range(size + 1):
            gain += slope[i] * step[i] / 2
        if gain < 1e-8:
            break
        length = min(1.0, 2 / max(abs(step[size]), 1e-300))
    return shape


@compiled(nogil=True, fastmath=_FAST)
def _solve(lower: np.ndarray, vector: np.ndarray) -> bool:
    """Cholesky, in place, on the lower triangle of a symmetric matrix."""
    size = vector.size
    for i in range(size):
        floor = _RIDGE * lower[i, i] + 1e-20
        for j in range(i + 1):
            total = lower[i, j]
            for k in range(j):
                total -= lower[i, k] * lower[j, k]
            if j < i:
                lower[i, j] = total * lower[j, j]
            elif total + floor > 0:
                lower[i, i] = 1 / math.sqrt(total + floor)
            else:
                return False
        for k in range(i):
            vector[i] -= lower[i, k] * vector[k]
        vector[i] *= lower[i, i]
    for i in range(size - 1, -1, -1):
        for k in range(i + 1, size):
            vector[i] -= lower[k, i] * vector[k]
        vector[i] *= lower[i, i]
    return True


@compiled(nogil=True)
def sample_entropy(mu: np.ndarray, shape: float) -> float:
    """Of successive predicted distributions, which match within the KS distance of 0.2 SD."""
    order, count = np.argsort(mu), mu.size
    tolerance = _distance(mu.mean() - 0.1 * mu.std(), mu.mean() + 0.1 * mu.std(), shape)
    rank, reach, top = np.empty(count, np.int64), np.empty(count, np.int64), 0
    for k in range(count):  # the distance grows with the gap, so matches are runs in sorted order
        top = max(top, k)
        while top + 1 < count and _distance(mu[order[k]], mu[order[top + 1]], shape) <= tolerance:
            top += 1
        rank[order[k]], reach[k] = k, top
    pairs = triples = 0
    for lag in range(1, count - 2):
        run = 0
        for k in range(count - lag):
            low, high = min(rank[k], rank[k + lag]), max(rank[k], rank[k + lag])
            run = run + 1 if high <= reach[low] else 0
            pairs += run >= 2 and k + lag < count - 1
            triples += run >= 3
    return math.log(pairs / triples) if triples else np.nan


@compiled(nogil=True)
def _distance(first: float, second: float, shape: float) -> float:
    crossing = 2 * first * second / (first + second)
    one, other = log_survival(crossing, first, shape), log_survival(crossing, second, shape)
    return abs(math.exp(one[0]) - math.exp(other[0]))
