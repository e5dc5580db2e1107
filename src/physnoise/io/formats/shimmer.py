"""Shimmer's Consensys export: a line of names, a line of units, and no stated rate."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import islice

from physnoise.io.channels import normalise
from physnoise.io.columns.layout import find_layout
from physnoise.io.columns.waveforms import column_signals, read_columns
from physnoise.io.contents import Contents
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.io.text import read_lines, split_line
from physnoise.io.timing.samples import place_rows

_CLOCK = r"Timestamp(Sync)?_(Formatted)?Unix_CAL"


def read(opening: Opening, source: Source) -> Contents:
    header = opening.find(_CLOCK)
    assert header
    layout = find_layout(opening.path, first=header[0])
    lines = [
        split_line(line, layout.separator)
        for _, line in islice(read_lines(opening.path, header[0]), 2)
    ]
    names = (lines[0] + [""] * len(layout.names))[: len(layout.names)]
    has_units = layout.first_line > header[0] + 1
    units = (lines[1] if has_units else []) + [""] * len(names)
    layout = replace(layout, names=names)
    clock = layout.named(_CLOCK)[0]
    # The device's name comes first, and may itself hold the word ECG.
    device = re.split(_CLOCK, names[clock], flags=re.I)[0]
    sensors = {k: name.removeprefix(device) for k, name in enumerate(names) if name and k != clock}
    kinds = {k: _kind(sensor, sensors.values()) for k, sensor in sensors.items()}
    table = read_columns(layout, clock, *(k for k in sensors if not layout.is_clock(k)))
    placement = place_rows(opening.path, table.lines.size, table.column(clock, "ms"))
    waveforms = {k: units[k] for k in sensors if k in table.values}
    return Contents(column_signals(table, replace(placement, start=0.0), names, waveforms, kinds))


def _kind(sensor: str, others: Collection[str]) -> str:
    has_a_calibrated_twin = "_UNCAL" in sensor and sensor.replace("_UNCAL", "_CAL") in others
    return "other" if has_a_calibrated_twin else normalise([sensor])[0][1]


FORMATS = [
    Format(
        "Shimmer",
        "its header names a calibrated Unix timestamp",
        lambda opening: opening.find(_CLOCK),
        read,
    )
]
