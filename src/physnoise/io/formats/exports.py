"""Device exports that are not a plain table: Kubios results, Empatica IBI and Polar .hrm."""

import re
from collections.abc import Iterator
from itertools import dropwhile, islice, takewhile
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.formats.beat_series import Column, from_intervals
from physnoise.io.source import MOST_BEATS, Source, check_limit
from physnoise.io.text import parse_number, read_lines, split_line
from physnoise.recording import Beats

Lines = Iterator[tuple[int, str]]


def read_export(path: Path, source: Source) -> tuple[Beats, str] | None:
    """The beats and the name of the format, or None if the file is in none of these."""
    opening = [line.strip(' "').lower() for _, line in islice(read_lines(path), 10)]
    if any(line.startswith("hrv analysis results") for line in opening):
        return _kubios(path, source), "Kubios results"
    if any(line.startswith("[params]") for line in opening):
        return _polar(path, source), "Polar .hrm"
    for line in opening:
        if found := re.fullmatch(r'\d{9,}([.,]\d+)?"?\s*([,;\t| ])[\s"]*ibi[\s",;]*', line):
            rows = islice(read_lines(path), opening.index(line) + 1, None)
            lines, (stamps, intervals) = _numbers(path, rows, found[2], [0, 1])
            column = Column(path, lines, intervals, "s")
            return from_intervals(column, source, stamps, stamps_are_beats=True)[0], "Empatica IBI"
    return None


def _kubios(path: Path, source: Source) -> Beats:
    rows = dropwhile(lambda row: "rr interval data" not in row[1].lower(), read_lines(path))
    for _, line in islice(rows, 8):
        separator = max(";\t,", key=line.count)
        names = [cell.lower() for cell in split_line(line, separator)]
        if names.count("rr interval") > 1:
            raise InputError(f"{path}: holds several Kubios samples; export one per file")
        if "rr interval" in names:
            break
    else:
        raise InputError(f"{path}: Kubios results without the section 'RR INTERVAL DATA'")
    k = names.index("rr interval")
    data = dropwhile(lambda row: "(" in row[1], rows)  # the line of units
    beats = takewhile(lambda row: any(split_line(row[1], separator)[k - 1 : k + 1]), data)
    lines, (stamps, intervals) = _numbers(path, beats, separator, [k - 1, k])
    return from_intervals(Column(path, lines, intervals), source, stamps)[0]


def _polar(path: Path, source: Source) -> Beats:
    if not any(re.match(r"\s*interval\s*=\s*238\b", line, re.I) for _, line in read_lines(path)):
        raise InputError(f"{path}: holds heart rate, not intervals (Interval is not 238)")
    rows = islice(
        dropwhile(lambda row: "[hrdata]" not in row[1].lower(), read_lines(path)), 1, None
    )
    lines, (intervals,) = _numbers(path, takewhile(lambda row: "[" not in row[1], rows), "\t", [0])
    return from_intervals(Column(path, lines, intervals, "ms"), source)[0]


def _numbers(
    path: Path, rows: Lines, separator: str, columns: list[int]
) -> tuple[np.ndarray, np.ndarray]:
    lines, table = [], []
    for line_number, line in rows:
        cells = split_line(line, separator)
        values = [parse_number(cells[k]) if k < len(cells) else None for k in columns]
        if None in values or np.inf in values:
            raise InputError(f"{path}, line {line_number}: '{line[:60]}' is not a row of numbers")
        lines.append(line_number)
        table.append(values)
        check_limit(path, len(lines), MOST_BEATS, "rows")
    return np.array(lines), np.array(table, float).reshape(-1, len(columns)).T
