"""From a file and its row in the sheet to a `Recording`."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

from physnoise.errors import InputError
from physnoise.io.annotations import read_annotated_beats, read_annotations, with_rhythm
from physnoise.io.channels import normalise
from physnoise.io.edf import read_edf
from physnoise.recording import Beats, Channel, Recording


@dataclass(frozen=True)
class Source:
    """The columns of a sheet that say how to read a recording."""

    path: str
    start: float | None = None
    stop: float | None = None
    fs: float | None = None
    rhythm: str | None = None


def read_beats(path: str | Path, *, fs: float | None = None) -> Beats:
    """The beats of a WFDB annotation file: `.times`, and `.intervals` that span no gap."""
    beats = read_recording(Source(str(path), fs=fs)).beats
    if beats is None:
        raise InputError(f"{path}: holds waveforms, not beats")
    return beats


def read_recording(source: Source) -> Recording:
    """Read and crop a recording, or raise an InputError that names the file and the cause."""
    path = Path(source.path)
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    try:
        recording = _read(path, source)
    except InputError:
        raise
    except Exception as error:  # the format libraries raise anything on a damaged file
        raise InputError(f"{path}: cannot be read ({type(error).__name__}: {error})") from error
    return _crop(recording, source)


def _read(path: Path, source: Source) -> Recording:
    if path.suffix.lower() in (".edf", ".bdf"):
        return Recording(_named(read_edf(path)))
    beats = read_annotated_beats(path, source.fs)
    if source.rhythm:
        beats = with_rhythm(beats, read_annotations(Path(source.rhythm), source.fs))
    return Recording(beats=beats)


def _named(channels: list[Channel]) -> list[Channel]:
    names = normalise([channel.name for channel in channels])
    return [
        replace(channel, name=name, kind=kind)
        for channel, (name, kind) in zip(channels, names, strict=True)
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
