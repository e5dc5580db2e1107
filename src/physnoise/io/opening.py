"""The start of a file, and the declaration of a format that is recognised by it."""

import re
import struct
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

from physnoise.io.contents import Contents
from physnoise.io.source import Source
from physnoise.io.text import Line, all_lines, is_workbook, open_bytes, wide_encoding

_LINES = 40


@dataclass(frozen=True)
class Opening:
    path: Path

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    @cached_property
    def head(self) -> bytes:
        with self.path.open("rb") as file:
            return file.read(2000)

    @cached_property
    def unpacked(self) -> bytes:
        """The head, of what is inside if the file is gzipped."""
        with open_bytes(self.path) as file:
            return file.read(2000)

    @cached_property
    def is_text(self) -> bool:
        if self.unpacked.startswith((b"0       ", b"\xffBIOSEMI")) and b"\n" not in self.unpacked:
            return False  # EDF's header is printable, but has no lines
        text = self.unpacked.decode(wide_encoding(self.unpacked) or "latin1", "ignore")
        is_wide = sum(letter > "\xff" for letter in text) > len(text) / 2
        is_binary = len(re.findall("[\0-\x08\x0e-\x19]", text)) > 1 + len(text) / 200
        return is_workbook(self.path) or not (is_wide or is_binary)

    @cached_property
    def lines(self) -> list[Line]:
        """The first lines of a text, with comments, and without a spreadsheet's padding."""
        lines = islice(all_lines(self.path), _LINES if self.is_text else 0)
        return [(number, line.strip(' \t,;"')) for number, line in lines]

    def find(self, pattern: str) -> tuple[int, re.Match[str]] | None:
        """The first of `lines` in which the pattern occurs, case ignored."""
        matches = ((number, re.search(pattern, line, re.I)) for number, line in self.lines)
        return next(((number, match) for number, match in matches if match), None)

    @cached_property
    def is_matlab(self) -> bool:
        """Level 4 has no signature, only a first variable: five integers and a name."""
        for order in "<>" if len(self.head) > 20 else "":
            form, _, _, imaginary, length = struct.unpack_from(f"{order}5i", self.head)
            name = self.head[20 : 20 + length]
            if 0 <= form < 1053 and imaginary in (0, 1) and re.fullmatch(rb"[A-Za-z]\w*\0", name):
                return True
        return self.head.startswith(b"MATLAB ") and not self.is_text

    @cached_property
    def variables(self) -> set[str]:
        """Of a MATLAB file."""
        if not self.is_matlab:
            return set()
        from pymatreader import whosmat

        return {name for name, *_ in whosmat(self.path)}


@dataclass(frozen=True)
class Format:
    name: str
    sign: str  # how it is recognised, in words that follow "because"
    recognises: Callable[[Opening], object]
    read: Callable[[Opening, Source], Contents]
    last_resort: bool = False  # tried after the others
