"""The kernels of the point-process beat correction. `correction.py` is its interface.

They share one file because numba's cache does not notice edits to a callee in another.
"""

import numpy as np

from physnoise.measures.compiled import compiled

LABELS = ("normal", "misplaced", "two_misplaced", "extra", "missed", "resetting", "outlier")
NORMAL, MISPLACED, TWO_MISPLACED, EXTRA, MISSED, RESETTING, OUTLIER = range(len(LABELS))
WINDOW = 60.0  # seconds

_ORDER = 5
_FORGETTING = 0.02  # per second
_FEWEST_ROWS = 15
_BAD_SCORE = 40.0
_MARGINS = (0.0, 7.0, 28.0, 8.0, 4.0, 14.0)  # per interval, by label
_GOLDEN = (5**0.5 - 1) / 2


@compiled()
def log_density(w: float, mean: float, shape: float) -> float:
    """Of the inverse Gaussian distribution."""
    if w <= 0 or mean <= 0:
        return -np.inf
    return 0.5 * np.log(shape / (2 * np.pi * w**3)) - shape * (w - mean) ** 2 / (2 * mean**2 * w)


@compiled()
def _forecast(theta: np.ndarray, history: np.ndarray, newer: float = 0, newest: float = 0) -> float:
    """The next mean. `history` is newest first; up to two further intervals follow it."""
    if newest:
        mean, used = theta[0] * newest + theta[1] * newer, 2
    elif newer:
        mean, used = theta[0] * newer, 1
    else:
        mean, used = 0.0, 0
    for lag in range(used, _ORDER):
        mean += theta[lag] * history[lag - used]
    return mean


@compiled()
def _score(theta: np.ndarray, shape: float, history: np.ndarray, w: tuple) -> float:
    """The log likelihood of three successive intervals."""
    return (
        log_density(w[0], _forecast(theta, history), shape)
        + log_density(w[1], _forecast(theta, history, w[0]), shape)
        + log_density(w[2], _forecast(theta, history, w[0], w[1]), shape)
    )


@compiled()
def _split(
    theta: np.ndarray, shape: float, history: np.ndarray, total: float, after: float = 0
) -> float:
    """The likeliest first part of `total` as two intervals, which may follow one `after`."""
    mean = _forecast(theta, history, after)
    low, high = 0.1 * total, 0.9 * total
    scores = np.empty(2)
    for _ in range(30):
        points = (high - _GOLDEN * (high - low), low + _GOLDEN * (high - low))
        for k, x in enumerate(points):
            second = _forecast(theta, history, after, x) if after else _forecast(theta, history, x)
            scores[k] = log_density(x, mean, shape) + log_density(total - x, second, shape)
        low, high = (low, points[1]) if scores[0] > scores[1] else (points[0], high)
    return (low + high) / 2


@compiled()
def _diagnose(
    theta: np.ndarray, shape: float, history: np.ndarray, a: float, b: float, c: float, d: float
) -> tuple[int, float, float]:
    """The label of the beat that ends interval `a`, and the two intervals proposed in its place."""
    m1 = _forecast(theta, history)
    m2 = _forecast(theta, history, m1)
    m3 = _forecast(theta, history, m1, m2)
    label, first, second = NORMAL, a, b
    if min(m1, m2, m3) <= 0:
        return label, first, second
    echo, echo2 = 1 + theta[0], 1 + theta[0] + theta[0] ** 2 + theta[1]
    shape2 = shape * (m1 + m2) ** 3 / (echo**2 * m1**3 + m2**3)
    shape3 = shape * (m1 + m2 + m3) ** 3 / (echo2**2 * m1**3 + echo**2 * m2**3 + m3**3)
    normal = log_density(a, m1, shape)
    misplaced = log_density(a + b, m1 + m2, shape2)
    two = log_density(a + b + c, m1 + m2 + m3, shape3)
    extra = log_density(a + b, m1, shape)
    missed = log_density(a, m1 + m2, shape2)
    resetting = log_density(b, m1, shape)
    untouched = best = _score(theta, shape, history, (a, b, c))

    for kind in range(MISPLACED, RESETTING + 1):
        if kind == MISPLACED and misplaced > normal + 2:
            x = _split(theta, shape, history, a + b)
            proposal = (x, a + b - x, c)
            if min(x, a + b - x) <= min(a, b):
                continue
        elif kind == TWO_MISPLACED and two > max(normal + 10, misplaced + 8):
            total = a + b + c
            x = y = total / 3
            for _ in range(6):
                x = _split(theta, shape, history, x + y)
                y = _split(theta, shape, history, total - x, x)
            proposal = (x, y, total - x - y)
            if min(proposal) <= min(a, b, c):
                continue
        elif kind == EXTRA and extra > normal + 3:
            proposal = (a + b, c, d)
        elif kind == MISSED and missed > normal:
            x = _split(theta, shape, history, a)
            proposal = (x, a - x, b)
        elif kind == RESETTING and resetting > max(normal, misplaced, extra, missed) + 6:
            proposal = (b, c, d)
        else:
            continue
        score = _score(theta, shape, history, proposal)
        rival = best if kind == TWO_MISPLACED else untouched
        if score > best and score > rival + 3 * _MARGINS[kind]:
            label, first, second, best = kind, proposal[0], proposal[1], score
    return label, first, second


@compiled(fastmath=True)
def _fit(
    w: np.ndarray, rows: np.ndarray, weights: np.ndarray, theta: np.ndarray, finest: float
) -> float:
    """Reweighted least squares for the intervals `rows`. Fills `theta`, returns the shape."""
    means = w[rows]
    system = np.empty((_ORDER, _ORDER + 1))
    for _ in range(3):
        system[:] = 0.0
        for n, row in enumerate(rows):
            weight = weights[n] / means[n] ** 3
            for i in range(_ORDER):
                scaled = weight * w[row - 1 - i]
                for j in range(i, _ORDER):
                    system[i, j] += scaled * w[row - 1 - j]
                system[i, _ORDER] += scaled * w[row]
        for i in range(_ORDER):
            system[i, i] *= 1 + 1e-10  # keeps perfectly regular beats solvable
        for i in range(_ORDER):
            for j in range(i + 1, _ORDER):
                for k in range(j, _ORDER + 1):
                    system[j, k] -= system[i, j] / system[i, i] * system[i, k]
        for i in range(_ORDER - 1, -1, -1):
            theta[i] = system[i, _ORDER]
            for j in range(i + 1, _ORDER):
                theta[i] -= system[i, j] * theta[j]
            theta[i] /= system[i, i]
        for n, row in enumerate(rows):
            mean = 0.0
            for i in range(_ORDER):
                mean += theta[i] * w[row - 1 - i]
            means[n] = max(mean, 0.05)
    misfit = 0.0
    for n, row in enumerate(rows):
        misfit += weights[n] * (w[row] - means[n]) ** 2 / (means[n] ** 2 * w[row])
    return 1 / max(misfit / weights.sum(), finest**2 / means.mean() ** 3)


@compiled()
def _bad_intervals(scores: np.ndarray, labels: np.ndarray) -> np.ndarray:
    bad = labels >= RESETTING
    known = scores[np.isfinite(scores)]
    # The reference is at most the best score, so most windows need no quartile.
    if known.size and known.min() < known.max() - _BAD_SCORE:
        reference = np.maximum(known, np.percentile(known, 25)).mean()
        bad |= scores < reference - _BAD_SCORE
    return bad


@compiled()
def _history(w: np.ndarray, bad: np.ndarray) -> np.ndarray:
    """The last intervals, newest first, with bad ones clipped to the range of recent good ones."""
    history = w[-_ORDER:][::-1].copy()
    if bad[-_ORDER:].any() and not bad.all():
        good = w[~bad][-_ORDER:]
        for lag in range(_ORDER):
            if bad[-1 - lag]:
                history[lag] = min(max(history[lag], good.min()), good.max())
    return history


@compiled(nogil=True)
def correct_stretch(
    raw: np.ndarray, outliers: np.ndarray, finest: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Correct beats without a gap between them.

    Returns the times, their labels, their indices in `raw` (-1 if inserted) and whether each was
    examined. `outliers` marks beats of the first minute; `finest` floors the model's SD.
    """
    room = 2 * raw.size
    times, w, scores = np.empty(room), np.ones(room), np.full(room, np.nan)
    labels, origin = np.zeros(room, np.int8), np.full(room, -1)
    examined = np.zeros(room, np.bool_)
    theta, shape = np.zeros(_ORDER), 0.0
    rows = np.empty(room, np.int64)
    times[0], origin[0] = raw[0], 0
    i = j = oldest = 1  # next beat of the input, of the output, and the window's first
    planned, skip = 0.0, 0
    while i < raw.size:
        now, label, source, time = times[j - 1], NORMAL, i, raw[i]
        if outliers[i]:
            label = OUTLIER
        if raw[i] - raw[0] > WINDOW and j > _ORDER:
            while times[oldest] <= now - WINDOW and oldest < j - 1:
                oldest += 1
            start = max(1, oldest - _ORDER)
            bad = _bad_intervals(scores[start:j], labels[start:j])
            count = good_run = 0
            for k in range(start, j):
                good_run = 0 if bad[k - start] else good_run + 1
                if good_run > _ORDER and labels[k] == NORMAL:
                    rows[count] = k
                    count += 1
            if count >= _FEWEST_ROWS:
                weights = np.exp(-_FORGETTING * (now - times[rows[:count]]))
                shape = _fit(w, rows[:count], weights, theta, finest)
            if shape > 0 and bad.size >= _ORDER:
                history = _history(w[start:j], bad)
                examined[j] = skip > 0 or i + 3 < raw.size
                if planned:
                    label, time, planned = TWO_MISPLACED, now + planned, 0.0
                if skip:
                    skip -= 1
                elif examined[j]:
                    b, c, d = raw[i + 1] - raw[i], raw[i + 2] - raw[i + 1], raw[i + 3] - raw[i + 2]
                    label, first, second = _diagnose(theta, shape, history, time - now, b, c, d)
                    skip = 3 if label == TWO_MISPLACED else int(label != NORMAL)
                    if label == EXTRA:
                        i += 1
                        source, time = i, raw[i]
                    elif label == MISSED:
                        i -= 1
                        source, time = -1, now + first
                    elif label in (MISPLACED, TWO_MISPLACED):
                        time = now + first
                        planned = second if label == TWO_MISPLACED else 0.0
                scores[j] = max(log_density(time - now, _forecast(theta, history), shape), -1e9)
        times[j], w[j], labels[j], origin[j] = time, time - now, label, source
        i += 1
        j += 1
    return times[:j], labels[:j], origin[:j], examined[:j]
