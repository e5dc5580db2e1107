"""A stored table as the page shows it: with headings in words, in ms, and rounded."""

import base64
import gzip
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from physnoise.io.tables import read_table
from physnoise.report import words

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog

_WRITTEN_ROWS = 100  # further ones are packed, and unpacked when the table is opened
_ZIPPED_FROM = 30_000  # bytes
_IN_THE_UNIT = (
    *("value", "median", "mad", "mean", "sd", "estimate", "low", "high", "before", "after"),
    *("effect", "effect_low", "effect_high", "mad_before", "mad_after"),
    *("shift", "shift_low", "shift_high"),
)
_HEADINGS = {
    "df": "Degrees of freedom",
    "df_error": "Error degrees of freedom",
    "n_dropped": "Subjects dropped",
    "p_least": "Least possible p",
    "p_pooled": "p, windows pooled",
    "p_subjects": "p, by subject",
    "effect_name": "Kind of effect",
    "heart_rate_bpm": "Heart rate (a minute)",
    "missing": "Measures missing, because",
    "sha256": "SHA-256",
    "triples": "Combinations",
    "corrected": "Hold after correction",
    "detectable": "Correlation that MIC would find",
    "rank_corrected": "Hold by rank correlation",
    "rank_detectable": "Correlation that it would find",
    "k_regular_s": "Regular by K, in s",
    "k_regular_ms": "Regular by K, in ms",
    "found_from_percent": "Planted chaos found from (%)",
    "var_order": "Model order",
}
_ENDINGS = {"s": "(s)", "percent": "(%)", "low": "(95% from)", "high": "(95% to)", "hz": "(Hz)"}
_CAPITALS = ("mad", "sd", "mic", "mse", "kpss", "f", "k")


def page_table(path: Path, catalog: "Catalog") -> dict[str, Any]:
    table, content = _for_reading(read_table(path), catalog), path.read_bytes()
    name, kind = path.name, "text/tab-separated-values"
    if len(content) > _ZIPPED_FROM:
        name, kind, content = f"{name}.gz", "application/gzip", gzip.compress(content, mtime=0)
    rows = list(zip(*(_cells(table[column]) for column in table), strict=True))
    packed = gzip.compress(json.dumps(rows[_WRITTEN_ROWS:]).encode(), mtime=0)
    return {
        "file": name,
        "columns": [heading(column, catalog) for column in table],
        "rows": rows[:_WRITTEN_ROWS],
        "packed": base64.b64encode(packed).decode() if rows[_WRITTEN_ROWS:] else "",
        "total": len(rows),
        "download": data_uri(content, kind),
    }


def heading(column: str, catalog: "Catalog") -> str:
    if column in _HEADINGS or column in ("n", "p"):
        return _HEADINGS.get(column, column)
    if column.startswith("sigma_"):
        return catalog.measure(column).title
    parts = [part.upper() if part in _CAPITALS else part for part in column.split("_")]
    if parts[-1] in _ENDINGS and (len(parts) > 1 or parts[0] in ("low", "high")):
        parts[-1] = _ENDINGS[parts[-1]] if len(parts) > 1 else _ENDINGS[parts[0]][1:-1]
    text = " ".join(parts)
    return f"p, {text[2:]}" if parts[0] == "p" else text[:1].upper() + text[1:]


def data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _for_reading(table: pd.DataFrame, catalog: "Catalog") -> pd.DataFrame:
    table = table.copy()
    if "unit" in table and len(table):
        pairs = zip(table.unit, table.get("measure", table.unit), strict=True)
        units, factors = zip(*(words.reading_unit(*pair) for pair in pairs), strict=True)
        has_unit = pd.Series(True, table.index)
        if "scale" in table:
            has_unit = table.scale != "ratio"
        if "effect_name" in table:
            has_unit = table.effect_name == "shift"
        for column in table.select_dtypes("number").columns.intersection(_IN_THE_UNIT):
            table[column] = (table[column] * list(factors)).where(has_unit, table[column])
        table["unit"] = units
    if "measure" in table:
        titles = {name: catalog.measure(name).title for name in table.measure.unique()}
        table["measure"] = table.measure.map(titles)
    says_nothing = table.isna() | table.isin(["", "all"])
    return table.loc[:, ~says_nothing.all()]


def _cells(column: pd.Series) -> list[str]:
    name = str(column.name)
    if pd.api.types.is_bool_dtype(column):
        return ["yes" if value else "no" for value in column]
    if not pd.api.types.is_float_dtype(column):
        return [str(value) for value in column]
    if "p" in name.split("_"):
        return ["" if pd.isna(p) else words.p_value(p) for p in column]
    if name in ("from_s", "to_s"):
        return ["" if pd.isna(time) else f"{time:.2f}" for time in column]
    return ["" if pd.isna(value) else words.number(value) for value in column]
