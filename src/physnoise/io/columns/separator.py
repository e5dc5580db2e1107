"""What separates the cells of a table, where a comma may also mark decimals or thousands."""

import re
from itertools import pairwise
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.source import Source
from physnoise.io.text import split_line
from physnoise.io.units import is_unit

ONE_COLUMN = "\0"
_GROUPED = r"\d{1,3}(?P<mark>[., \u00a0\u202f'])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d+)?"
_ONE_NUMBER = rf'^\s*("[^"]*"|[+-]?({_GROUPED}|\d+([.,]\d+)?)([eE][+-]?\d+)?)\s*$'


def find_separator(path: Path, lines: list[str], source: Source | None) -> str:
    body = lines[len(lines) // 2 :]

    def mostly(pattern: str) -> bool:
        return sum(bool(re.search(pattern, line)) for line in body) > len(body) / 2

    for separator in "\t;|":
        if mostly(re.escape(separator)):
            return separator
    worded = [line for line in lines[: len(lines) // 2] if re.search(r"[a-df-z]", line, re.I)]
    above = [split_line(line, ",") for line in worded if not re.match(r'[\s"]*[+-]?\d', line)]
    names = next((row for row in reversed(above) if not all(map(is_unit, filter(None, row)))), [])
    if mostly(_ONE_NUMBER) and not _two_columns(path, lines, names, source):
        return ONE_COLUMN
    as_in_the_header = len(names) > 1 and mostly(rf"^[^,]*(,[^,]*){{{len(names) - 1}}}$")
    if mostly(",") and (as_in_the_header or not mostly(r"\d,\d+ +[+-]?\w")):
        return ","
    return " " if mostly(r"\S +\S") else ONE_COLUMN


def _two_columns(path: Path, lines: list[str], names: list[str], source: Source | None) -> bool:
    """Whether lines such as `12,812` are two columns, rather than a number with a decimal comma."""
    matches = [re.fullmatch(r"\s*-?([\d.]+)([, ])(\d+(?:\.\d+)?)\s*", line) for line in lines]
    pairs = [match for match in matches if match]
    if sum(map(bool, matches[len(lines) // 2 :])) < 0.9 * (len(lines) - len(lines) // 2):
        return False
    if any(re.match(r"0\d", pair[3]) for pair in pairs):
        return False
    left, right = [pair[1] for pair in pairs], np.array([float(pair[3]) for pair in pairs])
    named_twice = len(names) == 2 and not is_unit(names[1])
    if any("." in cell for cell in left):
        return named_twice or _times_beside_intervals(left, right)
    wholes = [int(cell) for cell in left]
    if all(b > a for a, b in pairwise(wholes)) and (named_twice or not names or pairs[0][2] == " "):
        return True
    if pairs[0][2] == " ":
        return False
    # As decimals, 962 and 1012 after the comma would be far apart.
    if right.min() >= 200 and right.max() < 2500 and right.min() < 1000 <= right.max():
        return True
    if names or 0 in wholes:
        return named_twice and max(wholes) + min(wholes) != 1
    is_a_label = all(b >= a for a, b in pairwise(wholes)) and len(set(wholes)) < len(wholes) / 10
    if not (is_a_label and right.min() >= 200 and 450 <= np.median(right) < 1500):
        return False
    if min(wholes) > 1 or (source and source.column == "2"):
        return True
    if source and (source.column or source.unit):
        return False
    raise InputError(
        f"{path}: a line such as '{pairs[0][0].strip()}' could be two columns, or one number with "
        "a decimal comma. Put 2 or 1 in sheet column 'column'."
    )


def _times_beside_intervals(left: list[str], right: np.ndarray) -> bool:
    """`2.431,812` is one number only if its point can be for thousands, and no clock fits."""
    if not all(re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})*", cell) for cell in left):
        return True
    if any(cell.count(".") != 1 for cell in left):
        return False
    steps = 1000 * np.diff([float(cell) for cell in left])
    return any(np.mean(np.abs(steps - own) < 3) > 0.5 for own in (right[1:], right[:-1]))
