"""From a file and its row in the sheet to a `Recording`."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError, machine_fault_in
from physnoise.io.channels import Choice, choose_channels
from physnoise.io.companions import listed_files, main_file, record_files
from physnoise.io.contents import Contents, Signal
from physnoise.io.edits import read_edits
from physnoise.io.events import read_events, tidy_events
from physnoise.io.formats.annotations import read_annotations, with_rhythm
from physnoise.io.opening import Format, Opening
from physnoise.io.recognise import UNKNOWN_TABLE, recognise
from physnoise.io.source import MOST_BEATS, MOST_BYTES, MOST_SAMPLES, Source, check_limit
from physnoise.io.units import volts_in
from physnoise.recording import Beats, Channel, Recording
from physnoise.signals.edits import edited
from physnoise.waveform import Waveform

_MOST_FILLED = 2**27  # missing samples that `read_recording` writes out
_NOTED_PAUSE = 3600.0  # seconds


def read_recording(path: str | Path | Source, **columns: Any) -> Recording:
    """The channels, beats and events of any supported file. Voltages are in V, times in seconds.

    The keywords are the sheet's columns, such as `fs`, `ecg`, `events` or `stop`. They are needed
    only where the file is ambiguous; the ValueError then names the file, the cause and the column.
    A channel whose pauses alone would fill a gigabyte has a `Waveform` in place of its array.
    """
    recording = open_recording(path if isinstance(path, Source) else Source.of(path, **columns))
    channels = [
        c if c.samples.size - Waveform.of(c.samples).present > _MOST_FILLED else c.loaded()
        for c in recording.channels
    ]
    return replace(recording, channels=channels)


def open_recording(source: Source) -> Recording:
    """Its waveforms are read only when, and where, they are used."""
    contents = read_contents(source)
    channels, notes = [], list(contents.notes)
    with reading(Path(source.path)):
        for k, (name, kind) in chosen_signals(contents, source).items():
            channels.append(_channel(contents.signals[k], name, kind, source))
    if unknown := [c.name for c in channels if c.kind == "eeg" and c.unit != "V"]:
        notes.append(
            f"the unit of {len(unknown)} EEG channel{'s' if unknown[1:] else ''} is unknown; "
            "give it in sheet column 'eeg_unit'"
        )
    notes += _long_pauses(channels[0]) if channels else []
    recording = Recording(channels, contents.beats, notes, events=contents.events)
    if recording.beats is not None and source.rhythm:
        with reading(Path(source.rhythm)):
            rhythm = read_annotations(Path(source.rhythm), source.fs)
        recording = replace(recording, beats=with_rhythm(recording.beats, rhythm))
    if source.edits:
        with reading(Path(source.edits)):
            edits = read_edits(Path(source.edits))
        beats = None if recording.beats is None else edited(recording.beats, edits)
        recording = replace(recording, beats=beats, edits=edits)
    if source.reference:
        recording = replace(recording, reference=read_beats(source.reference, fs=source.fs))
    return _crop(recording, source)


def read_beats(
    path: str | Path,
    *,
    kind: str | None = None,
    unit: str | None = None,
    fs: float | None = None,
    column: str | int | None = None,
    ecg: str | int | None = None,
    **columns: Any,
) -> Beats:
    """The beats of any supported file: `.times`, and `.intervals` that span no gap, in seconds.

    They are detected if it holds an ECG or a pulse wave. Keywords are as for `read_recording`.
    """
    columns |= {"kind": kind, "unit": unit, "fs": fs, "column": column, "ecg": ecg}
    recording = open_recording(Source.of(path, **columns))
    if recording.beats is not None:
        return recording.beats
    from physnoise.signals.heart import find_heartbeats

    heart = find_heartbeats(recording)
    if heart.beats is None:
        raise InputError(f"{path}: {heart.problem}")
    return heart.beats


def identify(path: Path) -> tuple[Opening, Format]:
    opening = Opening(main_file(path))
    with reading(opening.path):
        return opening, recognise(opening)


def read_contents(source: Source) -> Contents:
    """All that the files of a sheet's row hold. Binary waveforms are not yet read."""
    contents = _of_one_file(source)
    for file in listed_files(source.physio):
        beside = _of_one_file(Source(file))
        shift = beside.zero - contents.zero
        moved = [replace(signal, start=signal.start + shift) for signal in beside.signals]
        contents = replace(contents, signals=contents.signals + moved)
    if source.events:
        with reading(Path(source.events)):
            events = read_events(Path(source.events), source.fs)
        contents = replace(
            contents, events=[replace(e, time=e.time - contents.zero) for e in events]
        )
    return replace(contents, events=tidy_events(contents.events))


def chosen_signals(contents: Contents, source: Source) -> Choice:
    if contents.beats is not None and not contents.signals:
        return {}
    if source.kind in ("intervals", "beats"):
        raise InputError(f"{source.path}: holds waveforms, but sheet column 'kind' says otherwise")
    chosen = choose_channels(contents.signals, source)
    rates = list(dict.fromkeys(contents.signals[k].fs for k in chosen))
    if source.fs and not any(math.isclose(source.fs, rate, rel_tol=0.01) for rate in rates):
        listed = ", ".join(f"{rate:g}" for rate in rates)
        raise InputError(
            f"{source.path}: sampled at {listed} Hz, but column 'fs' says {source.fs:g}"
        )
    return chosen


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Check that a file can be opened, and put its name on whatever goes wrong."""
    with _named(path):
        if not path.is_file():
            raise InputError(f"{path}: no such file")
        for file in filter(Path.is_file, record_files(path)):
            check_limit(file, file.stat().st_size, MOST_BYTES, "bytes")
        yield


@contextmanager
def _named(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # the format libraries raise anything on a damaged file
        if fault := machine_fault_in(error):
            raise fault from None
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path}: cannot be read ({type(error).__name__}: {error})") from error


def _of_one_file(source: Source) -> Contents:
    opening, found = identify(Path(source.path))
    with reading(opening.path):
        contents = found.read(opening, source)
    if contents.beats is not None:
        check_limit(opening.path, contents.beats.times.size, MOST_BEATS, "beats")
    notes = contents.notes if found is UNKNOWN_TABLE else [found.name, *contents.notes]
    if contents.cuts:
        notes = [*notes, f"{len(contents.cuts) + 1} blocks, joined without the pauses between"]
    signals = [_with_cuts(signal, contents.cuts) for signal in contents.signals]
    return replace(contents, signals=signals, notes=notes)


def _with_cuts(signal: Signal, cuts: list[float]) -> Signal:
    """A missing sample at each cut keeps intervals and windows from spanning it."""
    load = signal.load
    if not cuts or load is None:
        return signal

    places = np.round((np.array(cuts) - signal.start) * signal.fs).astype(int)

    def cut(samples: np.ndarray, first: int) -> np.ndarray:
        samples = np.array(samples, float)
        samples[places[(places >= max(first, 1)) & (places < first + samples.size)] - first] = (
            np.nan
        )
        return samples

    return replace(signal, load=lambda: Waveform.of(load()).through(cut))


def _channel(signal: Signal, name: str, kind: str, source: Source) -> Channel:
    assert signal.load is not None
    if not 0 < signal.fs < math.inf:
        raise InputError(f"{source.path}: gives channel {name} a rate of {signal.fs:g} Hz")
    stored = Waveform.of(signal.load())
    check_limit(Path(source.path), stored.present, MOST_SAMPLES, "samples")
    unit = source.eeg_unit if kind == "eeg" and source.eeg_unit else signal.unit
    volts = volts_in(unit)

    def read(first: int, last: int) -> np.ndarray:
        with _named(Path(source.path)):
            samples = np.asarray(stored.read(first, last), float)
        return samples * volts if volts and volts != 1 else samples

    samples = replace(stored, read=read)
    channel = Channel(
        name, kind, float(signal.fs), samples, "V" if volts else unit, float(signal.start)
    )
    return channel.between(0, math.inf) if signal.start < 0 else channel


def _long_pauses(channel: Channel) -> list[str]:
    pauses = Waveform.of(channel.samples).spans.ravel()[1:-1].reshape(-1, 2) / channel.fs
    return [
        f"the clock jumps by {(stop - start) / 3600:,.1f} hours at {channel.start + start:.0f} s"
        for start, stop in pauses[np.diff(pauses)[:, 0] > _NOTED_PAUSE][:3]
    ]


def _crop(recording: Recording, source: Source) -> Recording:
    if source.start is None and source.stop is None:
        return recording
    start = source.start or 0.0
    stop = math.inf if source.stop is None else source.stop
    if stop < 0:
        stop += recording.stop
    if start >= min(stop, recording.stop):
        raise InputError(
            f"{source.path}: lasts {recording.stop:g} s, so 'start' and 'stop' leave nothing"
        )
    return recording.between(start, stop)
