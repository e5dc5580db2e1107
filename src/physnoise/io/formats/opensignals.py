"""OpenSignals text, from BITalino and biosignalsplux. Values are the converter's counts."""

import json
import re
from typing import Any

from physnoise.errors import InputError
from physnoise.io.channels import normalise
from physnoise.io.columns.layout import find_layout
from physnoise.io.columns.waveforms import column_signals, read_columns
from physnoise.io.contents import Contents
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.io.timing.samples import place_rows

_BELTS = ("PZT", "RIP")  # breathing sensors whose names do not say so


def read(opening: Opening, source: Source) -> Contents:
    path, devices, layout = opening.path, _devices(opening), find_layout(opening.path)
    rates = {float(device["sampling rate"]) for device in devices}
    if len(rates) > 1:
        raise InputError(f"{path}: its devices have different rates; save one file for each")
    names, kinds = list[str](), {}
    width = max(k + 1 for k in range(len(layout.names)) if layout.cells(k))
    for device in devices:
        sensors = device["sensor"]
        labels = device.get("label") or sensors
        columns = device.get("column") or [
            "nSeq",
            *["digital"] * (width - len(labels) - 1),
            *labels,
        ]
        # The analogue channels come last, in the order of their sensors.
        for k, sensor in enumerate(sensors, len(names) + len(columns) - len(sensors)):
            kinds[k] = "breath" if sensor.startswith(_BELTS) else normalise([sensor])[0][1]
        names += columns
    if len(names) != width:
        raise InputError(
            f"{path}: the header lists {len(names)} columns, but the rows have {width}"
        )
    table = read_columns(layout, 0, *kinds)
    counter = table.numbers(0) if names[0] == "nSeq" else None
    placement = place_rows(path, table.lines.size, counter=counter, stated=rates.pop())
    # A channel that the user has named, such as ECG, needs no sensor.
    told = {k: kind for k, kind in kinds.items() if kind != "other"}
    return Contents(column_signals(table, placement, names, dict.fromkeys(kinds, ""), told))


def _devices(opening: Opening) -> list[dict[str, Any]]:
    found = opening.find(r"\{.*\}")
    text = found[1][0] if found else ""
    if text.startswith('{""'):  # a spreadsheet has quoted it
        text = re.sub(r'""|"', lambda quotes: quotes[0][1:], text)
    try:
        devices = list(json.loads(text).values())
    except ValueError as error:
        raise InputError(
            f"{opening.path}, line 2: the header is not valid JSON ({error})"
        ) from None
    return sorted(devices, key=lambda device: device.get("position", 0))


FORMATS = [
    Format(
        "OpenSignals",
        "its first line says so",
        lambda opening: opening.find("^# OpenSignals Text File"),
        read,
    )
]
