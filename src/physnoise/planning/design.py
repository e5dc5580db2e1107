"""Check a study's conditions, covariates and primary measures before any job runs."""

import math
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING, Any

from physnoise.errors import ConfigError, nearest_hint
from physnoise.io.text import GROUPED, parse_number

if TYPE_CHECKING:
    from physnoise.analyses.analysis import Analysis

Value = float | str | None


def check_conditions(study: str, conditions: dict[str, dict[str, Any]]) -> None:
    for name, rule in conditions.items():
        place = f"config, at studies.{study}.conditions.{name}"
        for pattern in (rule[key] for key in ("from", "to") if isinstance(rule.get(key), str)):
            try:
                re.compile(pattern)
            except re.error as error:
                raise ConfigError(
                    f"{place}: '{pattern}' is no regular expression ({error})"
                ) from None
        ends = [rule["from"], rule.get("to", "")]
        if not any(isinstance(end, str) for end in ends) and ends[1] <= ends[0] + rule.get(
            "offset", 0
        ):
            raise ConfigError(f"{place}: 'to' must come after 'from'")


def check_primary(study: str, primary: list[str], analyses: Iterable["Analysis"]) -> None:
    compared = [
        m.name for analysis in analyses for m in analysis.measures if m.role != "diagnostic"
    ]
    for name in primary:
        if not any(fnmatchcase(name, pattern) for pattern in compared):
            raise ConfigError(
                f"config, at studies.{study}.primary: none of its analyses compares '{name}'. "
                f"{nearest_hint(name, compared)}"
            )


def covariate_values(
    study: str, names: list[str], sheet: Path, rows: dict[int, dict[str, Any]]
) -> dict[str, dict[str, Value]]:
    """For each covariate, its value by recording: a number, a level, or None."""
    columns = {column for row in rows.values() for column in row.get("own", {})}
    found = {}
    for name in names:
        place, column = f"config, at studies.{study}.covariates", " ".join(name.lower().split())
        if column not in columns:
            hint = nearest_hint(column, columns) if columns else "Add it as a column."
            raise ConfigError(
                f"{place}: {sheet} has no values in a column of your own called '{name}'. {hint}"
            )
        values = _typed(
            sheet, column, {n: row.get("own", {}).get(column, "") for n, row in rows.items()}
        )
        cells = {
            (rows[n]["group"], rows[n]["subject"], v) for n, v in values.items() if v is not None
        }
        if problem := _useless(cells):
            raise ConfigError(f"{place}: '{name}' {problem}. Take it off the list.")
        found[name] = {rows[n]["recording"]: value for n, value in values.items()}
    return found


def _typed(sheet: Path, column: str, cells: dict[int, str]) -> dict[int, Value]:
    numbers = {n: parse_number(cell) for n, cell in cells.items()}
    words = [n for n, number in numbers.items() if number is None or math.isinf(number)]
    figures = [n for n, number in numbers.items() if number is not None and math.isfinite(number)]
    if len(figures) > len(words):
        # Among whole numbers, 1,200 is likelier to be a thousand than 1.2.
        whole = sum(cells[n].isdigit() for n in figures) > len(figures) / 2
        for n in words or [n for n in figures if whole and GROUPED.fullmatch(cells[n])]:
            raise ConfigError(
                f"{sheet}, line {n}, column '{column}': '{cells[n]}' is not a plain number, though "
                "most of the column is. Leave the cell empty if the value is missing."
            )
        return {n: numbers[n] if n in figures else None for n in cells}
    # Among words, "none" is a level like any other.
    levels = {
        n: None if cell.lower() in ("", "na", "n/a", "nan") else cell for n, cell in cells.items()
    }
    spellings: dict[str, str] = {}
    for n, level in levels.items():
        if level and spellings.setdefault(level.casefold(), level) != level:
            other = spellings[level.casefold()]
            raise ConfigError(
                f"{sheet}, line {n}, column '{column}': '{level}' or '{other}'? Spell it one way."
            )
    return dict(levels)


def _useless(cells: set[tuple[str, str, float | str]]) -> str:
    """Why a covariate with these (group, subject, value) could not be allowed for."""
    groups, subjects, values = (
        (set(own) for own in zip(*cells, strict=True)) if cells else (set(),) * 3
    )
    pairs = {(group, value) for group, _, value in cells}
    is_factor = any(isinstance(value, str) for value in values)
    if len(values) < 2:
        return "is constant: it has the same value in every row"
    if len(groups) > 1 and len(pairs) == (len(values) if is_factor else len(groups)):
        return (
            "is confounded with group: one follows from the other, so no model can tell them apart"
        )
    if is_factor and len(values) >= len(subjects):
        return "has a level for each subject, which leaves nothing to compare"
    return ""
