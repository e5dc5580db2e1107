"""The results that Kubios exports, which end with the intervals."""

from itertools import dropwhile, islice, takewhile

from physnoise.errors import InputError
from physnoise.io.columns.table import read_table
from physnoise.io.contents import Contents
from physnoise.io.opening import Format, Opening
from physnoise.io.source import MOST_BEATS, Source
from physnoise.io.text import read_lines, split_line
from physnoise.io.timing.beats import from_intervals


def read(opening: Opening, source: Source) -> Contents:
    path = opening.path
    lines = dropwhile(lambda line: "rr interval data" not in line[1].lower(), read_lines(path))
    for _, line in islice(lines, 8):
        separator = max(";\t,", key=line.count)
        names = [cell.lower() for cell in split_line(line, separator)]
        if names.count("rr interval") > 1:
            raise InputError(f"{path}: holds several Kubios samples; export one per file")
        if "rr interval" in names:
            break
    else:
        raise InputError(f"{path}: Kubios results without the section 'RR INTERVAL DATA'")
    k = names.index("rr interval")
    below_units = dropwhile(lambda line: "(" in line[1], lines)
    rows = ((n, split_line(line, separator)[k - 1 : k + 1]) for n, line in below_units)
    # The spectrum's columns may run on after the beats have ended.
    beats = takewhile(lambda row: any(row[1]), rows)
    table = read_table(path, beats, ["Time", "RR interval"], MOST_BEATS, [0, 1])
    return Contents(beats=from_intervals(table.column(1), source, table.column(0))[0])


FORMATS = [
    Format(
        "Kubios results",
        "it starts with HRV ANALYSIS RESULTS",
        lambda opening: opening.find("^HRV ANALYSIS RESULTS"),
        read,
    )
]
