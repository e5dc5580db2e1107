"""Result tables: UTF-8 TSV whose text stays text when a spreadsheet opens it."""

import re
from pathlib import Path

import pandas as pd

from physnoise.io.atomic import write_text

# Columns that hold names. They are never parsed: subject 007 is not the number 7.
_TEXT_COLUMNS = (
    *("recording", "subject", "group", "condition", "channel", "measure", "unit", "note"),
    *("first", "second", "reason", "event", "published", "measured", "flag", "state", "within"),
    *("beats_from", "term", "model", "scale", "method", "missing"),
)
_FORMULA = re.compile(r"'*\s*[=+\-@]")


def as_text(value: object) -> object:
    """Text on one line, behind an apostrophe if a spreadsheet would run it as a formula."""
    if not isinstance(value, str):
        return value
    line = re.sub(r"[\t\r\n]+", " ", value)
    return f"'{line}" if _FORMULA.match(line) else line


def to_tsv(table: pd.DataFrame) -> str:
    safe = table.copy()
    for column in safe.select_dtypes(exclude=["number", "bool"]):
        safe[column] = safe[column].map(as_text)
    return safe.to_csv(sep="\t", index=False, float_format="%.10g", lineterminator="\n")


def write_table(path: str | Path, table: pd.DataFrame) -> None:
    write_text(path, to_tsv(table))


def read_table(path: str | Path) -> pd.DataFrame:
    """A table written by `write_table`, with its text as it was. Empty numbers are NaN."""
    text = dict.fromkeys(_TEXT_COLUMNS, str)
    table = pd.read_csv(path, sep="\t", dtype=text, keep_default_na=False, na_values=[""])
    for column in table.select_dtypes(exclude=["number", "bool"]):
        table[column] = table[column].fillna("").map(_original)
    return table


def _original(value: object) -> object:
    escaped = isinstance(value, str) and value.startswith("'") and _FORMULA.match(value)
    return str(value)[1:] if escaped else value
