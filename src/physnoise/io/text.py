"""Text files as people save them: any common encoding, line end and separator."""

import codecs
import csv
import re
from pathlib import Path

from physnoise.errors import InputError

Row = tuple[int, list[str]]  # line number and cells

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_lines(path: Path) -> list[str]:
    data = path.read_bytes()
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{path}, byte {error.start}: not valid {encoding} text") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{path}: holds binary data, not text")
    return re.split(r"\r\n|\r|\n", text.replace("\ufeff", "").rstrip("\x1a"))


def split_line(line: str, separator: str) -> list[str]:
    """The trimmed cells of a line. A space as separator means any run of white space."""
    if separator == " ":
        return [cell.strip('"') for cell in line.split()]
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def column_name(cell: str) -> str:
    return " ".join(cell.lower().split())


def named_rows(path: Path, landmarks: set[str]) -> tuple[Row, list[Row]]:
    """A table's header, the first line that has any of `landmarks` as a cell, and its rows."""
    lines = [
        (number, line)
        for number, line in enumerate(read_lines(path), 1)
        if line.strip() and not line.lstrip(' "').startswith("#")
    ]
    for index, (number, line) in enumerate(lines):
        for separator in "\t;,|":
            header = [column_name(cell) for cell in split_line(line, separator)]
            if landmarks.intersection(header):
                rows = [(n, split_line(text, separator)) for n, text in lines[index + 1 :]]
                return (number, header), [row for row in rows if any(row[1])]
    raise InputError(f"{path}: no header line names any of {', '.join(sorted(landmarks))}")
