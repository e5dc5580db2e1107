"""From rows of text to columns of numbers."""

import math
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.source import check_limit
from physnoise.io.text import Row, parse_number
from physnoise.io.timing.numbers import Column

CLOCK = re.compile(
    r"\[?(?:(.*?)[ T_])?(?:(\d{1,2}):|(?=\d+:\d\d[.,]\d))(\d+):(\d\d(?:[.,]\d+)?)\s*([ap]m)?.*",
    re.I,
)
_ROWS_AT_ONCE = 20_000


@dataclass(frozen=True)
class Table:
    """A cell that is no number is an error only once its column is used."""

    path: Path
    lines: np.ndarray
    values: dict[int, np.ndarray]
    text: dict[int, list[str]]
    faults: dict[int, str]
    clocks: Collection[int] = ()
    notes: list[str] = field(default_factory=list)

    def numbers(self, k: int) -> np.ndarray:
        if k in self.faults:
            raise InputError(self.faults[k])
        return self.values[k]

    def column(self, k: int, unit: str | None = None) -> Column:
        return Column(self.path, self.lines, self.numbers(k), "clock" if k in self.clocks else unit)


def read_table(
    path: Path,
    rows: Iterator[Row],
    names: list[str],
    limit: int,
    numbers: Collection[int],
    text: Collection[int] = (),
    clocks: Collection[int] = (),
) -> Table:
    """The columns `numbers`, of which `clocks` hold times of day, and the cells of `text`."""
    lines, faults, width = [], dict[int, str](), len(names)
    parts: dict[int, list[np.ndarray]] = {k: [] for k in numbers}
    words: dict[int, list[str]] = {k: [] for k in text}
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        for line, cells in (row for row in chunk if len(row[1]) != width):
            fault = f"{path}, line {line}: {len(cells)} cells, where the table has {width}"
            if any(cells[width:]):
                raise InputError(fault)
            faults = dict.fromkeys(range(len(cells), width), fault) | faults
            cells += [""] * (width - len(cells))
        lines.append(np.array([line for line, _ in chunk]))
        check_limit(path, sum(map(len, lines)), limit, "rows")
        for k, kept in words.items():
            kept += [cells[k] for _, cells in chunk]
        for k, found in parts.items():
            column = [cells[k] for _, cells in chunk]
            values = _parsed(column, clock_seconds if k in clocks else parse_number)
            if (bad := np.flatnonzero(np.isinf(values))).size:
                place = f"{path}, line {chunk[bad[0]][0]}, column {names[k] or k + 1}"
                faults.setdefault(k, f"{place}: '{column[bad[0]][:40]}' is not a number")
            found.append(values)
    if not lines:
        raise InputError(f"{path}: no rows of data below its header")
    joined = {k: np.concatenate(found) for k, found in parts.items()}
    return Table(path, np.concatenate(lines), joined, words, faults, clocks)


def _parsed(cells: list[str], parse: Callable[[str], float | None]) -> np.ndarray:
    """Infinite where a cell is no number."""
    whole = "\n".join(cells)
    if "_" not in whole:  # which Python would read as a thousands separator
        try:
            return np.array(whole.replace(",", ".").split("\n"), float)
        except ValueError:
            pass
    return np.array([math.inf if (value := parse(cell)) is None else value for cell in cells])


def clock_seconds(cell: str) -> float | None:
    """A time of day in seconds. A date before it counts if the year comes first."""
    try:
        moment = datetime.fromisoformat(cell.replace("/", "-")) if ":" in cell else None
    except ValueError:
        moment = None
    if moment:
        return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
    match = CLOCK.fullmatch(cell)
    if match is None:
        return parse_number(cell)
    hours = int(match[2] or 0)
    if match[5]:
        hours = hours % 12 + 12 * (match[5].lower() == "pm")
    return 3600 * hours + 60 * int(match[3]) + float(match[4].replace(",", "."))
