"""Find the table in a text file or workbook: its header, its rows and its footer."""

import math
import re
from collections import Counter, deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.columns.separator import ONE_COLUMN, find_separator
from physnoise.io.columns.table import CLOCK, Table, read_table
from physnoise.io.source import MOST_BEATS, Source, check_limit
from physnoise.io.text import (
    GROUPED,
    Line,
    Row,
    count_numeric_lines,
    is_workbook,
    parse_number,
    read_lines,
    several_intervals,
    split_line,
)
from physnoise.io.units import is_unit, unit_in_label

_PREVIEW = 3000
_LONGEST_FOOTER = 30
_FEWEST_ACROSS = 10  # values on a lone line, for it to be a series and not a row of columns
_DIGITS = str.maketrans("023456789", "1" * 9)  # only a cell's form matters, and forms repeat
_SUMMARY = re.compile(
    r"(mean|average|avg|median|sd|std|stdev|sem?|sdnn|rmssd|p?nn50|min|max|minimum|maximum|sum"
    r"|total|count|range|variance|standard|summary|mittel\w*|durchschnitt|summe|gesamt|moyenne"
    r"|[eé]cart|m[eé]dia|promedio|gemiddelde?)\b",
    re.I,
)


@dataclass(frozen=True)
class Layout:
    path: Path
    separator: str
    names: list[str]  # empty strings where there is no header
    units: list[str]  # from a line of units, or else from the names
    first_line: int
    preview: list[list[str]]  # the first rows of data
    across: bool = False  # one series, written along a line

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.preview if column < len(row) and row[column]]

    def heading(self, column: int) -> str:
        name, unit = self.names[column], self.units[column]
        return name if unit == unit_in_label(name) else f"{name} {unit}".strip()

    def is_clock(self, column: int) -> bool:
        cells = self.cells(column)
        return bool(cells and CLOCK.fullmatch(cells[0]))

    def sample(self, column: int) -> np.ndarray:
        """The first numbers of a column; none if it holds mostly text."""
        return self._samples[column]

    @cached_property
    def _samples(self) -> list[np.ndarray]:
        columns = [np.array([*map(_value, self.cells(k))], float) for k in range(len(self.names))]
        finite = [values[np.isfinite(values)] for values in columns]
        return [f if f.size > 0.1 * c.size else f[:0] for f, c in zip(finite, columns, strict=True)]

    def named(self, pattern: str) -> list[int]:
        return [k for k, name in enumerate(self.names) if re.search(pattern, name, re.I)]

    def find(self, wanted: str, sheet_column: str) -> int:
        """The index of a column given by name, or by number from 1."""
        for k, name in enumerate(self.names):
            if wanted.casefold() in (name.casefold(), self.heading(k).casefold()):
                return k
        if wanted.isdigit() and 1 <= int(wanted) <= len(self.names):
            return int(wanted) - 1
        raise InputError(
            f"{self.path}: sheet column '{sheet_column}' asks for '{wanted}', "
            f"but the file has {self.listing}"
        )

    @property
    def listing(self) -> str:
        return "columns " + ", ".join(name or str(k) for k, name in enumerate(self.names, 1))

    def read(self, numbers: Collection[int], limit: int, text: Collection[int] = ()) -> Table:
        typical_line = np.mean([len(self.separator.join(row)) + 1 for row in self.preview])
        # Lines can be up to four bytes a character and grow longer, hence the slack.
        check_limit(self.path, self.path.stat().st_size / typical_line / 8, limit, "rows")
        if limit <= MOST_BEATS and not is_workbook(self.path):  # counting is quicker than reading
            count = count_numeric_lines(self.path, self.first_line, limit + 1)
            check_limit(self.path, count, limit, "rows")
        clocks, footer = [k for k in numbers if self.is_clock(k)], list[Row]()
        table = read_table(self.path, self._rows(footer), self.names, limit, numbers, text, clocks)
        for k in (k for k, values in table.values.items() if _may_be_grouped(values)):
            cells = [cells[k] if k < len(cells) else "" for _, cells in self._rows([])]
            table.values[k][:] = _ungrouped(table.values[k], cells)
        if footer:
            table.notes.append(f"summary rows from line {footer[0][0]} on are left out")
        return table

    def _rows(self, footer: list[Row]) -> Iterator[Row]:
        """The rows of data. Summary rows at the end go into `footer`."""
        lines = read_lines(self.path, self.first_line)
        last: deque[Row] = deque()
        for number, line in _one_to_a_line(list(lines)) if self.across else lines:
            last.append((number, _cells(line, self.separator)))
            if len(last) > _LONGEST_FOOTER:
                yield last.popleft()
        rows = list(last)
        summaries = [any(map(_SUMMARY.match, cells)) for _, cells in rows]
        shape = _usual_shape(self.preview) or ()
        # A column of remarks may say "max" too, but then the row has all its numbers.
        summing_up = not any(_SUMMARY.match(cell) for cell in self.preview[0])
        for k, (_, cells) in enumerate(rows):
            whole = len(cells) >= len(shape) and all(
                _is_value(cell) for cell, numeric in zip(cells, shape, strict=False) if numeric
            )
            if summaries[k] and summing_up and (not whole or (all(summaries[k:]) and k)):
                footer += rows[k:]
                return
            yield rows[k]


def find_layout(path: Path, source: Source | None = None, first: int = 1) -> Layout:
    """Of the table that begins on line `first` or below it."""
    lines = list(islice(read_lines(path, first), _PREVIEW))
    if not lines:
        raise InputError(f"{path}: the file is empty, or has no data below its header")
    spread = _one_to_a_line(lines) if len(lines) <= 3 else lines
    across = len(spread) >= len(lines) + _FEWEST_ACROSS - 1
    lines = spread[:_PREVIEW] if across else lines
    separator = ONE_COLUMN if across else find_separator(path, [t for _, t in lines], source)
    rows = [_cells(line, separator) for _, line in lines]
    shape = _usual_shape(rows)
    if shape is None:
        raise InputError(f"{path}: no numbers found up to line {lines[-1][0]}")
    start = next((k for k, row in enumerate(rows) if _fits(row, shape)), 0)
    if start and _is_damaged_data(rows[: start + 1], shape):
        start -= 1  # it must be reported, not taken for a header
    names, units = _header(rows[:start], shape)
    units = [
        unit.strip("-") or unit_in_label(name) for name, unit in zip(names, units, strict=True)
    ]
    return Layout(path, separator, names, units, lines[start][0], rows[start:], across)


def _cells(line: str, separator: str) -> list[str]:
    cells = split_line(line, separator)
    return [cell.strip("'") for cell in cells] if "'" in line else cells


def _one_to_a_line(lines: list[Line]) -> list[Line]:
    """If the last line is a long list of numbers, each of them as a line, without its label."""
    *above, (number, line) = lines
    if any(len(re.findall(r"\d+", text)) >= _FEWEST_ACROSS for _, text in above):
        return lines
    marks = next((m for m in (r"[\t;|]", r",\s+", r"(?<=\d)\s+(?=\d)") if re.search(m, line)), ",")
    listed = re.sub(r'^[^\d\[]*[:=,;\t\[ ]|[\[\]"]', "", line)
    cells = [cell.strip() for cell in re.split(marks, listed.strip(" \t,;"))]
    return [*above, *((number, cell) for cell in cells if cell)]


def _value(cell: str) -> float | None:
    value = parse_number(cell)
    if value is None or (value > 1e5 and " " in cell):
        several = several_intervals(cell)
        return value if several is None else [*several, math.nan][0]
    return value


@lru_cache(4096)
def _is_form_of_value(form: str) -> bool:
    value = _value(form)
    return bool(CLOCK.fullmatch(form)) if value is None else not math.isnan(value)


def _is_value(cell: str) -> bool:
    return _is_form_of_value(cell.translate(_DIGITS))


def _usual_shape(rows: list[list[str]]) -> tuple[bool, ...] | None:
    """Which cells hold values, in most of the rows that have any."""
    shapes = Counter(tuple(map(_is_value, row)) for row in rows)
    return next((shape for shape, _ in shapes.most_common() if any(shape)), None)


def _fits(row: list[str], shape: tuple[bool, ...]) -> bool:
    cells = [cell for cell, numeric in zip(row, shape, strict=False) if numeric]
    complete = len(cells) == sum(shape) and not any(row[len(shape) :])
    if len(shape) == 1 and complete and CLOCK.fullmatch(cells[0]):
        return False
    return complete and any(cells) and all(_is_value(c) or _value(c) is not None for c in cells)


def _is_damaged_data(rows: list[list[str]], shape: tuple[bool, ...]) -> bool:
    """Of the row before the last, which is the first sound one."""
    *above, row, sound = rows
    if len(row) != len(shape):
        return False
    cells = [pair for *pair, numeric in zip(row, sound, shape, strict=False) if numeric]
    mostly_digits = all(re.fullmatch(r"[+-]?[\d.,]+[^\d\s:/-]{0,2}[\d.,]*", c) for c, _ in cells)
    below_names = bool(above) and len(above[-1]) == len(row) and not any(map(_is_value, above[-1]))
    in_part = any(_is_value(own) and abs(len(own) - len(usual)) <= 1 for own, usual in cells)
    return mostly_digits or (below_names and in_part)


def _header(above: list[list[str]], shape: tuple[bool, ...]) -> tuple[list[str], list[str]]:
    """The last line above the data that has a cell for each column, and a line of units."""
    width = len(shape)
    rows = [row + [""] * (width - len(row)) for row in reversed(above)]
    rows = [row for row in rows if not all(re.fullmatch(r"[-=_]*", cell) for cell in row)]

    def names_all(row: list[str]) -> bool:
        enough = sum(map(bool, row)) >= sum(shape) - (not row[0])
        return enough and (width == 1 or any(row[1:]))

    units = [""] * width
    if rows:
        share = np.mean([is_unit(cell) for cell in rows[0] if cell])
        below_names = len(rows) > 1 and len(rows[1]) == len(rows[0]) and names_all(rows[1])
        if share == 1 or (share >= 0.4 and below_names):
            units = rows.pop(0)
    names = next(filter(names_all, rows), [""] * width)
    return names, (units + [""] * len(names))[: len(names)]


def _may_be_grouped(values: np.ndarray) -> bool:
    sizes = np.abs(values[np.isfinite(values)])
    broken = sizes[sizes % 1 > 0]
    return bool(broken.size and broken.min() > 1 and broken.max() < 100 <= sizes.max() < 1000)


def _ungrouped(values: np.ndarray, cells: list[str]) -> np.ndarray:
    """Undo thousands separators: among 987 and 995, a 1.012 is 1012."""
    marked = np.array([bool(GROUPED.fullmatch(cell)) for cell in cells])
    bare = np.array([not re.search("[.,]", cell) for cell in cells])
    if (marked | bare).all() and (np.abs(values[bare]) >= 100).any():
        return np.where(marked, np.round(values * 1000), values)
    return values
