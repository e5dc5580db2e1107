"""Text files as people save them: any common encoding, line end and separator."""

import codecs
import csv
import gzip
import io
import math
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import IO, Any

from physnoise.errors import InputError

Line = tuple[int, str]  # with its number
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
_NUMERIC_LINE = re.compile(r"\n[^\n\d#%/]*\d")
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # its mark may be decimals or thousands
_INTERVAL = r"\d{3,4}(?:\.\d+)?|\d\.\d+"
_SEVERAL = re.compile(rf"[\[(]?\s*(?:(?:{_INTERVAL})(?:[\s,;|]+(?:{_INTERVAL}))*)?\s*[\])]?")
# What other code pages' letters become in Windows-1252, and Western text does not hold.
_GARBLED = re.compile(
    r"[\ufffdŠŽŸšžˆ‡†‰‹›ƒ˜]|[a-z][À-ÖØ-Þ]|[a-z][¡-¬®¯²³¶¸¹¼-¿][a-zà-ÿ]|[¯³¹£][a-zà-ÿ]|[a-z]{2}[¹¿]"
    r"|[^\x00-\x7f]{3}"
)
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "?", "."}


def _as_windows(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_BYTES_AS_WINDOWS, _as_windows)


def open_bytes(path: Path) -> IO[bytes]:
    """The file's content, unpacked if it is gzipped."""
    with path.open("rb") as file:
        packed = file.read(2) == b"\x1f\x8b"
    return io.BufferedReader(gzip.open(path)) if packed else path.open("rb")


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in (".xlsx", ".xlsm")


def all_lines(path: Path) -> Iterator[Line]:
    """Every line. A workbook comes as TSV."""
    return enumerate(_workbook_lines(path) if is_workbook(path) else _text_lines(path), 1)


def read_lines(path: Path, first: int = 1) -> Iterator[Line]:
    """The lines from number `first` on, without blank ones and comments."""
    for number, line in islice(all_lines(path), first - 1, None):
        if (bare := _bare(line)) and not _COMMENT.match(bare):
            yield number, line


def _bare(line: str) -> str:
    return line.strip(' \t,;|"\x1a')


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes say so."""
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 3:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return encoding


def count_numeric_lines(path: Path, first: int, enough: int) -> int:
    """From line `first` on, those with a digit that are no comments. It stops at `enough`."""
    count = 0
    with _open_text(path) as file:
        for _ in range(first - 1):
            file.readline(_LONGEST_LINE)
        while count < enough and (block := file.read(1 << 20) + file.readline(_LONGEST_LINE)):
            count += len(_NUMERIC_LINE.findall("\n" + block))
    return count


def _open_text(path: Path) -> IO[str]:
    with open_bytes(path) as raw:
        encoding = wide_encoding(raw.read(4096))
    errors = "replace" if encoding else _BYTES_AS_WINDOWS
    return io.TextIOWrapper(open_bytes(path), encoding or "utf-8", errors)


def _text_lines(path: Path) -> Iterator[str]:
    with _open_text(path) as file:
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


def several_intervals(cell: str) -> list[float] | None:
    """The values of a cell such as `812 790`, `[812]` or `[]`. None if it is not of that form."""
    if not _SEVERAL.fullmatch(cell):
        return None
    return [float(part) for part in re.findall(_INTERVAL, cell)]


def split_line(line: str, separator: str) -> list[str]:
    """The trimmed cells of a line. A space as separator means any run of white space."""
    if separator == " ":
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+', line)]
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def column_name(cell: str) -> str:
    return " ".join(composed(cell).lower().split())


def composed(name: str) -> str:
    """In one Unicode form, so that an é is the same whichever system typed it."""
    return unicodedata.normalize("NFC", name)


def readable(file_name: str) -> str:
    """Bytes that are not UTF-8 are taken for Windows-1252."""
    return composed(file_name.encode("utf-8", "surrogateescape").decode("utf-8", _BYTES_AS_WINDOWS))


def named_rows(
    path: Path,
    landmarks: set[str],
    is_row: Callable[[list[str], list[str]], bool] = lambda header, cells: False,
) -> tuple[Row, list[Row]]:
    """A typed table's header, the first line that has any of `landmarks` as a cell, and its rows.

    Below the header, a line that starts like a comment is one unless `is_row(header, cells)`.
    """
    _refuse_other_code_pages(path)
    lines = all_lines(path)
    for number, line in lines:
        for separator in "" if _COMMENT.match(_bare(line)) else "\t;,|":
            header = [column_name(cell) for cell in split_line(line, separator)]
            if landmarks.intersection(header):
                rows = [
                    (n, cells)
                    for n, text in _whole_rows(path, lines, separator)
                    if any(cells := split_line(text, separator)) and _bare(text)
                    if not _COMMENT.match(_bare(text)) or is_row(header, cells)
                ]
                return (number, header), rows
    raise InputError(f"{path}: no header line names any of {', '.join(sorted(landmarks))}")


def _whole_rows(path: Path, lines: Iterator[Line], separator: str) -> Iterator[Line]:
    """Join the lines of a quoted cell that holds a line break."""
    mark = re.escape(separator)
    unclosed = re.compile(rf'(?: *"(?:[^"]|"")*" *{mark}|(?! *")[^{mark}]*{mark})* *"(?:[^"]|"")*')
    for number, line in lines:
        while unclosed.fullmatch(line) and not line.startswith("#"):
            following = next(lines, None)
            if following is None:
                raise InputError(f"{path}, line {number}: a quotation mark is never closed")
            line += " " + following[1]
        yield number, line


def _refuse_other_code_pages(path: Path) -> None:
    """Text that is not UTF-8 is read as Windows-1252, unless that would garble it."""
    with open_bytes(path) as file:
        raw = file.read()
    if is_workbook(path) or b"\0" in raw:
        return
    from_a_mac = b"\r" in raw and b"\n" not in raw
    for number, line in enumerate(raw.splitlines(), 1):
        is_utf8 = not re.search("[\udc80-\udcff]", line.decode("utf-8", "surrogateescape"))
        garbled = _GARBLED.search(line.decode("cp1252", "replace"))
        if not is_utf8 and (garbled or (from_a_mac and re.search(b"[\x80-\x9f]", line))):
            raise InputError(f"{path}, line {number}: unknown encoding; save the file as UTF-8")
