"""Whether numbers of the right size really are heartbeat intervals.

A heart's next change is hard to foretell from its last, unless breathing swings it to and fro. A
sampled wave glides, or repeats a spike. The thresholds were set on half of the real cohorts;
docs/own-data.md has the figures for the other half.
"""

import numpy as np

from physnoise.errors import InputError
from physnoise.io.columns.roles import role_by_name, says_nothing
from physnoise.io.timing.numbers import Column

_FEWEST = 40  # values, for their course to say anything
_MOST = 20_000


def require_evidence(column: Column, name: str) -> None:
    """Raise an InputError unless the header, or else the values, speak for heartbeats."""
    values = column.values[np.isfinite(column.values)][:_MOST]
    if values.size < _FEWEST:
        return
    settle = "put 'intervals' in sheet column 'kind' if that is what they are."
    said = role_by_name(name) == "interval"
    if not said and looks_sampled(values):
        raise InputError(
            f"{column.path}: looks like a waveform, not like heartbeats. Put 'ecg' in sheet column "
            f"'kind', or 1 in 'pulse', and the sampling rate in 'fs'; or {settle}"
        )
    if _held(values):
        raise InputError(
            f"{column.path}: its values are repeated over several rows, as if held or resampled. "
            f"Export one row for each beat, or {settle}"
        )
    if not (said or says_nothing(name)) and _like_reaction_times(values):
        raise InputError(
            f"{column.path}: column '{name}' is as irregular as reaction times or fibrillation, "
            f"and its name does not tell which. Rename it RR, or {settle}"
        )


def looks_sampled(values: np.ndarray) -> bool:
    steps = np.diff(values)
    if np.mean(values <= 0) > 0.05:
        return True
    if steps.size < _FEWEST or not np.ptp(steps):
        return False
    echo = _autocorrelation(steps)
    glide, swing = echo[1:4].mean(), echo[1:11].min()
    repeats = echo[12 : steps.size // 3].max(initial=0)
    scaled = (steps - steps.mean()) / steps.std()
    skew, kurtosis = abs(np.mean(scaled**3)), np.mean(scaled**4)
    spread = np.subtract(*np.percentile(values, [90, 10]))
    usual_step = np.percentile(np.abs(steps), 75)

    glides = (glide > 0.68 and swing > -0.8) or (glide > 0.42 and swing > -0.5)
    spikes = echo[1] > 0.3 and kurtosis > 6 and steps.size >= 200
    pulses = echo[1] > 0.5 and (skew > 1.2 or _has_overtones(values, echo)) and steps.size >= 200
    creeps = usual_step < 0.002 * np.median(values) and spread > 40 * np.mean(np.abs(steps))
    interpolated = np.diff(steps, 3).std() < 0.75 * steps.std() and repeats < 0.6
    return bool(glides or spikes or pulses or creeps or interpolated)


def _has_overtones(values: np.ndarray, echo_of_steps: np.ndarray) -> bool:
    """A cycle too long for a breath, with a quicker swing inside it: a pulse and its notch."""
    echo = _autocorrelation(values)[:60]
    later = np.where(np.minimum.accumulate(echo) < 0, echo, -1)
    period = int(np.argmax(later >= 0.8 * later.max()))
    swing = 1 + int(np.argmin(echo_of_steps[1:11]))
    return bool(period >= 14 and later.max() > 0.4 and swing < period / 3)


def _autocorrelation(x: np.ndarray) -> np.ndarray:
    power = np.abs(np.fft.rfft(x - x.mean(), 2 * x.size)) ** 2
    products = np.fft.irfft(power)[: x.size]
    return products / products[0]


def _held(values: np.ndarray) -> bool:
    """Repeats far outnumber the smallest changes. A pacemaker's always return to one value."""
    distinct, counts = np.unique(values, return_counts=True)
    if distinct.size < 12 or counts.max() > 0.2 * values.size:
        return False
    steps, grid = np.abs(np.diff(values)), np.percentile(np.diff(distinct), 25)
    same = np.mean(steps == 0)
    return bool(same > 0.15 and same > 3 * np.mean((steps > 0) & (steps < 1.5 * grid)))


def _like_reaction_times(values: np.ndarray) -> bool:
    return bool(np.median(np.abs(np.diff(values))) > 0.1 * np.median(values))
