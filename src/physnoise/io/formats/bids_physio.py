"""BIDS physiological recordings: a table without a header, which its JSON sidecars describe."""

from physnoise.errors import InputError
from physnoise.io import bids
from physnoise.io.columns.table import read_table
from physnoise.io.columns.waveforms import column_signals
from physnoise.io.contents import Contents
from physnoise.io.opening import Format, Opening
from physnoise.io.source import MOST_SAMPLES, Source
from physnoise.io.text import read_lines, split_line
from physnoise.io.timing.samples import place_rows


def read(opening: Opening, source: Source) -> Contents:
    path, described = opening.path, bids.metadata(opening.path)
    for key in ("SamplingFrequency", "Columns"):
        if not described.get(key):
            raise InputError(f"{path}: none of its sidecars (*_physio.json) gives {key}")
    names = [str(name) for name in described["Columns"]]
    rows = ((number, split_line(line, "\t")) for number, line in read_lines(path))
    # Against the standard, some writers repeat the names as a first row.
    rows = (row for row in rows if row[0] > 1 or row[1] != names)
    table = read_table(path, rows, names, MOST_SAMPLES, range(len(names)))
    placement = place_rows(path, table.lines.size, stated=float(described["SamplingFrequency"]))
    columns = [own if isinstance(own := described.get(name), dict) else {} for name in names]
    units = {k: str(column.get("Units", "")) for k, column in enumerate(columns)}
    kinds = {k: _cardiac(columns[k]) for k, name in enumerate(names) if name.lower() == "cardiac"}
    signals = column_signals(table, placement, names, units, kinds)
    return Contents(signals, zero=float(described.get("StartTime", 0)))


def _cardiac(column: dict[str, str]) -> str:
    """A pulse wave by definition, unless its description says that it is an ECG."""
    said = " ".join(map(str, column.values())).lower()
    return "ecg" if any(word in said for word in ("ecg", "ekg", "electrocardio")) else "pulse"


def _recognises(opening: Opening) -> bool:
    """A table that only has such a name, and a header of its own, is an unknown one."""
    if not (bids.is_physio(opening.path) and opening.is_text):
        return False
    return bool(bids.sidecars(opening.path)) or (
        opening.suffix == ".gz" and not opening.find("[a-df-z]{3}")
    )


FORMATS = [Format("BIDS physio", "it is named *_physio.tsv.gz", _recognises, read)]
