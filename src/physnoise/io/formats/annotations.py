"""WFDB annotation files: beats and rhythm changes."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError
from physnoise.io.contents import Contents
from physnoise.io.opening import Format, Opening
from physnoise.io.source import MOST_BEATS, Source, check_limit
from physnoise.recording import Beats

BEAT_SYMBOLS = tuple("NLRBAaJSVrFejnE/fQ?")
SUFFIXES = (".atr", ".ecg", ".qrsc", ".qrs", ".wqrs")  # the most trusted first


def read_annotations(path: Path, fs: float | None = None) -> Any:
    """The file as a `wfdb.Annotation` whose `fs` is known."""
    import wfdb

    check_limit(path, path.stat().st_size / 16, MOST_BEATS, "beats")
    data = path.read_bytes()
    if len(data) % 2 or not data.endswith(b"\0\0"):
        raise InputError(
            f"{path}: truncated at byte {len(data)}, or not a WFDB annotation file (no end mark)"
        )
    try:
        annotations = wfdb.rdann(str(path.absolute().with_suffix("")), path.suffix[1:])
    except (IndexError, ValueError, KeyError) as error:
        raise InputError(f"{path}: truncated or damaged WFDB annotations ({error})") from None
    if annotations.fs and fs and not np.isclose(annotations.fs, fs):
        raise InputError(f"{path}: sampled at {annotations.fs} Hz, but column 'fs' says {fs}")
    annotations.fs = annotations.fs or fs
    if not annotations.fs:
        raise InputError(
            f"{path}: no sampling rate. Put {path.stem}.hea beside it, or fill sheet column 'fs'."
        )
    return annotations


def read_annotated_beats(path: Path, fs: float | None = None) -> Beats:
    """Only beats count: rhythm, noise and comment marks would cut intervals in two."""
    annotations = read_annotations(path, fs)
    symbols = np.array([str(symbol) for symbol in annotations.symbol])
    is_beat = np.isin(symbols, BEAT_SYMBOLS)
    samples = annotations.sample[is_beat]
    if samples.size < 2:
        raise InputError(f"{path}: fewer than two of its {symbols.size} annotations are beats")
    if (backwards := np.flatnonzero(np.diff(samples) < 0)).size:
        raise InputError(f"{path}, beat {backwards[0] + 2}: earlier than the beat before it")
    # A beat marked on two leads at the same sample is one beat.
    samples, first = np.unique(samples, return_index=True)
    normal = symbols[is_beat][first] == "N"
    beats = Beats.at(samples / annotations.fs, normal=normal, quantum=1 / annotations.fs)
    return with_rhythm(beats, annotations)


def with_rhythm(beats: Beats, annotations: Any) -> Beats:
    """Mark the beats that follow an `(AFIB` label, up to the next rhythm label."""
    changes = [k for k, note in enumerate(annotations.aux_note) if note.startswith("(")]
    states = np.array([False] + [annotations.aux_note[k].startswith("(AFIB") for k in changes])
    onsets = annotations.sample[changes] / annotations.fs
    return replace(beats, fibrillation=states[np.searchsorted(onsets, beats.times, side="right")])


def _may_be_annotations(opening: Opening) -> bool:
    """The format has no signature, so its name, a header beside it or its end mark must do."""
    if opening.is_text or opening.is_matlab:
        return False
    if opening.suffix in SUFFIXES or opening.path.with_suffix(".hea").is_file():
        return True
    with opening.path.open("rb") as file:
        file.seek(max(opening.path.stat().st_size - 4, 0))
        end = file.read()
    # An annotation's type is in the top six bits of its second byte, and 1 is a normal beat.
    types = np.frombuffer(opening.head, np.uint8)[1::2] >> 2
    return end.endswith(b"\0\0") and any(end) and bool(np.mean(types == 1) > 0.2)


def _read(opening: Opening, source: Source) -> Contents:
    return Contents(beats=read_annotated_beats(opening.path, source.fs))


FORMATS = [
    Format(
        "WFDB annotations",
        "it is binary, and has their suffix, a header beside it or their end mark",
        _may_be_annotations,
        _read,
        last_resort=True,
    )
]
