"""Garmin FIT: the intervals of its `hrv` messages."""

import warnings

import numpy as np

from physnoise.errors import InputError
from physnoise.io.contents import Contents
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.io.timing.beats import from_intervals
from physnoise.io.timing.numbers import Column


def read(opening: Opening, source: Source) -> Contents:
    """Intervals have no time of their own. Each gets that of the next record, to show dropouts."""
    import fitdecode

    path, intervals, stamps = opening.path, list[float](), list[float]()
    try:
        with (
            warnings.catch_warnings(),
            fitdecode.FitReader(path, check_crc=fitdecode.CrcCheck.RAISE) as frames,
        ):
            warnings.simplefilter("ignore")  # of makers' own fields
            for message in (f for f in frames if f.frame_type == fitdecode.FIT_FRAME_DATA):
                if message.name == "hrv":
                    values = np.ravel(message.get_value("time", fallback=None))
                    intervals += [float(value) for value in values if value]
                elif message.name in ("record", "event"):
                    time = message.get_raw_value("timestamp", fallback=None)
                    stamps += [time] * (len(intervals) - len(stamps)) if time else []
    except fitdecode.FitError as error:
        raise InputError(f"{path}: truncated or damaged ({error})") from None
    if not intervals:
        raise InputError(
            f"{path}: holds no intervals, as the watch's 'Log HRV' was off. Its heart rate cannot "
            "give beat times."
        )
    clock = None
    if stamps:
        after_the_last = stamps[-1] + np.cumsum(intervals[len(stamps) :])
        clock = Column.unlined(path, np.append(stamps, after_the_last), "clock")
    column = Column.unlined(path, np.array(intervals), "s")
    return Contents(beats=from_intervals(column, source, clock, "arrival")[0])


FORMATS = [
    Format(
        "Garmin FIT", "it has .FIT at byte 8", lambda opening: opening.head[8:12] == b".FIT", read
    )
]
