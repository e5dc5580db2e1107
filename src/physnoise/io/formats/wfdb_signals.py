"""WFDB records: multi-rate and multi-segment, each channel at its own rate."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError
from physnoise.io.contents import Contents, Signal
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.io.text import read_lines
from physnoise.waveform import PIECE, Waveform, joined_spans

_Segment = tuple[Path, int, Any]  # its header file, first frame and header
_BYTES = {"8": 1, "16": 2, "24": 3, "32": 4, "61": 2, "80": 1, "160": 2, "212": 1.5}


def read(opening: Opening, source: Source) -> Contents:
    whole, segments = _header(opening.path), _segments(opening.path)
    described: dict[str, tuple[int, str]] = {}  # samples in a frame, and unit
    for file, _, header in (segment for segment in segments if _has_samples(segment[2])):
        own = zip(header.samps_per_frame, _units(file), strict=True)
        described = dict(zip(_names(header), own, strict=True)) | described
    frames = whole.sig_len or sum(_frames(file, header) for file, _, header in segments)
    listed = dict.fromkeys(name for _, _, header in segments for name in _names(header))
    signals = []
    for name in listed:
        rate, unit = described.get(name, (1, ""))
        load = partial(_samples, segments, name, frames, rate, unit) if name in described else None
        signals.append(Signal(name, whole.fs * rate, frames * rate, load, unit))
    if not described:
        raise InputError(f"{opening.path}: lists no signals. For beats, name the annotation file.")
    return Contents(signals)


def _samples(segments: list[_Segment], name: str, frames: int, rate: int, unit: str) -> Waveform:
    """Empty segments, and segments without the channel, are NaN in it."""
    own = [s for s in segments if name in _names(s[2]) and _has_samples(s[2])]
    for file, _, header in own:
        k = _names(header).index(name)
        if (header.samps_per_frame[k], _units(file)[k]) != (rate, unit):
            raise InputError(f"{file}: {name} changes its rate or unit in this segment")
        _check_sizes(file, header)
    starts = np.array([offset for _, offset, _ in own])
    stops = starts + [_frames(file, header) for file, _, header in own]

    def read(first: int, last: int) -> np.ndarray:
        low, high = first // rate, -(-last // rate)
        samples = np.full((high - low) * rate, np.nan)
        for n in np.flatnonzero((starts < high) & (stops > low)):
            file, offset, header = own[n]
            # wfdb unpacks every channel of the frames that it reads.
            step = max(PIECE // sum(header.samps_per_frame), 1)
            for start in range(max(low, offset), min(high, stops[n]), step):
                wanted = range(start - offset, min(start + step, high, stops[n]) - offset)
                part = _read_signal(file, header, _names(header).index(name), wanted)
                samples[(start - low) * rate :][: part.size] = part
        return samples[first - low * rate :][: last - first]

    return Waveform(frames * rate, read, joined_spans(starts * rate, stops * rate))


def _read_signal(file: Path, header: Any, k: int, frames: range) -> np.ndarray:
    import wfdb

    def read(record: Path) -> np.ndarray:
        start = 0 if "8" in header.fmt else frames.start  # that format stores differences
        found = wfdb.rdrecord(_name(record), start, frames.stop, [k], smooth_frames=False)
        return found.e_p_signal[0][(frames.start - start) * header.samps_per_frame[k] :]

    if header.sig_len:
        return read(file)
    # A length of 0, or none, means that it is unknown, but wfdb needs one.
    with tempfile.TemporaryDirectory() as folder:
        first, *others = _header_lines(file)
        rated = [*first.split()[:2], f"{header.fs:.10g}"]
        copy = Path(folder, file.name)
        mended = " ".join([*rated, str(_frames(file, header))])
        copy.write_text("\n".join([mended, *others]) + "\n", "utf-8")
        for name in set(header.file_name):
            copy.with_name(name).symlink_to(file.with_name(name).absolute())
        return read(copy)


def _has_samples(header: Any) -> bool:
    return any(name != "~" for name in header.file_name or [])


def _header_lines(file: Path) -> list[str]:
    return [line for _, line in read_lines(file)]


def _units(file: Path) -> list[str]:
    """From the header itself: wfdb drops the µ of `200/µV`."""
    gains = [[*line.split(), "", ""][2] for line in _header_lines(file)[1:]]
    return [gain.partition("/")[2] or "mV" for gain in gains]


def _frames(file: Path, header: Any) -> int:
    if header.sig_len or not _has_samples(header):
        return header.sig_len or 0
    _check_sizes(file, header)
    name = header.file_name[0]
    if not (frame := _frame_bytes(header, name)):
        raise InputError(f"{file}: gives no length, and format {header.fmt[0]} does not show it")
    return int((file.with_name(name).stat().st_size - (header.byte_offset[0] or 0)) / frame)


def _frame_bytes(header: Any, name: str) -> float:
    signals = zip(header.file_name, header.fmt, header.samps_per_frame, strict=True)
    return sum(_BYTES.get(fmt, 0) * rate for own, fmt, rate in signals if own == name)


def _name(path: Path) -> str:
    return str(path.absolute().with_suffix(""))


def _names(header: Any) -> list[str]:
    """Signal names, made distinct: a header may repeat one or give none."""
    given = [name or f"signal {k}" for k, name in enumerate(header.sig_name or [], 1)]
    return [name + " " * given[:k].count(name) for k, name in enumerate(given)]


def _header(path: Path) -> Any:
    import wfdb

    if not path.is_file():
        raise InputError(f"{path}: this header is missing")
    return wfdb.rdheader(_name(path))


def _segments(path: Path) -> list[_Segment]:
    """A plain record is one segment."""
    header = _header(path)
    if not hasattr(header, "seg_name"):
        return [(path, 0, header)]
    offsets = np.cumsum([0, *header.seg_len])
    files = [path.with_name(f"{name}.hea") for name in header.seg_name]
    return [
        (f, int(at), _header(f)) for f, at in zip(files, offsets, strict=False) if f.stem != "~"
    ]


def _check_sizes(path: Path, header: Any) -> None:
    for name in dict.fromkeys(header.file_name):
        file = path.with_name(name)
        if not file.is_file():
            raise InputError(f"{file}: missing, though {path.name} lists it")
        size = file.stat().st_size
        promised = int(_frame_bytes(header, name) * (header.sig_len or 0))
        if size < promised:
            raise InputError(f"{file}: truncated at byte {size}; {path.name} promises {promised}")


FORMATS = [Format("WFDB", "it is named .hea", lambda opening: opening.suffix == ".hea", read)]
