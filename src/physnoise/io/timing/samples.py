"""The rate of a waveform, and where each of its rows belongs.

A stated rate outranks the stamps, which are often times of arrival. Samples are lost only where a
counter skips, or where the clock stays ahead for good.
"""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.timing.numbers import Column
from physnoise.io.units import seconds_in
from physnoise.waveform import Waveform

_FOR_GOOD = 5.0  # seconds in which a late packet's successors would have caught up
_LONGEST_PAUSE = 300 * 86400.0  # beyond it, the clock was set
_UNIX_TIME = (1e8, 1e10)  # seconds


@dataclass(frozen=True)
class Placement:
    fs: float
    places: np.ndarray  # of each row, in samples from the first
    start: float = 0.0  # the first stamp, if the clock counts from the recording's start

    @property
    def size(self) -> int:
        return int(self.places[-1]) + 1

    @property
    def times(self) -> np.ndarray:
        return self.places / self.fs

    def spread(self, values: np.ndarray, every: int = 1) -> Waveform:
        """With NaN for the lost rows. A slower channel has a sample at `every` so many places."""
        if every == 1:
            return Waveform.at(self.places, values, self.size)
        own = self.places % every == 0
        return Waveform.at(self.places[own] // every, values[own], -(-self.size // every))


def place_rows(
    path: Path,
    rows: int,
    stamps: Column | None = None,
    counter: np.ndarray | None = None,
    *,
    stated: float | None = None,
    from_sheet: float | None = None,
) -> Placement:
    """A clock that contradicts the sheet is an error; one that contradicts the file is ignored."""
    fs = stated or from_sheet
    counted, turn = _counted(counter, rows)
    step = scale = 0.0
    if stamps is not None and rows > 1:
        steps = stamps.steps_of_a_clock()
        step = _usual_step(steps / np.diff(counted))
        scale = _seconds_per_unit(stamps, step, fs)
    if stamps is None or not scale:
        if not fs:
            raise InputError(
                f"{path}: waveforms with no sampling rate, or no time column that gives one. "
                "Put it in sheet column 'fs'."
            )
        return Placement(fs, counted)
    steps = steps * scale
    if (back := np.flatnonzero(steps < -max(1.0, 3 * step * scale))).size:
        if stated:
            return Placement(stated, counted)
        raise stamps.error(back[0] + 1, f"the clock goes back by {-steps[back[0]]:g} s")
    elapsed = np.append(0, steps.cumsum())
    pauses, step, jitter = _pauses(elapsed, counted, step * scale, turn)
    lost = np.round(pauses / step / turn) * turn
    if pauses.max() > _LONGEST_PAUSE:
        raise stamps.error(
            int(pauses.argmax()),
            f"the clock jumps by {pauses.max() / 86400:,.0f} days. It was set, or two recordings "
            "were joined: split the file there, or drop the time column and fill sheet column "
            "'fs'.",
        )
    doubt = (step + jitter) / (step * counted[-1])  # of the rate, as a share
    if fs and abs(step * fs - 1) > 0.02 + doubt:
        if stated:
            return Placement(stated, counted)
        raise InputError(
            f"{path}: its time column gives {1 / step:.4g} Hz, but sheet column 'fs' says {fs:g}"
        )
    first = stamps.values[0] * scale
    start = first if stamps.unit != "clock" and 0 <= first < _UNIX_TIME[0] else 0.0
    whole = round(1 / step)
    measured = float(whole) if abs(whole * step - 1) < doubt else 1 / step
    return Placement(fs or measured, counted + lost.cumsum().astype(int), start)


def _counted(counter: np.ndarray | None, rows: int) -> tuple[np.ndarray, int]:
    """Each row's place by the counter, and the samples in one turn of it (1 if it has none)."""
    if counter is None or rows < 2 or not np.isfinite(counter).all():
        return np.arange(rows), 1
    steps = np.diff(counter)
    usual = np.median(steps)
    if usual < 1 or np.mean(steps == usual) < 0.7:
        return np.arange(rows), 1
    turn = np.ptp(counter) + usual
    advance = np.maximum(np.round(steps % turn / usual), 1)
    wraps = (steps < 0).any()
    return np.append(0, advance.cumsum()).astype(int), round(turn / usual) if wraps else 1


def _usual_step(steps: np.ndarray) -> float:
    median = np.median(steps)
    usual = np.abs(steps - median) <= 0.25 * median
    if median > 0 and usual.mean() > 0.7 and steps.min() >= 0.75 * median:
        return float(steps[usual].mean())
    # Bunched or rounded stamps keep the pace only over many rows.
    lag, elapsed = max(min(200, steps.size // 4), 1), np.append(0, steps.cumsum())
    return float(np.median(elapsed[lag:] - elapsed[:-lag]) / lag or steps.mean())


def _seconds_per_unit(stamps: Column, step: float, fs: float | None) -> float:
    """Of the time column, or 0 where that is in doubt."""
    if step < 0:
        raise stamps.error(1, "the clock goes back; the rows must be in the order of time")
    if not step:
        return 0.0
    if stated := 1.0 if stamps.unit == "clock" else seconds_in(stamps.unit or ""):
        return stated
    scales = (1.0, 1e-3, 1e-6, 1e-9)
    fitting = [s for s in (*scales, 60.0, 1 / fs) if abs(step * s * fs - 1) < 0.05] if fs else []
    dated = [s for s in scales if 1e9 < stamps.values[0] * s < 3e9 and step * s < 1.5]
    return [*fitting, *dated, 1.0 if step < 0.04 else 0.0][0]


def _pauses(
    elapsed: np.ndarray, places: np.ndarray, step: float, turn: int
) -> tuple[np.ndarray, float, float]:
    """The seconds lost before each row, the time between samples, and how late a stamp can be."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    for _ in range(3):  # the step and the pauses refine each other
        width = min(max(round(_FOR_GOOD / step), 100), elapsed.size)
        delay = elapsed - places * step
        lasting = minimum_filter1d(delay, width, mode="nearest", origin=-(width // 2))
        late = maximum_filter1d(delay - lasting, 2 * width)
        rise = np.diff(lasting, prepend=lasting[0])
        is_pause = rise > max(0.75, turn / 2) * step + 1.5 * late
        # Stamps rounded to about one sample skip a tick at regular intervals.
        apart = np.diff(np.flatnonzero(is_pause))
        if apart.size > 10 and np.ptp(apart) <= 1 and rise.max() < 1.5 * step:
            is_pause[:] = False
        piece = is_pause.cumsum()
        x, y = (v - (np.bincount(piece, v) / np.bincount(piece))[piece] for v in (places, elapsed))
        step = float(x @ y / (x @ x)) if x @ y > 0 else step
    pauses, edges = np.zeros(elapsed.size), [0, *np.flatnonzero(is_pause)]
    for before, at in pairwise(edges):
        pauses[at] = lasting[at] - delay[max(before, at - width) : at].min()
    return pauses, step, float(np.median(late))
