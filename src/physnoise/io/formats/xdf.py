"""XDF, as Lab Streaming Layer records it: streams with their own rates, on one clock."""

import logging
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError
from physnoise.io.channels import classify, kind_by_type
from physnoise.io.contents import Contents, Signal
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.io.text import open_bytes
from physnoise.io.timing.numbers import Column
from physnoise.io.timing.samples import place_rows
from physnoise.recording import Event


class _Complaints(logging.Handler):
    """pyxdf only logs that a file is damaged, and goes on."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


def read(opening: Opening, source: Source) -> Contents:
    streams, complaints = _load(opening.path)
    signals, marks = [], []
    for stream in streams:
        info, stamps, values = stream["info"], stream["time_stamps"], stream["time_series"]
        kind = _first(info, "type")
        if _first(info, "channel_format") == "string":
            marks += [(t, " ".join(row)) for t, row in zip(stamps, values, strict=True)]
        elif float(_first(info, "nominal_srate") or 0) > 0 and len(stamps) > 1:
            signals += _signals(opening.path, stream)
        elif any(word in kind.lower() for word in ("marker", "event", "trigger")):
            marks += [(t, f"{row[0]:g}") for t, row in zip(stamps, values, strict=True)]
    if not signals:
        cause = f" ({complaints[0]})" if complaints else ""
        raise InputError(f"{opening.path}: none of its streams is a sampled waveform{cause}")
    known = [s for s, (_, kind) in zip(signals, classify(signals), strict=True) if kind != "other"]
    zero = min(signal.start for signal in known or signals)
    return Contents(
        [replace(signal, start=signal.start - zero) for signal in signals],
        events=[Event(time - zero, label) for time, label in marks],
        notes=["damaged or cut short, and read as far as it goes"] if complaints else [],
    )


def _load(path: Path) -> tuple[list[Any], list[str]]:
    import pyxdf

    logger, complaints = logging.getLogger("pyxdf"), _Complaints()
    logger.addHandler(complaints)
    try:
        # Its own smoothing of the stamps would spread a dropout of under 500 samples over all.
        with open_bytes(path) as file:
            return pyxdf.load_xdf(file, dejitter_timestamps=False)[0], complaints.messages
    finally:
        logger.removeHandler(complaints)


def _first(element: Any, *names: str) -> Any:
    """The first child at that path of pyxdf's XML, or empty."""
    for name in names:
        element = (element.get(name) or [""])[0] if isinstance(element, dict) else ""
    return element or ""


def _signals(path: Path, stream: Any) -> list[Signal]:
    """The rate is the effective one: by the nominal, markers would drift away."""
    info, stamps, values = stream["info"], stream["time_stamps"], stream["time_series"]
    placement = place_rows(path, len(stamps), Column.unlined(path, stamps - stamps[0], "s"))
    start = stamps[0] + float(np.median(stamps - stamps[0] - placement.times))
    channels = _first(info, "desc", "channels")
    described = (channels.get("channel", []) if channels else []) + [{}] * values.shape[1]
    signals = []
    for k, channel in enumerate(described[: values.shape[1]]):
        label = _first(channel, "label") or f"{_first(info, 'type')} {k + 1}".strip()
        # A channel that has a type of its own, such as EOG, does not take the stream's.
        typed = _first(channel, "type").lower() not in ("", "signal", "data", "unknown")
        kind = kind_by_type(label, _first(channel if typed else info, "type"))
        load, unit = partial(placement.spread, values[:, k]), _first(channel, "unit")
        signals.append(Signal(label, placement.fs, placement.size, load, unit, kind, start))
    return signals


FORMATS = [
    Format("XDF", "it starts with XDF:", lambda opening: opening.unpacked[:4] == b"XDF:", read)
]
