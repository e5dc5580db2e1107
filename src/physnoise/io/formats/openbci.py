"""The text files of OpenBCI's GUI. A channel may be EEG, ECG or EMG, and only older files say."""

from dataclasses import replace

from physnoise.errors import InputError
from physnoise.io.columns.layout import find_layout
from physnoise.io.columns.waveforms import column_signals, read_columns
from physnoise.io.contents import Contents
from physnoise.io.events import trigger_events
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.io.text import parse_number
from physnoise.io.timing.samples import place_rows

_TITLE = "^%OpenBCI Raw (E[EX]G) Data"


def read(opening: Opening, source: Source) -> Contents:
    path, layout = opening.path, find_layout(opening.path)
    rate = opening.find(r"^%Sample Rate = (\d+([.,]\d+)?)")
    stated = parse_number(rate[1][1]) if rate else None
    count = opening.find(r"^%Number of channels = (\d+)")
    channels = layout.named("^EXG") or list(range(1, int(count[1][1]) + 1) if count else [])
    if not channels:
        raise InputError(f"{path}: the header gives neither the channels' names nor their number")
    if not any(parse_number(cell) for cell in layout.preview[0]):  # one version starts with zeros
        layout = find_layout(path, first=layout.first_line + 1)
    names = [
        name or (f"EXG Channel {k - 1}" if k in channels else "")
        for k, name in enumerate(layout.names)
    ]
    dated = [k for k in range(len(names)) if k not in channels and (layout.sample(k) > 1e9).any()]
    clock = next(iter(dated), None)
    markers = layout.named("^Marker")
    table = read_columns(layout, 0, clock, *channels, *markers)
    stamps = None if clock is None else table.column(clock)
    placement = place_rows(
        path, table.lines.size, stamps, table.numbers(0), stated=stated, from_sheet=source.fs
    )
    placement = replace(placement, start=0.0)
    title = opening.find(_TITLE)
    all_eeg = title is not None and title[1][1].upper() == "EEG"
    kinds = dict.fromkeys(channels, "eeg") if all_eeg else {}
    return Contents(
        column_signals(table, placement, names, dict.fromkeys(channels, "uV"), kinds),
        events=[e for k in markers for e in trigger_events(table.numbers(k), placement.times)],
    )


FORMATS = [Format("OpenBCI", "its first line says so", lambda opening: opening.find(_TITLE), read)]
