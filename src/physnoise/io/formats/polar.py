"""Polar: `.hrm` files, and the ECG and optical intervals of Polar Sensor Logger."""

import re
from dataclasses import replace
from itertools import dropwhile, islice, takewhile

from physnoise.errors import InputError
from physnoise.io.columns.layout import find_layout
from physnoise.io.columns.table import read_table
from physnoise.io.columns.waveforms import column_signals, read_columns
from physnoise.io.contents import Contents
from physnoise.io.opening import Format, Opening
from physnoise.io.source import MOST_BEATS, Source
from physnoise.io.text import read_lines
from physnoise.io.timing.beats import from_intervals
from physnoise.io.timing.samples import place_rows

_SENSOR_CLOCK = r"sensor timestamp \[ns\]"


def read_hrm(opening: Opening, source: Source) -> Contents:
    path = opening.path
    if not any(re.match(r'[\s"]*interval\s*=\s*238\b', line, re.I) for _, line in read_lines(path)):
        raise InputError(f"{path}: holds heart rate, not intervals (Interval is not 238)")
    section = dropwhile(lambda line: "[hrdata]" not in line[1].lower(), read_lines(path))
    lines = takewhile(lambda line: "[" not in line[1], islice(section, 1, None))
    rows = ((number, [line.split("\t")[0].strip(' ",;')]) for number, line in lines)
    table = read_table(path, rows, ["HRData"], MOST_BEATS, [0])
    return Contents(beats=from_intervals(table.column(0, "ms"), source)[0])


def read_ecg(opening: Opening, source: Source) -> Contents:
    """No rate is stated. Of its clocks, the sensor's is the one without delays."""
    layout = find_layout(opening.path)
    clock, leads = layout.named(_SENSOR_CLOCK)[0], layout.named("^ecg")
    table = read_columns(layout, clock, *leads)
    stamps = table.column(clock, "ns")
    placement = replace(place_rows(opening.path, table.lines.size, stamps), start=0.0)
    units = {k: layout.units[k] for k in leads}
    return Contents(column_signals(table, placement, layout.names, units))


def read_ppi(opening: Opening, source: Source) -> Contents:
    """Polar says to discard an interval that is blocked, or taken without skin contact."""
    layout = find_layout(opening.path)
    k, blocker = layout.named("PP.interval")[0], layout.named("blocker")[0]
    clock, contacts = layout.named("timestamp")[:1], layout.named("contact")
    table = layout.read([k, blocker, *clock, *contacts], MOST_BEATS)
    valid = table.numbers(blocker) == 0
    if contacts:
        # The second column says whether the sensor can tell contact at all.
        cannot_tell = table.numbers(contacts[1]) == 0 if contacts[1:] else False
        valid &= (table.numbers(contacts[0]) != 0) | cannot_tell
    if valid.sum() < 2:
        raise InputError(f"{opening.path}: the sensor marks its intervals as invalid")
    stamps = table.column(clock[0]) if clock and layout.is_clock(clock[0]) else None
    beats, _ = from_intervals(table.column(k, "ms"), source, stamps, "arrival", valid=valid)
    notes = [] if valid.all() else [f"{(~valid).sum()} intervals marked invalid are gaps"]
    return Contents(beats=replace(beats, from_pulse=True), notes=notes)


FORMATS = [
    Format(
        "Polar .hrm",
        "it has a section [Params]",
        lambda opening: opening.find(r"^\[Params\]"),
        read_hrm,
    ),
    Format(
        "Polar ECG",
        "its header names the sensor's timestamp and an ECG",
        lambda opening: opening.find(rf"^(?=.*{_SENSOR_CLOCK})(?=.*\becg \[)"),
        read_ecg,
    ),
    Format(
        "Polar PPI",
        "its header names PP-interval and blocker",
        lambda opening: opening.find("^(?=.*PP.interval)(?=.*blocker)"),
        read_ppi,
    ),
]
