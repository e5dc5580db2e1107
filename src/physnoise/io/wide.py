"""`wide.csv`: a row for each recording and condition, for JASP, SPSS, R and Excel."""

import re
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from physnoise.io.atomic import write_text
from physnoise.io.source import DESIGN
from physnoise.io.tables import as_text
from physnoise.io.text import parse_number

_LONGEST_NAME = 60  # SPSS allows 64
_RESERVED = {"all", "and", "by", "eq", "ge", "gt", "le", "lt", "ne", "not", "or", "to", "with"}
_MEANINGS = {
    "recording": "The recording's name in the sheet",
    "subject": "Who was recorded",
    "group": "Compared between subjects",
    "condition": "Compared within subjects",
    "beats_from": "Whether the beats are from an ECG, a pulse wave or a file of beats",
}


def wide_tables(
    features: pd.DataFrame, own: pd.DataFrame, title_of: Callable[[str], str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table, and one that explains its columns. `own` has further columns, by recording."""
    design = features[list(DESIGN)].drop_duplicates()
    columns: dict[str, Any] = {name: design[name].to_numpy() for name in DESIGN}
    described = [(name, "", "", "", _MEANINGS[name]) for name in DESIGN]
    for name in own:
        column = _unique(name, columns)
        columns[column] = _as_numbers(own[name]).reindex(design.recording).to_numpy()
        described.append((column, "", "", "", _MEANINGS.get(name, f"Column '{name}' of the sheet")))
    index = pd.MultiIndex.from_frame(design)
    for (measure, channel), rows in features.groupby(["measure", "channel"], sort=False):
        measured = rows.dropna(subset="value")
        for unit, values in (measured if len(measured) else rows[:1]).groupby("unit", sort=False):
            column = _unique(measure if channel == "RR" else f"{measure}_{channel}", columns)
            columns[column] = values.groupby(list(DESIGN)).value.median().reindex(index).to_numpy()
            described.append((column, measure, channel, unit, title_of(measure)))
    names = ["column", "measure", "channel", "unit", "meaning"]
    return pd.DataFrame(columns), pd.DataFrame(described, columns=names)


def write_csv(path: str | Path, table: pd.DataFrame) -> None:
    """Text is quoted, and never a formula. A missing value is an empty cell."""

    def cell(value: Any) -> str:
        if pd.isna(value) or value == "":
            return ""
        if isinstance(value, str):
            return '"' + str(as_text(value)).replace('"', '""') + '"'
        return f"{value:.10g}"

    rows = (",".join(map(cell, row)) for row in table.itertuples(index=False))
    text = "\r\n".join([",".join(table.columns), *rows, ""])
    # Excel needs the mark to read UTF-8, and an old R is better off without it.
    write_text(path, text if text.isascii() else "\ufeff" + text)


def _as_numbers(cells: pd.Series) -> pd.Series:
    """Unless a cell is text, or a code such as 007."""
    filled = cells.fillna("").astype(str)
    numbers = [parse_number(cell) for cell in filled]
    if None in numbers or filled.str.match(r"0\d").any():
        return filled
    return pd.Series(numbers, cells.index, float)


def _unique(name: str, taken: dict[str, Any]) -> str:
    """A name that all four programs take as it is."""
    plain = unicodedata.normalize("NFKD", name.replace("→", "_to_")).encode("ascii", "ignore")
    safe = re.sub(r"\W+", "_", plain.decode()).strip("_")[:_LONGEST_NAME]
    safe = safe if safe[:1].isalpha() and safe.lower() not in _RESERVED else f"x_{safe}".strip("_")
    used = {column.lower() for column in taken}
    options = (safe if n == 1 else f"{safe}_{n}" for n in range(1, len(used) + 2))
    return next(option for option in options if option.lower() not in used)
