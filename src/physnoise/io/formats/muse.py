"""Muse headbands, as muse-lsl and Mind Monitor log them."""

from dataclasses import replace

import numpy as np

from physnoise.errors import InputError
from physnoise.io.columns.layout import find_layout
from physnoise.io.columns.waveforms import column_signals, read_columns
from physnoise.io.contents import Contents
from physnoise.io.events import trigger_events
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.io.timing.samples import place_rows
from physnoise.recording import Event

_RATES = (256.0, 220.0)  # the second is the 2014 model's
_SITES = "^(RAW_)?(TP9|AF7|AF8|TP10)$"


def read(opening: Opening, source: Source) -> Contents:
    path, layout = opening.path, find_layout(opening.path)
    clock, sites = layout.named("^timestamps?$")[0], layout.named(_SITES)
    extra = layout.named("AUX")
    markers, remarks = layout.named("^Marker"), layout.named("^Elements$")
    table = read_columns(layout, clock, *sites, *extra, *markers, text=remarks)
    # Mind Monitor gives each remark a row of its own, which is no sample.
    texts = np.array(table.text[remarks[0]] if remarks else [""] * table.lines.size)
    sampled = (texts == "") | np.isfinite(table.values[sites[0]])
    values = {k: column[sampled] for k, column in table.values.items()}
    table = replace(table, lines=table.lines[sampled], values=values)
    stamps = table.column(clock, "ms" if np.nanmin(values[clock], initial=np.inf) > 1e11 else "s")
    placement = place_rows(path, table.lines.size, stamps)
    if placement.fs < 50:
        raise InputError(
            f"{path}: has {placement.fs:.2g} rows a second, which is no waveform. Record with "
            "Mind Monitor's interval set to 'constant'."
        )
    fs = next((rate for rate in _RATES if abs(placement.fs / rate - 1) < 0.03), placement.fs)
    placement = replace(placement, fs=fs, start=0.0)
    events = [e for k in markers for e in trigger_events(table.numbers(k), placement.times)]
    before = np.maximum(sampled.cumsum() - 1, 0)
    events += [Event(placement.times[before[row]], texts[row]) for row in np.flatnonzero(texts)]
    names = [name.removeprefix("RAW_") for name in layout.names]
    signals = column_signals(table, placement, names, dict.fromkeys([*sites, *extra], "uV"))
    return Contents(signals, events=events)


FORMATS = [
    Format(
        "Muse",
        "its header names timestamps and the sites TP9, AF7, AF8 and TP10",
        lambda opening: opening.find(
            r"^(?=.*\btimestamps?\b)(?!.*\b[CP]z\b)"
            + "".join(rf"(?=.*\b(RAW_)?{site}\b)" for site in ("TP9", "AF7", "AF8", "TP10"))
        ),
        read,
    )
]
