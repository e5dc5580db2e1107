"""EDF and BDF files, each channel at its own rate, with annotations and BioSemi's triggers.

Only the records asked for are read. mne would resample mixed rates and knows few spellings of a
unit; edfio needs nine times a BDF file's size in memory, and refuses Latin-1 annotations.
"""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.contents import Contents, Signal
from physnoise.io.events import trigger_events
from physnoise.io.opening import Format, Opening
from physnoise.io.records import Records
from physnoise.io.source import Source
from physnoise.recording import Event
from physnoise.waveform import PIECE, Waveform, joined_spans

_ANNOTATIONS = ("EDF Annotations", "BDF Annotations")
_TIMED_TEXTS = re.compile(rb"([+-]\d+(?:\.\d*)?)(?:\x15(\d+(?:\.\d*)?))?\x14([^\0]*)\0?")
_TRIGGER_BITS = 0xFFFF  # those above hold the amplifier's state


@dataclass(frozen=True)
class _File:
    path: Path
    sample_bytes: int
    discontinuous: bool
    record_seconds: float
    labels: list[str]
    units: list[str]
    ranges: list[list[str]]  # physical least and most, then digital
    samples_per_record: list[int]
    records: Records

    def bytes_of(self, k: int, records: range) -> np.ndarray:
        first, last = (sum(self.samples_per_record[:n]) * self.sample_bytes for n in (k, k + 1))
        return self.records.part(records, slice(first, last))

    def digital(self, k: int, records: range) -> np.ndarray:
        if self.sample_bytes == 2:
            return self.bytes_of(k, records).view("<i2").ravel()
        padded = np.zeros((len(records) * self.samples_per_record[k], 4), np.uint8)
        padded[:, 1:] = self.bytes_of(k, records).reshape(-1, 3)
        return padded.view("<i4").ravel() >> 8


def read(opening: Opening, source: Source) -> Contents:
    file = _open(opening.path)
    onsets, events = _annotations(file)
    signals = []
    for k, label in enumerate(file.labels):
        if label in _ANNOTATIONS:
            continue
        count = file.samples_per_record[k]
        fs = count / file.record_seconds
        starts = np.round(onsets * fs).astype(int)
        load = partial(_samples, file, k, starts)
        signals.append(Signal(label, fs, int(starts[-1]) + count, load, file.units[k]))
        if label == "Status" and file.sample_bytes == 3:
            events += _triggers(file, k, onsets)
    return Contents(signals, events=events)


def _open(path: Path) -> _File:
    with path.open("rb") as file:
        fixed = file.read(256)
        try:
            count = int(fixed[252:256].strip(b" \0"))
            table = file.read(256 * count)

            def field(offset: int, width: int) -> list[str]:
                starts = range(offset * count, (offset + width) * count, width)
                return [_text(table[start : start + width]).strip(" \0") for start in starts]

            promised = int(fixed[236:244].strip(b" \0"))
            seconds = float(fixed[244:252].strip(b" \0").replace(b",", b"."))
            samples_per_record = [int(text) for text in field(216, 8)]
        except ValueError:
            raise InputError(f"{path}: the header is truncated, or not EDF or BDF") from None
    sample_bytes, header_bytes = 3 if fixed[0] == 255 else 2, 256 * (count + 1)
    record_bytes = sum(samples_per_record) * sample_bytes
    if seconds <= 0 or record_bytes <= 0:
        raise InputError(f"{path}: the header lists no sampled signal")
    present = (path.stat().st_size - header_bytes) // record_bytes
    if present < max(promised, 1):
        raise InputError(
            f"{path}: truncated after data record {max(present, 0)}; the header promises {promised}"
        )
    return _File(
        path,
        sample_bytes,
        fixed[192:197] in (b"EDF+D", b"BDF+D"),
        seconds,
        labels=field(0, 16),
        units=field(96, 8),
        ranges=[field(offset, 8) for offset in (104, 112, 120, 128)],
        samples_per_record=samples_per_record,
        records=Records(path, header_bytes, present, record_bytes),
    )


def _text(raw: bytes) -> str:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("latin1")


def _samples(file: _File, k: int, starts: np.ndarray) -> Waveform:
    """Pauses in a discontinuous file become NaN."""
    least, most, lowest, highest = (float(own[k].replace(",", ".")) for own in file.ranges)
    if lowest == highest:
        raise InputError(f"{file.path}: channel {file.labels[k]} has no digital range")
    count = file.samples_per_record[k]
    stops = starts + count

    def read(first: int, last: int) -> np.ndarray:
        records = range(stops.searchsorted(first, "right"), starts.searchsorted(last))
        samples = file.digital(k, records) - lowest
        samples *= (most - least) / (highest - lowest)
        samples += least
        if not file.discontinuous:
            return samples[first - records.start * count :][: last - first]
        places = (starts[records.start : records.stop, None] + np.arange(count)).ravel() - first
        placed, inside = np.full(last - first, np.nan), (places >= 0) & (places < last - first)
        placed[places[inside]] = samples[inside]
        return placed

    return Waveform(int(stops[-1]), read, joined_spans(starts, stops))


def _triggers(file: _File, k: int, onsets: np.ndarray) -> list[Event]:
    """Only the samples at which the code changes are kept."""
    count, codes, times = file.samples_per_record[k], [], []
    step = max(PIECE // count, 1)
    for first in range(0, onsets.size, step):
        own = file.digital(k, range(first, min(first + step, onsets.size))) & _TRIGGER_BITS
        changes = np.flatnonzero(np.diff(own, prepend=-1))
        codes.append(own[changes])
        times.append(
            onsets[first + changes // count] + changes % count * file.record_seconds / count
        )
    return trigger_events(np.concatenate(codes), np.concatenate(times))


def _annotations(file: _File) -> tuple[np.ndarray, list[Event]]:
    """When each data record starts, and the events. Both count from the first sample."""
    tracks = [k for k, label in enumerate(file.labels) if label in _ANNOTATIONS]
    if file.discontinuous and not tracks:
        raise InputError(f"{file.path}: discontinuous, but without the annotations that time it")
    stamps, events = [], []
    for k in tracks:
        for record, raw in enumerate(file.bytes_of(k, range(file.records.count)), 1):
            entries = _TIMED_TEXTS.findall(raw.tobytes())
            if file.discontinuous and k == tracks[0] and not entries:
                raise InputError(f"{file.path}, data record {record}: no start time")
            # The first entry of a record has no text of its own, and says when the record starts.
            if k == tracks[0] and entries and entries[0][2][:1] in (b"", b"\x14"):
                stamps.append(float(entries[0][0]))
            events += [
                (float(onset), _text(text), float(duration or 0))
                for onset, duration, texts in entries
                for text in filter(None, texts.split(b"\x14"))
            ]
    zero, onsets = [*stamps, 0.0][0], np.arange(file.records.count) * file.record_seconds
    if file.discontinuous:
        if len(stamps) < onsets.size or (np.diff(stamps) < file.record_seconds * 0.99).any():
            raise InputError(f"{file.path}: its data records overlap or are out of order")
        onsets = np.array(stamps) - zero
    return onsets, [Event(onset - zero, text, duration) for onset, text, duration in events]


def _is_edf(opening: Opening) -> bool:
    has_the_form = opening.head.startswith(b"0       ") and b"\n" not in opening.head[:256]
    return has_the_form or (opening.suffix == ".edf" and not _is_bdf(opening))


def _is_bdf(opening: Opening) -> bool:
    return opening.head[:1] == b"\xff" and (b"BIOSEMI" in opening.head or opening.suffix == ".bdf")


FORMATS = [
    Format("EDF", "it starts with 0 and seven spaces, or is named .edf", _is_edf, read),
    Format("BDF", "it starts with BIOSEMI", _is_bdf, read),
]
