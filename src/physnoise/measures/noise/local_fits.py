"""Leave-out errors of polynomial fits, from the whole of a stretch down to a few similar pasts.

The pasts are halved again and again, each time along their widest direction. The members of a cell
share one fit, to the pasts nearest to the cell, and the hat matrix gives what that fit would miss
without each member and its neighbours in time. So all sizes of neighbourhood together cost N log N.
"""

from typing import NamedTuple

import numpy as np

from physnoise.measures.compiled import compiled

OVERLAP = 2.5  # pasts in a fit, over the members of its cell
_PASTS_PER_TERM = 2.5  # at least
_PASTS_TO_UNWIND = 7  # per term: fewer, free to go round a circle, would fit any wide scatter
_LIGHT = 0.2  # leverage of the samples left out; below it, their effect on each other is ignored
_NEGLIGIBLE = 1e-9
_FAST = {"reassoc", "contract", "nsz", "arcp"}


class Fits(NamedTuple):
    """The best fit for each stretch. The first two have a column for each sample of its span."""

    residuals: np.ndarray  # errors, each divided by the root of its inflation
    inflation: np.ndarray  # 1 + the sum of squared weights; 0 beyond the ends of the series
    score: np.ndarray  # the mean squared error to expect of it
    degree: np.ndarray
    neighbours: np.ndarray  # in a fit
    radii: np.ndarray  # of its smallest and largest neighbourhood; 1 for a global fit


@compiled(nogil=True, error_model="numpy")
def best_fits(
    past: np.ndarray,
    near: int,
    target: np.ndarray,
    period: float,
    gap: int,
    starts: np.ndarray,
    size: int,
    margin: int,
    fewest: int,
) -> Fits:
    """Learn from each stretch of `size` samples, and predict it with a `margin` on either side.

    `past` has a row for each regressor. The first `near` decide which pasts are similar and get
    quadratic terms; with none, the model is global and linear. With a `period`, targets lie on a
    circle. No sample within `gap` steps of another helps to predict it, and no fit has fewer
    than `fewest` pasts.
    """
    count, span = starts.size, size + 2 * margin
    fits = Fits(
        np.zeros((count, span)),
        np.zeros((count, span)),
        np.full(count, np.inf),
        np.ones(count, np.int64),
        np.zeros(count, np.int64),
        np.zeros((count, 2)),
    )
    linear = 1 + len(past)
    terms = np.array([linear, linear + near * (near + 1) // 2])
    sizes = _ladder(size, max(_PASTS_PER_TERM * linear, fewest) if near else np.inf)
    errors, inflation = np.empty((2, sizes.size, 2, span))
    radii = np.empty((sizes.size, 2))
    for k, start in enumerate(starts):
        low, high = max(start - margin, 0), min(start + size + margin, target.size)
        shown, own = past[:, low:high].copy(), start - low
        taught = np.arange(own, own + size)
        _descend(
            shown, near, target[low:high], period, gap, taught, sizes, errors, inflation, radii
        )
        for rung, neighbours in enumerate(sizes):
            for degree in range(2 if near and neighbours >= _PASTS_PER_TERM * terms[1] else 1):
                missed, factor = errors[rung, degree], inflation[rung, degree]
                squares = kept = 0.0
                for n in range(high - low):
                    if factor[n] == np.inf and rung:  # nothing else there resembles this past
                        missed[n] = errors[rung - 1, degree, n]
                        factor[n] = inflation[rung - 1, degree, n]
                for n in taught:
                    squares += missed[n] ** 2 / factor[n]
                    kept += 1 / factor[n]
                score = squares / kept if kept else np.inf
                if (
                    score > (period / 10) ** 2 > 0
                    and rung
                    and neighbours < _PASTS_TO_UNWIND * terms[degree]
                ):
                    continue
                if score < fits.score[k] * (1 - _NEGLIGIBLE) or rung == degree == 0:
                    fits.score[k], fits.degree[k], fits.neighbours[k] = (
                        score,
                        degree + 1,
                        neighbours,
                    )
                    fits.radii[k, 0], fits.radii[k, 1] = radii[rung, 0], radii[rung, 1]
                    for n in range(high - low):
                        fits.residuals[k, margin - own + n] = missed[n] / np.sqrt(factor[n])
                        fits.inflation[k, margin - own + n] = factor[n]
    return fits


@compiled(nogil=True, error_model="numpy")
def _ladder(size: int, fewest: float) -> np.ndarray:
    """The number of pasts in a fit, at each rung. Rung r > 0 has 2^(r + 1) cells."""
    rungs = 1
    while OVERLAP * size / 2 ** (rungs + 1) >= fewest:
        rungs += 1
    sizes = np.full(rungs, size)
    for rung in range(1, rungs):
        sizes[rung] = int(np.ceil(OVERLAP * size / 2 ** (rung + 1)))
    return sizes


@compiled(nogil=True, error_model="numpy")
def _descend(
    past: np.ndarray,
    near: int,
    target: np.ndarray,
    period: float,
    gap: int,
    taught: np.ndarray,
    sizes: np.ndarray,
    errors: np.ndarray,
    inflation: np.ndarray,
    radii: np.ndarray,
) -> None:
    """Fit every cell, depth first. Members and pools are kept in order of time."""
    n, first, last = target.size, taught[0], taught[-1]
    members, pools = np.arange(n), np.empty((sizes.size, taught.size), np.int64)
    rows, places = np.empty(n, np.int64), np.empty(n, np.int64)
    keys, spare, box = np.empty(n), np.empty(n), np.empty((2, max(near, 1)))
    cell_of, excluded = np.zeros(n, np.int64), np.empty((n, 2), np.int64)
    terms = 1 + len(past) + near * (near + 1) // 2
    basis = np.empty((terms + 2, n))  # its last rows take the misfits and the leverages
    corner = np.empty((2 * gap + 2, 2 * gap + 1))
    for k in range(taught.size):
        pools[0, k] = taught[k]
    radii[:, 0], radii[:, 1], radii[0] = np.inf, 0.0, 1.0
    pending, cell = [(0, 0, n)], 0
    while pending:
        depth, begin, end = pending.pop()
        own, cell, rung = members[begin:end], cell + 1, max(depth - 1, 0)
        before, inside = _count_up_to(own, first - 1), _count_up_to(own, last)
        _bounds(past, near, own[before:inside], box)
        if depth != 1:  # half of the pasts, with their overlap, would be all of them
            pool = pools[rung, : sizes[rung]]
            if depth:
                for k in own:
                    cell_of[k] = cell
                wider = pools[rung - 1, : sizes[rung - 1]]
                radius = _nearest(past, near, box, wider, cell_of, cell, pool, keys, spare)
                radii[rung, 0] = min(radii[rung, 0], radius)
                radii[rung, 1] = max(radii[rung, 1], radius)
            total = _merged(own, before, inside, pool, rows, places)
            _orthonormal(past, near, rows[:total], before, pool.size, basis)
            for k in range(own.size):
                excluded[k, 0], excluded[k, 1] = _within_gap(
                    rows, places[k], before, pool.size, gap
                )
            for degree in range(2 if near and pool.size >= _PASTS_PER_TERM * terms else 1):
                used = terms if degree else 1 + len(past)
                _misfit(basis, used, target, period, rows[:total], before, pool.size)
                for k in range(own.size):
                    error, leverage = _without(
                        basis, used, places[k], excluded[k, 0], excluded[k, 1], corner
                    )
                    if not before <= k < inside:
                        factor = 1 + leverage
                    elif leverage < 1 - 1e-6:
                        factor = 1 / (1 - leverage)
                        error *= factor
                    else:
                        error, factor = 0.0, np.inf
                    errors[rung, degree, own[k]] = _wrapped(error, period)
                    inflation[rung, degree, own[k]] = factor
        if max(depth, 1) < sizes.size:
            middle = begin + _halve(past, near, box, own, before, inside, keys, spare, rows)
            pending.append((depth + 1, middle, end))
            pending.append((depth + 1, begin, middle))


@compiled(nogil=True, error_model="numpy")
def _count_up_to(ordered: np.ndarray, limit: int) -> int:
    count = 0
    for value in ordered:
        count += value <= limit
    return count


@compiled(nogil=True, error_model="numpy")
def _bounds(past: np.ndarray, near: int, rows: np.ndarray, box: np.ndarray) -> None:
    for axis in range(near):
        low, high = np.inf, -np.inf
        for row in rows:
            low, high = min(low, past[axis, row]), max(high, past[axis, row])
        box[0, axis], box[1, axis] = low, high


@compiled(nogil=True, error_model="numpy")
def _halve(
    past: np.ndarray,
    near: int,
    box: np.ndarray,
    own: np.ndarray,
    before: int,
    inside: int,
    keys: np.ndarray,
    spare: np.ndarray,
    upper: np.ndarray,
) -> int:
    """Move the lower half of a cell to its front, and return its size. The margins follow."""
    axis, half = 0, (inside - before) // 2
    for other in range(1, near):
        if box[1, other] - box[0, other] > box[1, axis] - box[0, axis]:
            axis = other
    for k in range(own.size):
        keys[k] = past[axis, own[k]]
    cut, ties = _smallest(keys[before:inside], half, spare)
    low = high = 0
    for k in range(own.size):
        tied = keys[k] == cut and ties > 0 and before <= k < inside
        ties -= tied
        own[low] = upper[high] = own[k]
        below = (keys[k] < cut) | tied
        low, high = low + below, high + 1 - below
    for k in range(high):
        own[low + k] = upper[k]
    return low


@compiled(nogil=True, error_model="numpy", fastmath=_FAST)
def _nearest(
    past: np.ndarray,
    near: int,
    box: np.ndarray,
    wider: np.ndarray,
    cell_of: np.ndarray,
    cell: int,
    pool: np.ndarray,
    keys: np.ndarray,
    spare: np.ndarray,
) -> float:
    """Fill `pool` with the cell's members and the nearest of `wider`, and return their reach."""
    keys[: wider.size] = 0.0
    for axis in range(near):
        centre = (box[0, axis] + box[1, axis]) / 2
        for k in range(wider.size):
            keys[k] += (past[axis, np.uint64(wider[k])] - centre) ** 2
    for k in range(wider.size):
        keys[k] = -1.0 if cell_of[np.uint64(wider[k])] == cell else keys[k]
    cut, ties = _smallest(keys[: wider.size], pool.size, spare)
    count = k = 0
    while count < pool.size:
        tied = keys[k] == cut and ties > 0
        pool[count], ties = wider[k], ties - tied
        count, k = count + ((keys[k] < cut) | tied), k + 1
    return np.sqrt(max(cut, 0.0))


@compiled(nogil=True, error_model="numpy")
def _smallest(keys: np.ndarray, count: int, spare: np.ndarray) -> tuple[float, int]:
    """The largest of the `count` smallest keys, and how many of those equal it.

    This is quickselect without branches: on fresh data, half of them would be mispredicted.
    """
    size, values = keys.size, spare
    for k in range(size):
        values[k] = keys[k]
    while True:
        a, b, c = values[0], values[size // 2], values[size - 1]
        pivot, below, equal = max(min(a, b), min(max(a, b), c)), 0, 0
        for k in range(size):
            below += values[k] < pivot
            equal += values[k] == pivot
        if below < count <= below + equal or size <= 1:
            return pivot, count - below
        sign, kept = 1.0 if count <= below else -1.0, 0
        for k in range(size):
            values[np.uint64(kept)] = value = values[k]
            kept += sign * value < sign * pivot
        size, count = kept, count if count <= below else count - below - equal


@compiled(nogil=True, error_model="numpy")
def _merged(
    own: np.ndarray,
    before: int,
    inside: int,
    pool: np.ndarray,
    rows: np.ndarray,
    places: np.ndarray,
) -> int:
    """List the pool between the cell's members in either margin, and find each member there."""
    total, found = pool.size + own.size - (inside - before), before
    for k in range(before):
        rows[k], places[k] = own[k], k
    for k in range(pool.size):
        rows[before + k] = pool[k]
        if found < inside:
            places[found] = before + k
            found += own[found] == pool[k]
    for k in range(inside, own.size):
        places[k] = total - own.size + k
        rows[places[k]] = own[k]
    return total


@compiled(nogil=True, error_model="numpy", fastmath=_FAST, inline="always")
def _dot(basis: np.ndarray, a: int, b: int, first: int, size: int) -> float:
    total = 0.0
    for k in range(np.uint64(first), np.uint64(first + size)):
        total += basis[a, k] * basis[b, k]
    return total


@compiled(nogil=True, error_model="numpy", fastmath=_FAST, inline="always")
def _subtract(basis: np.ndarray, a: int, b: int, weight: float, total: int) -> None:
    for k in range(total):
        basis[a, k] -= weight * basis[b, k]


@compiled(nogil=True, error_model="numpy", fastmath=_FAST)
def _orthonormal(
    past: np.ndarray, near: int, rows: np.ndarray, first: int, size: int, basis: np.ndarray
) -> None:
    """Make the polynomial's terms orthonormal over the pool.

    A term that the earlier ones already give, as on a lattice, becomes zero.
    """
    total, term = rows.size, 1 + len(past)
    basis[0, :total] = 1 / np.sqrt(size)
    for axis in range(len(past)):
        origin = past[axis, rows[first]]
        for k in range(total):
            basis[1 + axis, k] = past[axis, np.uint64(rows[k])] - origin
    for a in range(1, 1 + near):
        for b in range(a, 1 + near):
            for k in range(total):
                basis[term, k] = basis[a, k] * basis[b, k]
            term += 1
    for a in range(1, term if size >= _PASTS_PER_TERM * term else 1 + len(past)):
        whole = _dot(basis, a, a, first, size)
        for b in range(a):
            _subtract(basis, a, b, _dot(basis, a, b, first, size), total)
        left = _dot(basis, a, a, first, size)
        scale = 1 / np.sqrt(left) if left > _NEGLIGIBLE**2 * whole else 0.0
        for k in range(total):
            basis[a, k] *= scale


@compiled(nogil=True, error_model="numpy", inline="always")
def _wrapped(value: float, period: float) -> float:
    return value - period * np.rint(value / period) if period else value


@compiled(nogil=True, error_model="numpy", inline="always")
def _rough_sine(turns: float) -> float:
    """Two parabolas: good enough to find the middle of points on a circle, and vectorised."""
    turns -= np.rint(turns)
    return 8 * turns * (1 - 2 * abs(turns))


@compiled(nogil=True, error_model="numpy", fastmath=_FAST)
def _misfit(
    basis: np.ndarray,
    terms: int,
    target: np.ndarray,
    period: float,
    rows: np.ndarray,
    first: int,
    size: int,
) -> None:
    """Put what the first `terms` leave of the targets into `basis[-2]`, and the hat matrix's
    diagonal into `basis[-1]`.
    """
    misfit, total = len(basis) - 2, rows.size
    for k in range(total):
        basis[misfit, k], basis[misfit + 1, k] = target[np.uint64(rows[k])], 0.0
    for term in range(terms):
        for k in range(total):
            basis[misfit + 1, k] += basis[term, k] ** 2
    if period:
        sine = cosine = 0.0
        for k in range(first, first + size):
            sine += _rough_sine(basis[misfit, k] / period)
            cosine += _rough_sine(basis[misfit, k] / period + 0.25)
        centre = period * np.arctan2(sine, cosine) / (2 * np.pi)
        for k in range(total):
            basis[misfit, k] -= centre
    for attempt in range(3 if period else 1):
        turned = False
        for k in range(total if period else 0):
            nearest = _wrapped(basis[misfit, k], period)
            turned |= nearest != basis[misfit, k]
            basis[misfit, k] = nearest
        if attempt and not turned:
            break
        for term in range(terms):
            _subtract(basis, misfit, term, _dot(basis, misfit, term, first, size), total)


@compiled(nogil=True, error_model="numpy", inline="always")
def _within_gap(rows: np.ndarray, place: int, first: int, size: int, gap: int) -> tuple[int, int]:
    """The places in the pool whose times lie within `gap` of that at `place`, as a range."""
    low = high = min(max(place, first), first + size)
    while low > first and rows[place] - rows[low - 1] <= gap:
        low -= 1
    while high < first + size and rows[high] - rows[place] <= gap:
        high += 1
    return low, high


@compiled(nogil=True, error_model="numpy", inline="always")
def _hat(basis: np.ndarray, terms: int, i: int, j: int) -> float:
    total = 0.0
    for term in range(terms):
        total += basis[term, np.uint64(i)] * basis[term, np.uint64(j)]
    return total


@compiled(nogil=True, error_model="numpy", inline="always")
def _without(
    basis: np.ndarray, terms: int, place: int, low: int, high: int, corner: np.ndarray
) -> tuple[float, float]:
    """The misfit and leverage at `place`, had the fit not seen the others from `low` to `high`.

    With H the hat matrix of those others, r their misfits and h their column for `place`, the
    misfit grows by h (I - H)^-1 r and the leverage by h (I - H)^-1 h. Where they weigh little, the
    diagonal of H serves.
    """
    misfit, leverage = len(basis) - 2, len(basis) - 1
    error, own, weight, count = basis[misfit, place], basis[leverage, place], 0.0, 0
    for j in range(low, high):
        if j != place:
            shared, left = _hat(basis, terms, place, j), 1 - basis[leverage, j]
            pull = shared / left if left > _NEGLIGIBLE else 0.0
            error, own = error + pull * basis[misfit, j], own + pull * shared
            weight, count = weight + basis[leverage, j], count + 1
    if count > 1 and weight > _LIGHT:
        return _eliminated(basis, terms, place, low, count, corner)
    return error, own


@compiled(nogil=True, error_model="numpy")
def _eliminated(
    basis: np.ndarray, terms: int, place: int, low: int, count: int, corner: np.ndarray
) -> tuple[float, float]:
    """`_without` exactly, by Gaussian elimination of the `count` others from I - H."""
    for a in range(count + 1):
        i = place if a == count else low + a + (low <= place <= low + a)
        corner[count + 1, a], corner[a, a] = basis[-2, i], 1 - basis[-1, i]
        for b in range(a):
            corner[a, b] = -_hat(basis, terms, i, low + b + (low <= place <= low + b))
    for b in range(count):
        inverse = 1 / corner[b, b] if corner[b, b] > _NEGLIGIBLE else 0.0
        for a in range(b + 1, count + 2):
            for c in range(b + 1, min(a, count) + 1):
                corner[a, c] -= corner[a, b] * inverse * corner[c, b]
    return corner[count + 1, count], 1 - corner[count, count]
