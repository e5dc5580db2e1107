"""ADInstruments LabChart: its exports as text and for MATLAB. Blocks are joined, with a cut."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.columns.table import read_table
from physnoise.io.columns.waveforms import column_signals
from physnoise.io.contents import Contents, Signal
from physnoise.io.matlab import read_variables, strings
from physnoise.io.opening import Format, Opening
from physnoise.io.source import MOST_SAMPLES, Source
from physnoise.io.text import Row, parse_number, read_lines, split_line
from physnoise.io.timing.samples import place_rows
from physnoise.io.units import seconds_in
from physnoise.recording import Event

_INTERVAL = r'^Interval="?([\t;, ])\s*"?([\d.,eE+-]+) ?(\w+)'
_KEY = re.compile(r'[ "]*(\w+)=')
_COMMENT = re.compile(r"#(?:\*|\d+) ")


def read_text(opening: Opening, source: Source) -> Contents:
    path, interval = opening.path, opening.find(_INTERVAL)
    assert interval
    line, (separator, step, unit) = interval[0], interval[1].groups()
    seconds = (parse_number(step.rstrip(",")) or 0) * (seconds_in(unit) or 0)
    if not seconds > 0:
        raise InputError(f"{path}, line {line}: '{step} {unit}' is no sample interval")
    fs = round(1 / seconds, 9)
    header: dict[str, list[str]] = {}
    for _, text in read_lines(path, line):
        if not (key := _KEY.match(text)):
            break
        header[key[1]] = split_line(text, separator)[1:]
    titles = _trimmed(header["ChannelTitle"])
    # Times, and perhaps dates, stand before the channels without a title.
    lead = max(len(_trimmed(_without_comments(split_line(text, separator))[0])) - len(titles), 0)
    names = ["time"] * lead + titles
    units = dict(enumerate(_units(header, len(titles)), lead))
    events, cuts = list[Event](), list[float]()

    def rows() -> Iterator[Row]:
        count = 0
        for number, text in read_lines(path, line):
            cells = split_line(text, separator)
            if key := _KEY.match(text):
                _check_block(path, number, key[1], cells[1:], header)
                cuts.extend([count / fs] if key[1] == "Interval" and count else [])
                continue
            if "#" in text:
                cells, comments = _without_comments(cells)
                events.extend(Event(count / fs, comment) for comment in comments)
            count += 1
            yield number, cells

    table = read_table(path, rows(), names, MOST_SAMPLES, units)
    signals = column_signals(table, place_rows(path, table.lines.size, stated=fs), names, units)
    return Contents(signals, events=events, cuts=cuts)


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((k + 1 for k, cell in enumerate(cells) if cell), default=0)]


def _without_comments(cells: list[str]) -> tuple[list[str], list[str]]:
    first = next((k for k, cell in enumerate(cells) if _COMMENT.match(cell + " ")), len(cells))
    return cells[:first], _COMMENT.split(" ".join(cells[first:]) + " ")[1:]


def _units(header: dict[str, list[str]], count: int) -> list[str]:
    """A converted channel names its unit; the others have that of their range."""
    ranges = [cell.partition(" ")[2] for cell in header.get("Range", [])] + [""] * count
    named = header.get("UnitName", []) + ["*"] * count
    return [ranges[k] if named[k] == "*" else named[k] for k in range(count)]


def _check_block(
    path: Path, line: int, key: str, cells: list[str], first: dict[str, list[str]]
) -> None:
    count = len(first["ChannelTitle"])
    other_unit = key in ("Range", "UnitName") and _units(first | {key: cells}, count) != _units(
        first, count
    )
    if other_unit or (key in ("Interval", "ChannelTitle") and cells != first[key]):
        raise InputError(
            f"{path}, line {line}: this block has another {key} than the first. Export the blocks "
            "as separate files."
        )


def read_matlab(opening: Opening, source: Source) -> Contents:
    variables = read_variables(opening.path)
    titles, unit_names = strings(variables["titles"]), strings(variables.get("unittext", ""))

    def by_block(name: str, default: float) -> np.ndarray:
        shape = np.shape(variables["datastart"])
        values = np.asarray(variables.get(name, np.full(shape, default)), float)
        return values.reshape(len(titles), -1)

    firsts, lasts, rates = (
        by_block("datastart", -1),
        by_block("dataend", -1),
        by_block("samplerate", 0),
    )
    offsets, scales = by_block("scaleoffset", 0), by_block("scaleunits", 1)
    filled = firsts > 0
    seconds = np.where(filled, (lasts - firsts + 1) / np.where(filled, rates, 1), 0).max(axis=0)
    starts, data, signals = np.append(0, seconds.cumsum()), np.ravel(variables["data"]), []
    if lasts.max() > data.size:
        raise InputError(
            f"{opening.path}: 'dataend' points beyond the {data.size} values of 'data'"
        )
    for k, title in enumerate(titles):
        blocks = np.flatnonzero(filled[k])
        settings = {(rates[k, b], int(by_block("unittextmap", 0)[k, b])) for b in blocks}
        if len(settings) > 1:
            raise InputError(f"{opening.path}: {title} changes its rate or unit between blocks")
        if not settings:
            signals.append(Signal(title))
            continue
        fs, unit = settings.pop()
        samples = np.full(round(starts[-1] * fs), np.nan)
        for b in blocks:
            part = (data[int(firsts[k, b]) - 1 : int(lasts[k, b])] + offsets[k, b]) * scales[k, b]
            place = samples[round(starts[b] * fs) :][: part.size]
            place[:] = part[: place.size]
        signals.append(Signal.of(title, fs, samples, unit_names[unit - 1] if unit > 0 else ""))
    texts, ticks = strings(variables.get("comtext", "")), np.ravel(variables.get("tickrate", 1))
    events = [
        Event(starts[int(block) - 1] + tick / ticks[int(block) - 1], texts[int(text) - 1])
        for _, block, tick, _, text in np.reshape(variables.get("com", []), (-1, 5))
    ]
    return Contents(signals, events=events, cuts=sorted(set(starts) - {0, starts[-1]}))


FORMATS = [
    Format(
        "LabChart text",
        "its header has Interval= and ChannelTitle=",
        lambda opening: opening.find(_INTERVAL) and opening.find("^ChannelTitle="),
        read_text,
    ),
    Format(
        "LabChart MATLAB",
        "it has the variables data, datastart, dataend and titles",
        lambda opening: {"data", "datastart", "dataend", "titles"} <= opening.variables,
        read_matlab,
    ),
]
