"""EDF and BDF files, each channel at its own rate."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.channels import Choice
from physnoise.io.source import MOST_SAMPLES, check_limit
from physnoise.recording import Channel

_ANNOTATIONS = ("EDF Annotations", "BDF Annotations")
_VOLT_UNITS = ("uV", "µV", "μV", "\x83\xcaV", "mV", "V")  # the ones that mne converts


@dataclass(frozen=True)
class _Header:
    size: int
    sample_bytes: int
    discontinuous: bool
    records: int
    record_seconds: float
    labels: list[str]
    units: list[str]
    samples_per_record: list[int]

    @property
    def record_bytes(self) -> int:
        return sum(self.samples_per_record) * self.sample_bytes


def labels(path: Path) -> list[str]:
    return [label for label in _read_header(path).labels if label not in _ANNOTATIONS]


def read(path: Path, chosen: Choice) -> list[Channel]:
    """Pauses in a discontinuous file become NaN."""
    import mne

    header = _read_header(path)
    signals = [k for k, label in enumerate(header.labels) if label not in _ANNOTATIONS]
    opened = mne.io.read_raw_bdf if header.sample_bytes == 3 else mne.io.read_raw_edf
    options = {"stim_channel": None, "exclude_after_unique": True, "encoding": "latin1"}
    names = opened(path, verbose="error", **options).ch_names
    onsets = _record_onsets(path, header) if header.discontinuous else None
    channels = {}
    # mne would resample everything to the fastest rate, so each rate is read on its own.
    for count in {header.samples_per_record[signals[k]] for k in chosen}:
        alike = [k for k in sorted(chosen) if header.samples_per_record[signals[k]] == count]
        fs = count / header.record_seconds
        span = header.records * count if onsets is None else onsets[-1] * fs
        check_limit(path, span, MOST_SAMPLES, "samples")
        raw = opened(path, include=[names[k] for k in alike], verbose="error", **options)
        for k, samples in zip(alike, raw.get_data(), strict=True):
            unit = header.units[signals[k]]
            placed = samples if onsets is None else _place_records(samples, onsets, count, fs)
            channels[k] = Channel(*chosen[k], fs, placed, "V" if unit in _VOLT_UNITS else unit)
    return [channels[k] for k in chosen]


def _read_header(path: Path) -> _Header:
    """The fields that mne hides, checked against the file's size, which mne only warns about."""
    with path.open("rb") as file:
        fixed = file.read(256)
        try:
            count = int(fixed[252:256])
            table = file.read(256 * count).decode("latin1")

            def field(offset: int, width: int) -> list[str]:
                starts = range(offset * count, (offset + width) * count, width)
                return [table[start : start + width].strip(" \0") for start in starts]

            header = _Header(
                size=256 * (count + 1),
                sample_bytes=3 if fixed[0] == 255 else 2,
                discontinuous=fixed[192:197] in (b"EDF+D", b"BDF+D"),
                records=int(fixed[236:244]),
                record_seconds=float(fixed[244:252]),
                labels=field(0, 16),
                units=field(96, 8),
                samples_per_record=[int(text) for text in field(216, 8)],
            )
        except ValueError:
            raise InputError(f"{path}: the header is truncated, or not EDF or BDF") from None
    if header.record_seconds <= 0 or header.record_bytes <= 0:
        raise InputError(f"{path}: the header lists no sampled signal")
    present = (path.stat().st_size - header.size) // header.record_bytes
    if present < max(header.records, 1):
        raise InputError(
            f"{path}: truncated after data record {present}; the header promises {header.records}"
        )
    return header


def _record_onsets(path: Path, header: _Header) -> np.ndarray:
    track = next((k for k, label in enumerate(header.labels) if label in _ANNOTATIONS), None)
    if track is None:
        raise InputError(f"{path}: discontinuous, but without the annotations that time it")
    offset = sum(header.samples_per_record[:track]) * header.sample_bytes
    onsets = []
    with path.open("rb") as file:
        for record in range((path.stat().st_size - header.size) // header.record_bytes):
            file.seek(header.size + record * header.record_bytes + offset)
            stamp = re.match(rb"[+-]\d+(\.\d*)?(?=\x14)", file.read(40))
            if stamp is None:
                raise InputError(f"{path}, data record {record + 1}: no start time")
            onsets.append(float(stamp[0]))
    if (np.diff(onsets) < header.record_seconds * 0.99).any():
        raise InputError(f"{path}: its data records overlap or are out of order")
    return np.array(onsets) - onsets[0]


def _place_records(samples: np.ndarray, onsets: np.ndarray, count: int, fs: float) -> np.ndarray:
    starts = np.round(onsets * fs).astype(int)
    placed = np.full(starts[-1] + count, np.nan)
    placed[(starts[:, None] + np.arange(count)).ravel()] = samples
    return placed
