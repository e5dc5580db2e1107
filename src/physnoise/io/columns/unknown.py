"""A table in no device's layout: does it hold beats, waveforms or ready-made series?"""

import numpy as np

from physnoise.io.channels import normalise
from physnoise.io.columns.beats import read_beat_table
from physnoise.io.columns.layout import Layout, find_layout
from physnoise.io.columns.roles import find_roles, time_unit
from physnoise.io.columns.series import holds_series, read_series
from physnoise.io.columns.waveforms import column_signals, read_columns
from physnoise.io.contents import Contents
from physnoise.io.opening import Opening
from physnoise.io.source import Source
from physnoise.io.timing.samples import place_rows


def read_unknown_table(opening: Opening, source: Source) -> Contents:
    layout = find_layout(opening.path, source)
    roles = find_roles(layout)
    clock = roles.index("time") if "time" in roles else None
    columns = [k for k, role in enumerate(roles) if role not in ("text", "counter") and k != clock]
    told = source.kind or source.column or source.ecg or source.eeg
    if source.kind == "series" or (not told and holds_series(layout, columns)):
        return read_series(layout, columns, clock, source)
    chosen = source.ecg or source.eeg or source.pulse or source.breath
    named = any(kind != "other" for _, kind in normalise([layout.names[k] for k in columns]))
    beats_asked = source.kind in ("intervals", "beats") or source.column
    has_beats = "interval" in roles and not _evenly_timed(layout, clock)
    if chosen or source.kind in ("ecg", "signals") or (named and not (beats_asked or has_beats)):
        counter = roles.index("counter") if "counter" in roles else None
        return _waveforms(layout, columns, clock, counter, source)
    return read_beat_table(layout, roles, source)


def _waveforms(
    layout: Layout, columns: list[int], clock: int | None, counter: int | None, source: Source
) -> Contents:
    table = read_columns(layout, *columns, clock, counter)
    stamps = None
    if clock is not None:
        stamps = table.column(clock, source.unit or time_unit(layout.heading(clock)))
    counts = None if counter is None else table.values[counter]
    placement = place_rows(layout.path, table.lines.size, stamps, counts, from_sheet=source.fs)
    signals = column_signals(table, placement, layout.names, {k: layout.units[k] for k in columns})
    return Contents(signals, notes=["waveforms", *table.notes])


def _evenly_timed(layout: Layout, clock: int | None) -> bool:
    steps = np.diff(layout.sample(clock)) if clock is not None else np.empty(0)
    return not steps.size or bool(np.ptp(steps) <= 0.5 * np.median(steps) < 0.1)
