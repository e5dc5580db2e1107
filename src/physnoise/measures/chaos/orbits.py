"""The growth of a tangent vector along the orbits of a fitted model."""

import numpy as np

from physnoise.measures.chaos.models import Fit
from physnoise.measures.compiled import compiled

STARTS, _SETTLE, _STEPS = 12, 100, 300
_FLOOR = -10.0  # nats a step; superstable orbits would give minus infinity


def exponent(fit: Fit, weights: np.ndarray, starts: np.ndarray | None = None) -> float:
    """In nats a step: of free orbits from those of the fit's states, or else along all of them."""
    basis = fit.basis
    if basis.is_linear:
        roots = np.roots(np.append(1, -weights[1:]))
        return float(np.log(np.abs(roots).max(initial=np.exp(_FLOOR))))
    model = basis.powers, basis.centres, basis.precisions, weights
    states = (fit.states if starts is None else fit.states[starts])[:, : basis.lags]
    low, high, free = fit.targets.min(), fit.targets.max(), starts is not None
    return _growth(model, np.ascontiguousarray(states), low, high, basis.period, free)


@compiled(nogil=True)
def _growth(
    model: tuple[np.ndarray, ...],
    states: np.ndarray,
    low: float,
    high: float,
    period: float,
    free: bool,
) -> float:
    lags = states.shape[1]
    state, gradient = np.empty(lags), np.empty(lags)
    total, counted, started = 0.0, 0, 0
    for _ in range(STARTS if free else 1):
        tangent, astray = np.full(lags, 1 / np.sqrt(lags)), True
        for step in range(_SETTLE + _STEPS if free else len(states)):
            if astray or not free:
                state[:] = states[started % len(states)]
                started += 1
            value = value_at(model, state, gradient)
            if period:
                value = low + (value - low) % period
            # The data say nothing about F out there, so the orbit goes on from an observed state.
            astray = not low - 0.02 * (high - low) <= value <= high + 0.02 * (high - low)
            pushed = 0.0
            for k in range(lags):
                pushed += gradient[k] * tangent[k]
            size = pushed**2
            for k in range(lags - 1, 0, -1):
                state[k], tangent[k] = state[k - 1], tangent[k - 1]
                size += tangent[k] ** 2
            state[0], tangent[0], size = value, pushed, np.sqrt(size)
            for k in range(lags):
                tangent[k] = tangent[k] / size if size > 0 else 1 / np.sqrt(lags)
            if step >= _SETTLE or not free:
                total += np.log(max(size, np.exp(_FLOOR)))
                counted += 1
    return total / counted


@compiled(nogil=True)
def value_at(model: tuple[np.ndarray, ...], state: np.ndarray, gradient: np.ndarray) -> float:
    """F at `state`. Its gradient is written to `gradient`."""
    powers, centres, precisions, weights = model
    value, lags = 0.0, state.size
    gradient[:] = 0.0
    for term in range(len(powers)):
        product = weights[term]
        for k in range(lags):
            for _ in range(powers[term, k]):
                product *= state[k] or 1e-30
        value += product
        for k in range(lags):
            gradient[k] += product * powers[term, k] / (state[k] or 1e-30)
    for bump in range(len(centres)):
        distance = 0.0
        for k in range(lags):
            distance += precisions[bump, k] * (state[k] - centres[bump, k]) ** 2
        if distance < 30:
            height = weights[len(powers) + bump] * np.exp(-distance)
            value += height
            for k in range(lags):
                gradient[k] -= 2 * height * precisions[bump, k] * (state[k] - centres[bump, k])
    return value
