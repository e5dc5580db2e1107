"""Find the table in a text file or workbook: its separator, header and columns."""

import math
import re
from array import array
from collections import Counter
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import islice, pairwise
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.source import check_limit
from physnoise.io.text import parse_number, read_lines, split_line

_PREVIEW = 3000
_ONE_COLUMN = "\0"
_UNIT = re.compile(
    r"[(\[]?\s*(ms|msec|s|sec|seconds|[mµu]?v|bpm|mmhg|samples?|a\.?u\.?|-)?\s*[)\]]?"
)
_GROUPED = r"\d{1,3}(?P<mark>[., \u00a0\u202f'])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d+)?"
_ONE_NUMBER = rf'^\s*("[^"]*"|[+-]?({_GROUPED}|\d+([.,]\d+)?)([eE][+-]?\d+)?)\s*$'
_CLOCK = re.compile(r"(?:(.*?)[ T_])?(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)\s*([ap]m)?.*", re.I)


@dataclass(frozen=True)
class Layout:
    path: Path
    separator: str
    names: list[str]  # empty strings where there is no header
    first_line: int
    preview: list[list[str]]  # the first rows of data

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.preview if column < len(row) and row[column]]

    def is_clock(self, column: int) -> bool:
        cells = self.cells(column)
        return bool(cells and _CLOCK.fullmatch(cells[0]))

    def sample(self, column: int) -> np.ndarray:
        """The first numbers of a column; none if it holds mostly text."""
        values = np.array([parse_number(cell) for cell in self.cells(column)], float)
        finite = values[np.isfinite(values)]
        return finite if finite.size > 0.1 * values.size else finite[:0]

    def find(self, wanted: str, sheet_column: str) -> int:
        """The index of a column given by name, or by number from 1."""
        names = [name.casefold() for name in self.names]
        if wanted.casefold() in names:
            return names.index(wanted.casefold())
        if wanted.isdigit() and 1 <= int(wanted) <= len(names):
            return int(wanted) - 1
        raise InputError(
            f"{self.path}: sheet column '{sheet_column}' asks for '{wanted}', "
            f"but the file has {self.listing}"
        )

    @property
    def listing(self) -> str:
        return "columns " + ", ".join(name or str(k) for k, name in enumerate(self.names, 1))

    def read(
        self, columns: list[int], limit: int, text: int | None = None
    ) -> tuple[np.ndarray, list[np.ndarray], list[str]]:
        """Line numbers, the numbers in `columns`, and the cells of column `text`."""
        typical_line = np.mean([len(self.separator.join(row)) + 1 for row in self.preview])
        # Lines can be up to four bytes a character and grow longer, hence the slack.
        check_limit(self.path, self.path.stat().st_size / typical_line / 8, limit, "rows")
        lines, values, words = array("q"), [array("d") for _ in columns], []
        parsers = [clock_seconds if self.is_clock(k) else parse_number for k in columns]
        width, needed = len(self.names), max(columns) + 1
        for line_number, line in read_lines(self.path):
            if line_number < self.first_line:
                continue
            cells = split_line(line, self.separator)
            if len(cells) < needed or any(cells[width:]):
                raise InputError(
                    f"{self.path}, line {line_number}: {len(cells)} cells, where the table has "
                    f"{width}: '{line[:60]}'"
                )
            for k, parse, found in zip(columns, parsers, values, strict=True):
                value = parse(cells[k])
                if value is None or math.isinf(value):
                    place = f"{self.path}, line {line_number}, column {self.names[k] or k + 1}"
                    raise InputError(f"{place}: '{cells[k][:40]}' is not a number")
                found.append(value)
            if text is not None:
                words.append(cells[text] if text < len(cells) else "")
            lines.append(line_number)
            if len(lines) > limit:
                check_limit(self.path, len(lines), limit, "rows")
        return np.array(lines), [np.array(found) for found in values], words


def clock_seconds(cell: str) -> float | None:
    """A time of day in seconds. An ISO date before it counts; any other date is ignored."""
    match = _CLOCK.fullmatch(cell)
    if match is None:
        return parse_number(cell)
    try:
        moment = datetime.fromisoformat(cell)
        return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
    except ValueError:
        hours = int(match[2]) % 12 + 12 * (match[5].lower() == "pm") if match[5] else int(match[2])
        return 3600 * hours + 60 * int(match[3]) + float(match[4].replace(",", "."))


def find_layout(path: Path) -> Layout:
    lines = list(islice(read_lines(path), _PREVIEW))
    if not lines:
        raise InputError(f"{path}: the file is empty")
    separator = _separator([line for _, line in lines])
    rows = [split_line(line, separator) for _, line in lines]
    shapes = [tuple(map(_is_value, row)) for row in rows]
    usual = Counter(shape for shape in shapes if any(shape)).most_common(1)
    if not usual:
        raise InputError(
            f"{path}, line {lines[-1][0]}: no numbers found, only '{lines[-1][1][:40]}'"
        )
    shape = usual[0][0]
    first = next(k for k, row in enumerate(rows) if _fits(row, shape))
    names = _header(rows[:first], shape)
    if first and _looks_like_data(rows[first - 1], shape):
        # A damaged first row must be reported, not taken for a header.
        first -= 1
        names = _header(rows[:first], shape)
    return Layout(path, separator, names, lines[first][0], rows[first:])


def _is_value(cell: str) -> bool:
    value = parse_number(cell)
    return bool(_CLOCK.fullmatch(cell)) if value is None else not math.isnan(value)


def _fits(row: list[str], shape: tuple[bool, ...]) -> bool:
    cells = [cell for cell, numeric in zip(row, shape, strict=False) if numeric]
    complete = len(cells) == sum(shape) and not any(row[len(shape) :])
    if len(shape) == 1 and complete and _CLOCK.fullmatch(cells[0]):
        return False
    return (
        complete and any(cells) and all(_is_value(c) or parse_number(c) is not None for c in cells)
    )


def _looks_like_data(row: list[str], shape: tuple[bool, ...]) -> bool:
    cells = [cell for cell, numeric in zip(row, shape, strict=False) if numeric]
    mostly_digits = r"[+-]?[\d.,]+[^\d\s:/-]{0,2}[\d.,]*"
    return len(row) == len(shape) and all(re.fullmatch(mostly_digits, cell) for cell in cells)


def _header(above: list[list[str]], shape: tuple[bool, ...]) -> list[str]:
    """The last line above the data that has a cell for each column, joined to a line of units."""
    width, units = len(shape), [""] * len(shape)
    for row in reversed(above):
        row = row + [""] * (width - len(row))
        if all(re.fullmatch(r"[-=_]*", cell) for cell in row):
            continue
        if all(_UNIT.fullmatch(cell.lower()) for cell in row) and not any(units):
            units = row
        elif sum(map(bool, row)) >= sum(shape) - (not row[0]) and (
            width == 1 or row[1:] != [""] * (width - 1)
        ):
            units += [""] * (len(row) - width)
            return [f"{name} {unit}".strip() for name, unit in zip(row, units, strict=False)]
    return units


def _separator(lines: list[str]) -> str:
    body = lines[len(lines) // 2 :]

    def mostly(pattern: str) -> bool:
        return sum(bool(re.search(pattern, line)) for line in body) > len(body) / 2

    for separator in "\t;|":
        if mostly(re.escape(separator)):
            return separator
    if mostly(_ONE_NUMBER) and not _two_integers(lines, body):
        return _ONE_COLUMN
    if mostly(",") and not mostly(r"\d,\d+ +[+-]?\w"):
        return ","
    return " " if mostly(r"\S +\S") else _ONE_COLUMN


def _two_integers(lines: list[str], body: list[str]) -> bool:
    """Whether lines such as `12,812` are two columns, rather than a number with a decimal comma."""
    matches = [re.fullmatch(r"\s*-?([\d.]+)([, ])(\d+)\s*", line) for line in body]
    pairs = [match for match in matches if match]
    if len(pairs) < 0.9 * len(body):
        return False
    if "." in pairs[0][1]:
        return not all(re.fullmatch(r"\d{1,3}(\.\d{3})+", pair[1]) for pair in pairs)
    if any(len(pair[3]) > 1 and pair[3].startswith("0") for pair in pairs):
        return False
    header = [line for line in lines[: len(lines) // 2] if re.search(r"[a-df-z]", line, re.I)]
    if header and pairs[0][2] == ",":
        return len(split_line(header[-1], ",")) == 2
    wholes = [int(pair[1]) for pair in pairs]
    return all(b > a for a, b in pairwise(wholes))
