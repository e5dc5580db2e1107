"""Waveforms in the columns of a table."""

import numpy as np

from physnoise.errors import InputError
from physnoise.io.channels import Choice
from physnoise.io.formats.columns import Layout
from physnoise.io.source import MOST_SAMPLES, Source, check_limit
from physnoise.recording import Channel


def read_waveforms(
    layout: Layout, chosen: Choice, clock: int | None, clock_unit: str | None, source: Source
) -> list[Channel]:
    """The rate comes from the time column or the sheet, never a guess. Lost rows become NaN."""
    no_rate = InputError(
        f"{layout.path}: waveforms ({', '.join(name for name, _ in chosen.values())}) with no "
        "sampling rate, or no time column that gives one. Put it in sheet column 'fs'."
    )
    if clock is None and not source.fs:
        raise no_rate
    lines, columns, _ = layout.read([*chosen, *([] if clock is None else [clock])], MOST_SAMPLES)
    fs, start, places = source.fs, 0.0, np.arange(lines.size)
    if clock is not None:
        times = columns.pop()
        steps = np.diff(times)
        steps[steps < -43200] += 86400  # a time of day passed midnight
        if (bad := np.flatnonzero(~(steps >= 0))).size:
            raise InputError(
                f"{layout.path}, line {lines[bad[0] + 1]}: time is missing or goes back"
            )
        step = _usual_step(steps)
        scale = _clock_scale(step, "s" if layout.is_clock(clock) else source.unit or clock_unit, fs)
        if scale and fs and abs(step * scale * fs - 1) > 0.02:
            raise InputError(
                f"{layout.path}: its time column gives {1 / (step * scale):.4g} Hz, but sheet "
                f"column 'fs' says {fs:g}"
            )
        if scale:
            fs = fs or _tidy(1 / (step * scale), steps.size)
            # Stamps that are rounded or arrive in packets jump by several samples without loss.
            lost = steps > max(1.75 * step, 1.5 * np.median(steps[steps > 0]))
            places = np.append(0, np.cumsum(np.where(lost, np.round(steps / step), 1))).astype(int)
            if not layout.is_clock(clock) and 0 <= times[0] * scale < 1e8:
                start = times[0] * scale
    if not fs:
        raise no_rate
    check_limit(layout.path, places[-1], MOST_SAMPLES, "samples")
    channels = []
    for (name, kind), values in zip(chosen.values(), columns, strict=True):
        samples = np.full(places[-1] + 1, np.nan)
        samples[places] = values
        channels.append(Channel(name, kind, fs, samples, "", start))
    return channels


def _usual_step(steps: np.ndarray) -> float:
    ahead = steps[steps > 0]
    return float(steps[steps <= 2.01 * np.median(ahead)].mean()) if ahead.size else 0.0


def _clock_scale(step: float, unit: str | None, fs: float | None) -> float | None:
    """Seconds per unit of the time column, where that is beyond doubt."""
    if not step:
        return None
    if unit in ("s", "ms"):
        return 1.0 if unit == "s" else 0.001
    if fs:
        scales = [s for s in (1.0, 1e-3, 1e-6, 1e-9, 1 / fs) if abs(step * s * fs - 1) < 0.02]
        if scales:
            return scales[0]
    return 1.0 if step < 0.04 else None


def _tidy(fs: float, samples: int) -> float:
    """A whole rate, where rounding of the stamps explains the difference."""
    return float(round(fs)) if abs(fs - round(fs)) < fs / samples else fs
