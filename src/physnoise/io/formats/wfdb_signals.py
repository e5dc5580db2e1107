"""WFDB records: multi-rate and multi-segment, each channel at its own rate."""

from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError
from physnoise.io.channels import Choice
from physnoise.io.source import MOST_SAMPLES, check_limit
from physnoise.recording import Channel

_BYTES = {"8": 1, "16": 2, "24": 3, "32": 4, "61": 2, "80": 1, "160": 2, "212": 1.5}


def labels(path: Path) -> list[str]:
    found: list[str] = []
    for _, _, header in _segments(path):
        found += [name for name in _names(header) if name not in found]
    return found


def read(path: Path, chosen: Choice) -> list[Channel]:
    """Empty segments, and segments without a channel, are NaN in it."""
    import wfdb

    names, whole = labels(path), _header(path)
    channels: dict[int, Channel] = {}
    for file, offset, header in _segments(path):
        present = {_names(header).index(names[k]): k for k in chosen if names[k] in _names(header)}
        if not present or header.sig_len == 0:
            continue
        frames = whole.sig_len or header.sig_len or 0
        check_limit(path, frames * max(header.samps_per_frame), MOST_SAMPLES, "samples")
        _check_sizes(file, header)
        record = wfdb.rdrecord(_name(file), channels=list(present), smooth_frames=False)
        for n, k in enumerate(present.values()):
            samples, rate, unit = record.e_p_signal[n], record.samps_per_frame[n], record.units[n]
            if k not in channels:
                empty = np.full(frames * rate or samples.size, np.nan)
                channels[k] = Channel(*chosen[k], whole.fs * rate, empty, unit)
            if (channels[k].fs, channels[k].unit) != (whole.fs * rate, unit):
                raise InputError(f"{file}: {names[k]} changes its rate or unit in this segment")
            channels[k].samples[offset * rate : offset * rate + samples.size] = samples
    return [channels[k] for k in chosen if k in channels]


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


def _segments(path: Path) -> list[tuple[Path, int, Any]]:
    """Each segment's header file, first frame and header. A plain record is one segment."""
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
        signals = zip(header.file_name, header.fmt, header.samps_per_frame, strict=True)
        frame = sum(_BYTES.get(fmt, 0) * rate for own, fmt, rate in signals if own == name)
        size, promised = file.stat().st_size, int(frame * (header.sig_len or 0))
        if size < promised:
            raise InputError(f"{file}: truncated at byte {size}; {path.name} promises {promised}")
