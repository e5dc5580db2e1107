"""Text files as people save them: any common encoding, line end and separator."""

import codecs
import csv
import math
import re
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import Any

from physnoise.errors import InputError

Row = tuple[int, list[str]]  # line number and cells

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LONGEST_LINE = 1 << 20
_BYTES_AS_WINDOWS = "physnoise-cp1252"
_GROUPING = str.maketrans({"−": "-", **dict.fromkeys("\u00a0\u202f\u2009'’")})
# A spreadsheet's error value, and a column called "#", are no comments.
_COMMENT = re.compile(r"%|//|#(?![,;]|N/A|DIV/0!|VALUE!|REF!|NUM!|NULL!|NAME\?)")
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "?", "."}


def _as_windows(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_BYTES_AS_WINDOWS, _as_windows)


def read_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Numbered lines, without blank ones and comments. A workbook comes as TSV."""
    lines = _workbook_lines(path) if path.suffix.lower() == ".xlsx" else _text_lines(path)
    for number, line in enumerate(lines, 1):
        bare = line.strip(' \t,;|"\x1a')
        if bare and not _COMMENT.match(bare):
            yield number, line


def _text_lines(path: Path) -> Iterator[str]:
    with path.open("rb") as raw:
        head = raw.read(4096)
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    errors = "replace" if encoding else _BYTES_AS_WINDOWS
    with path.open(encoding=encoding or "utf-8", errors=errors) as file:
        for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), ""), 1):
            if "\0" in line or len(line) == _LONGEST_LINE:
                raise InputError(f"{path}, line {number}: binary data or an endless line, not text")
            yield line.rstrip("\n").replace("\ufeff", "").replace("\u200b", "")


def _workbook_lines(path: Path) -> Iterator[str]:
    import openpyxl

    with closing(openpyxl.load_workbook(path, read_only=True, data_only=True)) as book:
        filled = [sheet for sheet in book.worksheets if any(map(any, _first_rows(sheet)))]
        tables = [sheet for sheet in filled if _holds_numbers(sheet)] or filled[:1]
        if len(tables) > 1:
            names = ", ".join(sheet.title for sheet in tables)
            raise InputError(f"{path}: several sheets hold numbers ({names}); save one per file")
        for sheet in tables:
            for row in sheet.iter_rows(values_only=True):
                yield "\t".join("" if cell is None else " ".join(str(cell).split()) for cell in row)


def _first_rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs store wrong ones, which would cut the table short
    return islice(sheet.iter_rows(values_only=True), 200)


def _holds_numbers(sheet: Any) -> bool:
    numeric = [any(isinstance(cell, int | float) for cell in row) for row in _first_rows(sheet)]
    return sum(numeric) >= 20


def parse_number(cell: str) -> float | None:
    """The value of a cell with either decimal mark: NaN if it is marked missing, None if text."""
    try:
        return float(cell) if "_" not in cell else None
    except ValueError:
        if cell.lower() in _MISSING:
            return math.nan
    plain = re.sub(r"(?<=\d) (?=\d{3}\b)", "", cell.translate(_GROUPING))
    if re.fullmatch(r"[+-]?\d{1,3}(,\d{3})+\.\d*|[+-]?\d{1,3}(,\d{3}){2,}", plain):
        plain = plain.replace(",", "")
    elif re.fullmatch(r"[+-]?\d{1,3}(\.\d{3})+,\d*|[+-]?\d{1,3}(\.\d{3}){2,}", plain):
        plain = plain.replace(".", "")
    try:
        return float(plain.replace(",", "."))
    except ValueError:
        return None


def split_line(line: str, separator: str) -> list[str]:
    """The trimmed cells of a line. A space as separator means any run of white space."""
    if separator == " ":
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+', line)]
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def column_name(cell: str) -> str:
    return " ".join(cell.lower().split())


def named_rows(path: Path, landmarks: set[str]) -> tuple[Row, list[Row]]:
    """A table's header, the first line that has any of `landmarks` as a cell, and its rows."""
    lines = list(read_lines(path))
    _refuse_other_code_pages(path)
    for index, (number, line) in enumerate(lines):
        for separator in "\t;,|":
            header = [column_name(cell) for cell in split_line(line, separator)]
            if landmarks.intersection(header):
                rows = [(n, split_line(text, separator)) for n, text in lines[index + 1 :]]
                return (number, header), [row for row in rows if any(row[1])]
    raise InputError(f"{path}: no header line names any of {', '.join(sorted(landmarks))}")


def _refuse_other_code_pages(path: Path) -> None:
    """Western text has few accents in a row. Other scripts, read as Western, would be garbled."""
    raw = path.read_bytes()
    if path.suffix.lower() == ".xlsx" or b"\0" in raw:
        return
    for number, line in enumerate(raw.splitlines(), 1):
        if re.search("[\udc80-\udcff]{3}", line.decode("utf-8", "surrogateescape")):
            raise InputError(f"{path}, line {number}: unknown encoding; save the file as UTF-8")
