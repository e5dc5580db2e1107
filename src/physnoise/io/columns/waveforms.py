"""Waveforms in the columns of a table, whether a device's or an unknown one."""

from collections.abc import Collection
from functools import partial

import numpy as np

from physnoise.io.columns.layout import Layout
from physnoise.io.columns.table import Table
from physnoise.io.contents import Signal
from physnoise.io.source import MOST_SAMPLES
from physnoise.io.timing.samples import Placement
from physnoise.waveform import Waveform


def read_columns(layout: Layout, *columns: int | None, text: Collection[int] = ()) -> Table:
    return layout.read([k for k in columns if k is not None], MOST_SAMPLES, text)


def column_signals(
    table: Table,
    placement: Placement,
    labels: list[str],
    units: dict[int, str],
    kinds: dict[int, str] | None = None,
) -> list[Signal]:
    """One for each column, so that the sheet can number them. Those in `units` are waveforms."""
    signals = [Signal(label) for label in labels]
    for k, unit in units.items():
        every = _rows_per_sample(table.values[k])
        signals[k] = Signal(
            labels[k],
            placement.fs / every,
            -(-placement.size // every),
            partial(_samples, table, k, placement, every),
            unit,
            (kinds or {}).get(k),
            placement.start,
        )
    return signals


def _samples(table: Table, k: int, placement: Placement, every: int) -> Waveform:
    return placement.spread(table.numbers(k), every)


def _rows_per_sample(values: np.ndarray) -> int:
    """A slower channel leaves its cells empty between samples."""
    filled = np.flatnonzero(~np.isnan(values))
    steps = np.diff(filled)
    return int(steps[0]) if steps.size > 10 and not filled[0] and not np.ptp(steps) else 1
