"""Undo single precision on rounded values. Ties between equal distances decide the estimates."""

import numpy as np

_DIGITS = 6  # of a decimal number, that single precision keeps
_SLACK = 3  # units in the last place: a copy may also have changed its unit
_MOST_STEPS_APART = 12  # between the two closest values


def on_own_lattice(x: np.ndarray) -> np.ndarray:
    """`x` put back on its grid, if it has been through float32 and lay on one; otherwise `x`."""
    with np.errstate(over="ignore"):
        single = x.astype(np.float32)
    if not np.array_equal(single, x) or x.min() == x.max():
        return x
    levels, places = np.unique(x, return_inverse=True)
    largest = np.abs(single).max()
    decimal = np.round(levels, _DIGITS - 1 - int(np.floor(np.log10(largest))))
    if np.array_equal(decimal.astype(np.float32), levels):
        return decimal[places]
    tolerance = _SLACK * float(np.spacing(largest))
    for steps in range(1, _MOST_STEPS_APART + 1):
        snapped = _on_grid(levels, np.diff(levels).min() / steps, tolerance)
        if snapped is not None:
            return snapped[places]
    return x


def _on_grid(levels: np.ndarray, step: float, tolerance: float) -> np.ndarray | None:
    """The sorted `levels` on a grid of about this step, if they all lie on one."""
    if step < 10 * tolerance:
        return None
    gaps = np.diff(levels)
    # The step is refined over ever wider gaps, whose counts a rough one would get wrong.
    for widest in gaps.min() * 4.0 ** np.arange(1, 12):
        close = gaps[gaps <= widest]
        step = close.sum() / np.round(close / step).sum()
    snapped = levels[0] + step * np.append(0, np.cumsum(np.round(gaps / step)))
    misfit = np.abs(snapped - levels).max()
    if misfit > tolerance:
        return None
    return snapped if misfit > 1e-6 * tolerance else levels
