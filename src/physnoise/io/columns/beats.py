"""The intervals or beat times of an unknown table."""

import re
from dataclasses import replace

import numpy as np

from physnoise.errors import InputError
from physnoise.io.columns.evidence import require_evidence
from physnoise.io.columns.layout import Layout
from physnoise.io.columns.roles import other_quantity, rises, time_unit, words
from physnoise.io.columns.table import Table
from physnoise.io.contents import Contents
from physnoise.io.events import LABELS
from physnoise.io.formats.annotations import BEAT_SYMBOLS
from physnoise.io.source import MOST_BEATS, Source
from physnoise.io.text import column_name, parse_number, several_intervals
from physnoise.io.timing.beats import from_intervals, from_times
from physnoise.io.timing.numbers import Column

_BACK = slice(None, None, -1)
_NAMES_A_BEAT = r"(?i)\b([nr]|normal|sinus|qrs|pvc|pac)\b|beat|peak|ectop"


def read_beat_table(layout: Layout, roles: list[str], source: Source) -> Contents:
    k = layout.find(source.column, "column") if source.column else _beat_column(layout, roles)
    rising = roles[k] in ("beat", "time", "counter") or rises(layout.sample(k))
    kind = source.kind or ("beats" if rising and roles[k] != "interval" else "intervals")
    if kind == "intervals" and rises(layout.sample(k)):
        raise InputError(
            f"{layout.path}: its values keep rising, so they are beat times rather than intervals. "
            "Put 'beats' in sheet column 'kind'."
        )
    if not (source.kind or source.column):
        _refuse_other_tables(layout, roles, k)
    clocks = [c for c, role in enumerate(roles) if role in ("time", "beat") and c != k]
    clocks = [c for c in clocks if roles[c] == "time" or time_unit(layout.heading(c)) == "s"][:1]
    counters = [c for c, role in enumerate(roles) if role == "counter"]
    symbols = [c for c, role in enumerate(roles) if role == "text" and _are_labels(layout.cells(c))]
    table = layout.read([k, *clocks, *counters], MOST_BEATS, [k, *symbols])
    for counter in counters[:1]:
        unnumbered = np.isnan(table.numbers(counter)) & ~np.isnan(table.values[k])
        if unnumbered.any():
            raise table.column(counter).error(
                unnumbered.argmax(), "no row number; is it a summary?"
            )
    normal = np.isin(table.text[symbols[0]], ["N", ""]) if symbols else None
    unit = "s" if layout.is_clock(k) else time_unit(layout.heading(k))
    if kind == "beats":
        column = replace(table.column(k), unit=unit)
        beats, unit = from_times(column, source, normal)
    else:
        column, rows = _intervals(table, k, unit if unit != "min" else None)
        stamps = None
        if clocks:
            stamps = table.column(clocks[0], time_unit(layout.heading(clocks[0]))).take(rows)
            if _newest_first(stamps):
                column, stamps, rows = column.take(_BACK), stamps.take(_BACK), rows[_BACK]
        if not source.kind:
            require_evidence(column, layout.heading(k))
        normal = None if normal is None else normal[rows]
        beats, unit = from_intervals(column, source, stamps, normal=normal)
    of_a_pulse = re.search(r"\b(ppi?|pulse|ppg)\b", words(layout.names[k]))
    beats = replace(beats, from_pulse=bool(of_a_pulse))
    what = "beat times" if kind == "beats" else "intervals"
    return Contents(beats=beats, notes=[f"{what} in {unit}", *table.notes])


def _intervals(table: Table, k: int, unit: str | None) -> tuple[Column, np.ndarray]:
    """The intervals, and the row of each. A device may log none, one or several in a row."""
    cells = table.text[k]
    crowded = [cell for cell in cells if not cell.replace(".", "", 1).isdigit()]
    listed = [several_intervals(cell) for cell in crowded if re.search(r"[^\d.]", cell)]
    lists = [values for values in listed if values is not None]
    # Where every cell has one comma, it marks decimals.
    only_commas = not any(re.search(r"[\s\[(;|]|,.*,", cell) for cell in crowded)
    if not lists or (only_commas and not _pairs_among_single_values(cells, lists)):
        return table.column(k, unit), np.arange(len(cells))
    values, rows = [], []
    for row, cell in enumerate(cells):
        found = several_intervals(cell)
        if found is None:
            if (value := parse_number(cell)) is None:
                place = f"{table.path}, line {table.lines[row]}"
                raise InputError(f"{place}: '{cell[:40]}' is not a number")
            found = [value]
        values += found
        rows += [row] * len(found)
    return Column(table.path, table.lines[rows], np.array(values, float), unit), np.array(rows, int)


def _pairs_among_single_values(cells: list[str], lists: list[list[float]]) -> bool:
    single = sum(cell.isdigit() for cell in cells)
    alike = sum(0.6 < values[0] / max(values[-1], 1) < 1.7 for values in lists) / len(lists)
    return single + len(lists) == sum(map(bool, cells)) and single > len(cells) / 20 and alike > 0.9


def _newest_first(stamps: Column) -> bool:
    steps = np.diff(stamps.values)
    return bool(np.sum(steps < 0) > 9 * np.sum(steps > 0))


def _beat_column(layout: Layout, roles: list[str]) -> int:
    numeric = [k for k, role in enumerate(roles) if role not in ("text", "counter", "constant")]
    signals = [k for k in numeric if roles[k] != "time"]
    found = [k for k in numeric if roles[k] == "interval"]
    found = [k for k in found if not other_quantity(layout.names[k])] or found
    if len(found) > 1 and _same_series(layout, found):
        return found[0]
    found = found or [k for k in numeric if roles[k] == "beat"]
    if not found and "rate" in roles:
        raise InputError(
            f"{layout.path}: holds heart rate, which cannot give beat times. Export the intervals, "
            "or name their column in sheet column 'column'."
        )
    labelled = any(_are_labels(layout.cells(k)) for k in range(len(roles)))
    if not found and labelled and "time" in roles:
        found = [k for k in signals if not rises(layout.sample(k))] or [roles.index("time")]
    found = found or signals or numeric
    if len(found) != 1:
        raise InputError(
            f"{layout.path}: cannot tell what its {layout.listing} hold. Name one in sheet column "
            "'column' (intervals or beat times), or in 'ecg' with 'fs' (a waveform)."
        )
    return found[0]


def _refuse_other_tables(layout: Layout, roles: list[str], k: int) -> None:
    """The header may say outright that the column, or the whole table, is about something else."""
    what = other_quantity(layout.heading(k))
    if not what and roles[k] not in ("interval", "beat"):
        for c, name in enumerate(layout.names):
            cells = layout.cells(c)
            of_beats = _are_labels(cells) or any(re.search(_NAMES_A_BEAT, x) for x in set(cells))
            if column_name(name) in LABELS and roles[k] == "time" and cells and not of_beats:
                what = "events"
            elif roles[c] == "counter" and other_quantity(name):
                what = "a value for each trial, such as reaction times"
    if what:
        raise InputError(
            f"{layout.path}: by its header, column '{layout.names[k] or k + 1}' holds {what}. If "
            "these are heartbeats, put 'intervals' or 'beats' in sheet column 'kind'."
        )


def _are_labels(cells: list[str]) -> bool:
    return bool(cells) and set(cells) <= set(BEAT_SYMBOLS) and "N" in cells


def _same_series(layout: Layout, columns: list[int]) -> bool:
    """Whether the columns are one series in different units."""
    first, *others = (layout.sample(k) for k in columns)
    return all(
        other.size == first.size and np.allclose(other / other.mean(), first / first.mean(), 0.002)
        for other in others
    )
