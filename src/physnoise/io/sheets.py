"""Sheets: one row for each recording of a study."""

import difflib
import math
import re
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator

from physnoise.errors import ConfigError, InputError, nearest_hint
from physnoise.io.source import DESIGN
from physnoise.io.text import composed, named_rows

# Words for a column that are no misspelling of it, and yet cannot mean anything else.
_SYNONYMS = {
    "fs": r"sampl\w+[ _]?(rate|freq\w*)|s?rate|s?freq|hz",
    "path": r"file([ _]?(name|path))?",
    "subject": r"subj|participant([ _]id)?",
    "condition": r"cond",
    "stop": r"end",
    "pulse": r"ppg",
    "breath": r"resp(iration)?|breathing",
}


def read_sheet(path: Path, schema: dict[str, Any]) -> dict[int, dict[str, Any]]:
    """The checked rows by line number. Empty cells are left out, or take the column's default.

    A lab's own columns, such as age, are kept as text under "own".
    """
    columns = schema["properties"]
    try:
        (header_line, header), lines = named_rows(path, set(schema["required"]), _names_a_file)
    except InputError as error:
        raise ConfigError(str(error)) from None
    for number, cells in lines:
        if _is_switched_off(cells):
            print(f"{path}, line {number}: left out, as it starts with '# '", file=sys.stderr)
    lines = [line for line in lines if not _is_switched_off(line[1])]
    own = [name.startswith("note") and name != "note" for name in header]
    header = [name for name, skip in zip(header, own, strict=True) if not skip]
    lines = [(n, [c for k, c in enumerate(cells) if not any(own[k : k + 1])]) for n, cells in lines]
    _check_header(f"{path}, line {header_line}", header, schema)
    defaults = {name: column["default"] for name, column in columns.items() if "default" in column}
    rows = {}
    for number, cells in lines:
        place = f"{path}, line {number}"
        names = header + [""] * (len(cells) - len(header))
        filled = [(name, cell) for name, cell in zip(names, cells, strict=False) if cell]
        if stray := [cell for name, cell in filled if not name]:
            raise ConfigError(f"{place}: '{stray[0]}' stands in a column without a name")
        row = checked_cells(place, dict(filled), schema)
        if empty := [name for name in schema["required"] if name not in row]:
            raise ConfigError(f"{place}: column '{empty[0]}' is empty")
        rows[number] = defaults | row
    if not rows:
        raise ConfigError(f"{path}: lists no recordings")
    _check_design(path, rows)
    return rows


def _names_a_file(header: list[str], cells: list[str]) -> bool:
    """Then a line is a row, though it starts like a comment."""
    return bool(re.search(r"[./:]\w", dict(zip(header, cells, strict=False)).get("path", "")))


def _is_switched_off(cells: list[str]) -> bool:
    return cells[0].startswith("# ")


def checked_cells(place: str, cells: dict[str, str], schema: dict[str, Any]) -> dict[str, Any]:
    columns, row = schema["properties"], dict[str, Any]()
    for name, cell in cells.items():
        if name not in columns:
            _refuse_near_miss(place, name, columns)
            row.setdefault("own", {})[name] = _typed(
                place, name, composed(cell), {"type": "string"}
            )
        elif cell:
            row[name] = _typed(
                place, name, composed(cell) if name in DESIGN else cell, columns[name]
            )
            for problem in Draft202012Validator(columns[name]).iter_errors(row[name]):
                raise ConfigError(f"{place}, column '{name}': {problem.message}")
    return row


def mistaken_for(name: str, columns: Iterable[str]) -> str | None:
    """The known column that an unknown name is a slip or another word for."""
    return _mistaken_for(name, tuple(columns))


@cache
def _mistaken_for(name: str, columns: tuple[str, ...]) -> str | None:
    for known in columns:
        blocks = difflib.SequenceMatcher(None, name, known).get_matching_blocks()
        slips = max(len(name), len(known)) - sum(block.size for block in blocks)
        if slips <= 1 + (len(known) > 7) or re.fullmatch(_SYNONYMS.get(known, known), name):
            return known
    return None


def _refuse_near_miss(place: str, name: str, columns: Iterable[str]) -> None:
    if known := mistaken_for(name, columns):
        raise ConfigError(
            f"{place}: unknown column '{name}'. Did you mean '{known}'? If it is a column of your "
            "own, give it a name less like that."
        )


def _check_header(place: str, header: list[str], schema: dict[str, Any]) -> None:
    for name in filter(None, header):
        if name not in schema["properties"]:
            _refuse_near_miss(place, name, schema["properties"])
        if header.count(name) > 1:
            raise ConfigError(f"{place}: column '{name}' appears twice")
    if absent := [name for name in schema["required"] if name not in header]:
        raise ConfigError(f"{place}: column '{absent[0]}' is missing")


def _typed(place: str, name: str, cell: str, column: dict[str, Any]) -> Any:
    if "enum" in column:
        if cell.lower() not in column["enum"]:
            hint = nearest_hint(cell, column["enum"])
            raise ConfigError(f"{place}, column '{name}': '{cell}' is not valid. {hint}")
        return cell.lower()
    # The apostrophe that keeps a spreadsheet from running the text as a formula.
    cell = cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell
    if column["type"] != "number":
        return cell
    if name == "fs" and re.fullmatch(r"[1-9]\.000", cell):
        raise ConfigError(f"{place}, column 'fs': for '{cell}', write {cell[0]} or {cell[0]}000")
    whole, comma, fraction = cell.partition(",")
    if comma and len(fraction) == 3 and whole.lstrip("-") != "0":
        raise ConfigError(
            f"{place}, column '{name}': the comma in '{cell}' could mark decimals or thousands; "
            f"write {whole}.{fraction} or {whole}{fraction}"
        )
    try:
        value = float(cell.replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ConfigError(f"{place}, column '{name}': '{cell}' is not a number")
    return value


def _check_design(path: Path, rows: dict[int, dict[str, Any]]) -> None:
    lines: dict[str, int] = {}
    groups: dict[str, str] = {}
    for number, row in rows.items():
        place = f"{path}, line {number}"
        first = lines.setdefault(row["recording"].casefold(), number)
        if first != number:
            raise ConfigError(f"{place}: recording '{row['recording']}' is on line {first} too")
        group = groups.setdefault(row["subject"], row["group"])
        if group != row["group"]:
            raise ConfigError(
                f"{place}: subject '{row['subject']}' is in groups '{group}' and '{row['group']}'. "
                "Groups hold different subjects; use 'condition' for states of one subject."
            )
        if 0 <= row.get("stop", math.inf) <= row.get("start", 0):
            raise ConfigError(f"{place}: 'stop' must come after 'start'")
