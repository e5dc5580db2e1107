"""Empatica E4: `IBI.csv`, and the waveform files that start with a time and a rate."""

import re
from dataclasses import replace
from itertools import pairwise

from physnoise.errors import InputError
from physnoise.io.columns.table import read_table
from physnoise.io.contents import Contents, Signal
from physnoise.io.opening import Format, Opening
from physnoise.io.source import MOST_BEATS, MOST_SAMPLES, Source
from physnoise.io.text import read_lines, split_line
from physnoise.io.timing.beats import from_intervals

_START = r"(?:[1-3]\d{9}(?:[.,]\d+)?|[1-3][.,]\d+[eE]\+?0?9|\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)"
_IBI_HEADER = rf'^{_START}"?\s*([,;\t| ])[\s"]*IBI$'
_PULSE_RATE = 64
_SENSORS = {
    "eda": "skin conductance",
    "temp": "temperature",
    "hr": "heart rate, which cannot give beat times",
    "acc": "acceleration",
}


def read_intervals(opening: Opening, source: Source) -> Contents:
    """Uncertain beats are left out, so neighbouring rows need not be neighbouring beats."""
    header = opening.find(_IBI_HEADER)
    assert header
    lines = read_lines(opening.path, header[0] + 1)
    rows = ((number, split_line(line, header[1][1])) for number, line in lines)
    table = read_table(opening.path, rows, ["time", "IBI"], MOST_BEATS, [0, 1])
    beats, _ = from_intervals(table.column(1, "s"), source, table.column(0), "beats")
    return Contents(beats=replace(beats, from_pulse=True))


def _rate(opening: Opening) -> tuple[int, float] | None:
    """The line that gives it, and its value."""
    lines = [line for line in opening.lines if line[1]]
    for (_, start), (number, rate) in pairwise(lines[:6]):
        whole = re.fullmatch(r"(1|4|32|64)([.,]0*)?([,;\t] ?\1([.,]0*)?)*", rate)
        if whole and re.fullmatch(rf"{_START}([,;\t] ?{_START})*", start):
            return number, float(whole[1])
    return None


def read_waveform(opening: Opening, source: Source) -> Contents:
    path, found = opening.path, _rate(opening)
    assert found
    line, fs = found
    # Only its name and its rate tell what a file holds.
    if fs != _PULSE_RATE:
        named = [
            _SENSORS[word] for word in re.findall("[a-z]+", path.name.lower()) if word in _SENSORS
        ]
        raise InputError(
            f"{path}: an Empatica waveform at {fs:g} Hz, of {[*named, 'another sensor'][0]}. "
            "Heartbeats are in BVP.csv and IBI.csv."
        )
    rows = ((number, [text.strip(' \t",;')]) for number, text in read_lines(path, line + 1))
    samples = read_table(path, rows, ["BVP"], MOST_SAMPLES, [0]).numbers(0)
    return Contents([Signal.of("BVP", fs, samples)])


FORMATS = [
    Format(
        "Empatica IBI",
        "its first line is a start time and the word IBI",
        lambda opening: opening.find(_IBI_HEADER),
        read_intervals,
    ),
    Format(
        "Empatica waveform", "its first lines are a start time and a rate", _rate, read_waveform
    ),
]
