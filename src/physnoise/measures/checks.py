"""Argument checks that the estimators share."""

from datetime import timedelta

import numpy as np
from numpy.typing import ArrayLike


def finite_series(x: ArrayLike, minimum: int, name: str = "x") -> np.ndarray:
    """`x` as a contiguous float vector, or a ValueError that says what is wrong with it.

    Durations become seconds.
    """
    if np.ma.is_masked(x):
        raise ValueError(f"{name} has masked values; split the series at them")
    if np.iscomplexobj(x):
        raise ValueError(f"{name} must be real, not complex")
    try:
        series = np.asarray(_without_time_types(x), dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}") from None
    if series.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {series.shape}")
    if series.size < minimum:
        raise ValueError(f"{name} is too short: {series.size} samples, at least {minimum} needed")
    bad = np.flatnonzero(~np.isfinite(series))
    if bad.size:
        kind = "NaN" if np.isnan(series[bad[0]]) else "an infinite value"
        raise ValueError(f"{name} has {kind} at index {bad[0]} ({bad.size} non-finite in all)")
    return np.ascontiguousarray(series)


def _without_time_types(x: ArrayLike) -> np.ndarray:
    """numpy would turn these into counts of whatever unit they are stored in."""
    values = np.asarray(x)
    if values.dtype.kind == "O":
        kinds = set(map(type, values.flat))
        if kinds and all(issubclass(kind, timedelta) for kind in kinds):
            return values / timedelta(seconds=1)
        if any(issubclass(kind, np.timedelta64 | np.datetime64) for kind in kinds):
            raise TypeError("give times as seconds, or as one array of timedeltas")
    if values.dtype.kind == "M":
        raise TypeError("these are dates; subtract the first from them")
    if values.dtype.kind != "m":
        return values
    if np.datetime_data(values.dtype)[0] in ("generic", "Y", "M"):
        raise TypeError(f"{values.dtype} has no length in seconds")
    return values / np.timedelta64(1, "s")


def positive_integer(value: object, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 1:
        raise ValueError(f"{name} must be a positive integer, not {value!r}")
    return int(value)


def positive_number(value: object, name: str) -> float:
    if isinstance(value, np.timedelta64):  # numpy counts it among the integers
        raise ValueError(f"{name} must be a number of seconds, not {value!r}")
    if not isinstance(value, int | float | np.integer | np.floating) or not 0 < value < np.inf:
        raise ValueError(f"{name} must be a positive number, not {value!r}")
    return float(value)


def is_constant(x: np.ndarray) -> bool:
    """Whether `x` varies by no more than floating-point rounding."""
    return bool(constant_rows(np.ravel(x)))


def constant_rows(x: np.ndarray) -> np.ndarray:
    """`is_constant` along the last axis."""
    return np.ptp(x, axis=-1) <= 1e-12 * np.abs(x).max(axis=-1)
