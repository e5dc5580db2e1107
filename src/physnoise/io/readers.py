"""From a file and its row in the sheet to a `Recording`."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from types import ModuleType

from physnoise.errors import InputError
from physnoise.io.channels import choose_channels
from physnoise.io.companions import TABLES, record_files
from physnoise.io.events import read_events
from physnoise.io.formats import edf, eeg_systems, wfdb_signals
from physnoise.io.formats.annotations import read_annotated_beats, read_annotations, with_rhythm
from physnoise.io.formats.tabular import read_tabular
from physnoise.io.source import MOST_BEATS, MOST_BYTES, Source, check_limit
from physnoise.recording import Beats, Recording

# Each module has labels(path) and read(path, chosen channels).
WAVEFORM_FORMATS: dict[str, tuple[str, ModuleType]] = {
    ".edf": ("EDF", edf),
    ".bdf": ("BDF", edf),
    ".hea": ("WFDB", wfdb_signals),
    ".vhdr": ("BrainVision", eeg_systems),
    ".fif": ("FIF", eeg_systems),
    ".set": ("EEGLAB", eeg_systems),
}


def read_beats(
    path: str | Path,
    *,
    kind: str | None = None,
    unit: str | None = None,
    fs: float | None = None,
    column: str | None = None,
    ecg: str | None = None,
) -> Beats:
    """The beats of any supported file: `.times`, and `.intervals` that span no gap, in seconds.

    R peaks are detected if the file holds an ECG. The keywords are the sheet's columns; they are
    needed only where the file is ambiguous, and the ValueError then names the one to give.
    """
    for name, value, valid in (
        ("kind", kind, ("intervals", "beats", "ecg", "signals")),
        ("unit", unit, ("s", "ms", "samples")),
    ):
        if value not in (None, *valid):
            raise ValueError(f"{name} must be one of {', '.join(valid)}, not {value!r}")
    if fs is not None and not 0 < fs < math.inf:
        raise ValueError(f"fs must be a positive number, not {fs!r}")
    recording = read_recording(Source(str(path), kind, fs=fs, unit=unit, column=column, ecg=ecg))
    if recording.beats is not None:
        return recording.beats
    from physnoise.signals.heart import find_heartbeats

    heart = find_heartbeats(recording)
    if heart.beats is None:
        raise InputError(f"{path}: {heart.problem}")
    return heart.beats


def read_recording(source: Source) -> Recording:
    """Read and crop a recording, or raise an InputError that names the file and the cause."""
    path = Path(source.path)
    with reading(path):
        recording = _read(path, source)
    if recording.beats is not None:
        check_limit(path, recording.beats.times.size, MOST_BEATS, "beats")
        if source.rhythm:
            with reading(Path(source.rhythm)):
                rhythm = read_annotations(Path(source.rhythm), source.fs)
            recording = replace(recording, beats=with_rhythm(recording.beats, rhythm))
    if source.events:
        with reading(Path(source.events)):
            recording = replace(recording, events=read_events(Path(source.events), source.fs))
    if source.reference:
        recording = replace(recording, reference=read_beats(source.reference, fs=source.fs))
    return _crop(recording, source)


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Check that a file can be opened, and put its name on whatever goes wrong."""
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    for file in filter(Path.is_file, record_files(path)):
        check_limit(file, file.stat().st_size, MOST_BYTES, "bytes")
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # the format libraries raise anything on a damaged file
        raise InputError(f"{path}: cannot be read ({type(error).__name__}: {error})") from error


def _read(path: Path, source: Source) -> Recording:
    suffix = path.suffix.lower()
    if suffix == ".dat" and path.with_suffix(".hea").is_file():
        path, suffix = path.with_suffix(".hea"), ".hea"
    if suffix in WAVEFORM_FORMATS:
        name, reader = WAVEFORM_FORMATS[suffix]
        channels = reader.read(path, choose_channels(reader.labels(path), source))
        if source.fs and not any(math.isclose(source.fs, channel.fs) for channel in channels):
            rates = ", ".join(dict.fromkeys(f"{channel.fs:g}" for channel in channels))
            raise InputError(f"{path}: sampled at {rates} Hz, but column 'fs' says {source.fs:g}")
        return Recording(channels, notes=[name])
    if suffix in TABLES or _is_text(path):
        return read_tabular(path, source)
    return Recording(beats=read_annotated_beats(path, source.fs), notes=["WFDB annotations"])


def _is_text(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(2000)
    control = set(head).intersection(range(32)).difference(b"\t\r\n")
    return head.startswith((b"\xff\xfe", b"\xfe\xff")) or not control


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
