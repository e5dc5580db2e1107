"""Apple Watch's ECG. Its keys are in the phone's language, so only the values are looked at.

The header also holds a name and a date of birth, which must reach no message.
"""

import re

from physnoise.io.columns.table import read_table
from physnoise.io.contents import Contents, Signal
from physnoise.io.opening import Format, Opening
from physnoise.io.source import MOST_SAMPLES, Source
from physnoise.io.text import read_lines

_RATE = r'^[^\d,;\t]+[,;\t][\s"]*(\d{3})(?:[.,;\t](\d+))?\s*(hertz|hz|hercios|ヘルツ|赫兹|赫茲|Гц)'
_UNIT = r'^[^\d,;\t]+[,;\t][\s"]*([uµμ]V|мкВ)$'


def read(opening: Opening, source: Source) -> Contents:
    path, rate, unit = opening.path, opening.find(_RATE), opening.find(_UNIT)
    assert rate and unit
    fs = float(f"{rate[1][1]}.{rate[1][2] or 0}")
    # A decimal comma is not quoted, and a spreadsheet then makes two cells of the value.
    rows = (
        (number, [re.sub("[;\t]", ",", line.strip(' \t,;"'))])
        for number, line in read_lines(path, max(rate[0], unit[0]) + 1)
    )
    samples = read_table(path, rows, ["ECG"], MOST_SAMPLES, [0]).numbers(0)
    return Contents([Signal.of("ECG", fs, samples, "uV")])


def _recognises(opening: Opening) -> bool:
    """The rate and the unit are not enough: the values must follow at once, one to a line."""
    rate, unit = opening.find(_RATE), opening.find(_UNIT)
    if not (rate and unit):
        return False
    below = [line for _, line in opening.lines[max(rate[0], unit[0]) :] if line]
    is_of_a_watch = 500 <= int(rate[1][1]) <= 520 and unit[0] > rate[0] + 1
    return is_of_a_watch and all(re.fullmatch(r"[−-]?\d+([.,;\t]\d+)?", line) for line in below[:3])


FORMATS = [
    Format(
        "Apple Watch ECG",
        "its header gives a rate near 512 Hz, a lead and µV",
        _recognises,
        read,
    )
]
