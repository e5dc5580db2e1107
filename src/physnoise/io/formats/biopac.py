"""BIOPAC AcqKnowledge: graph files, and their exports as text and for MATLAB."""

import re
import struct
from functools import partial
from itertools import islice

import numpy as np

from physnoise.errors import InputError
from physnoise.io.columns.table import read_table
from physnoise.io.columns.waveforms import column_signals
from physnoise.io.contents import Contents, Signal
from physnoise.io.matlab import read_variables, strings
from physnoise.io.opening import Format, Opening
from physnoise.io.source import MOST_SAMPLES, Source
from physnoise.io.text import all_lines, parse_number, read_lines, split_line
from physnoise.io.timing.samples import place_rows
from physnoise.io.units import seconds_in
from physnoise.recording import Event

_INTERVAL = r"^([\d.,eE+-]+)\s*(\w+)/sample$"
_CHANNELS = r"^(\d+) channels?$"


def read_graph(opening: Opening, source: Source) -> Contents:
    from bioread.reader import Reader

    reader = Reader.read(str(opening.path))
    graph = reader.datafile
    if reader.read_errors or graph is None:
        raise InputError(f"{opening.path}: truncated or damaged ({'; '.join(reader.read_errors)})")
    signals = [
        Signal(c.name, c.samples_per_second, c.point_count, partial(getattr, c, "data"), c.units)
        for c in graph.channels
    ]
    events, cuts = [], []
    for marker in graph.event_markers or []:
        # A marker from before the first sample has its index wrapped around.
        time = marker.sample_index / graph.samples_per_second
        if marker.sample_index >= 2**31 or (marker.text == "Segment 1" and not time):
            continue
        if time and (marker.type_code == "apnd" or re.fullmatch(r"Segment \d+", marker.text)):
            cuts.append(time)
        events.append(Event(time, marker.text or marker.type or ""))
    return Contents(signals, events=events, cuts=cuts)


def read_text(opening: Opening, source: Source) -> Contents:
    """The stated interval gives the rate; the time column has only six digits."""
    path, interval, channels = opening.path, opening.find(_INTERVAL), opening.find(_CHANNELS)
    assert interval and channels
    step = (parse_number(interval[1][1]) or 0) * (seconds_in(interval[1][2]) or 0)
    if not step > 0:
        raise InputError(f"{path}, line {interval[0]}: '{interval[1][0]}' is no sample interval")
    count = int(channels[1][1])
    lines = [line for _, line in islice(all_lines(path), channels[0], channels[0] + 2 * count + 3)]
    described = [line.strip(' \t,;"') for line in lines[: 2 * count]]
    first = channels[0] + 2 * count + 1
    below = lines[2 * count :]
    if not below:
        raise InputError(f"{path}: ends within the names of its {count} channels")
    separator = next((mark for mark in "\t;," if mark in below[0]), " ")
    top = [cell for cell in split_line(below[0], separator) if cell]
    timed = len(top) > count
    if any(re.fullmatch(r"CH\d+", cell) for cell in top):
        first += 1
        counts = [cell for cell in split_line([*below, ""][1], separator) if cell]
        if _are_counts(counts, count, timed, opening, first):
            first += 1
    names = ["time"] * timed + described[::2]
    rows = ((number, split_line(line, separator)) for number, line in read_lines(path, first))
    units = dict(enumerate(described[1::2], int(timed)))
    table = read_table(path, rows, names, MOST_SAMPLES, units)
    placement = place_rows(path, table.lines.size, stated=round(1 / step, 9))
    return Contents(column_signals(table, placement, names, units))


def _are_counts(cells: list[str], channels: int, timed: bool, opening: Opening, line: int) -> bool:
    """Whether the first row says how many samples each channel has."""
    if len(cells) != channels or not all(re.fullmatch(r"\d+( samples)?", cell) for cell in cells):
        return False
    if timed or "samples" in cells[0]:
        return True
    # Without a time column only the values tell, and a cut file has fewer rows than promised.
    rows = sum(1 for _ in read_lines(opening.path, line + 1))
    return max(map(int, cells)) >= max(rows - 1, 2)


def read_matlab(opening: Opening, source: Source) -> Contents:
    variables = read_variables(opening.path)
    labels = strings(variables["labels"])
    units = strings(variables.get("units", ""))
    unit = seconds_in("".join(strings(variables.get("isi_units", "ms"))))
    if not unit:
        raise InputError(f"{opening.path}: 'isi_units' is no unit of time")
    fs = round(1 / (float(variables["isi"]) * unit), 9)
    data = np.asarray(variables["data"]).reshape(-1, len(labels))
    units += [""] * len(labels)
    return Contents([Signal.of(label, fs, data[:, k], units[k]) for k, label in enumerate(labels)])


def _is_graph(opening: Opening) -> bool:
    """There is no signature, only two empty bytes and a version."""
    head = opening.head.ljust(6)
    versioned = any(30 <= struct.unpack_from(f"{order}i", head, 2)[0] < 200 for order in "<>")
    unsigned = head.startswith(b"\0\0") and versioned and not opening.is_matlab
    return not opening.is_text and (opening.suffix == ".acq" or unsigned)


FORMATS = [
    Format("BIOPAC graph", "it is named .acq, or starts with their version", _is_graph, read_graph),
    Format(
        "BIOPAC text",
        "its header gives the time per sample and the number of channels",
        lambda opening: opening.find(_INTERVAL) and opening.find(_CHANNELS),
        read_text,
    ),
    Format(
        "BIOPAC MATLAB",
        "it has the variables data, labels and isi",
        lambda opening: {"data", "labels", "isi"} <= opening.variables,
        read_matlab,
    ),
]
