"""BrainVision, FIF and EEGLAB files, through mne."""

import re
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError
from physnoise.io.companions import brainvision_files, brainvision_text
from physnoise.io.contents import Contents, Signal
from physnoise.io.events import trigger_events
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.recording import Event
from physnoise.waveform import Waveform

_TYPES = {"ecg": "ECG", "resp": "Resp", "eog": "EOG", "emg": "EMG"}
_LOADED_WHOLE = 2**23  # samples; a larger file is passed through once for each channel
_CUTS = ("boundary", "New Segment", "EDGE boundary")


def read_with_mne(opening: Opening, source: Source) -> Contents:
    import mne

    return _contents(mne.io.read_raw(opening.path, verbose="error"), {})


def read_brainvision(opening: Opening, source: Source) -> Contents:
    import mne

    path, files = opening.path, brainvision_files(opening.path)
    for file in files.values():
        if not file.is_file():
            raise InputError(
                f"{path}: names {file.name}, which is missing. If the files were renamed, give all "
                "three the same name."
            )
    text = brainvision_text(path)
    # mne follows the names inside the header, so it gets a copy that holds the real ones.
    mended = re.sub(r"(?im)^Codepage=.*\n", "", text)
    mended = re.sub(r"(?i)\[Common Infos\]", r"\g<0>\nCodepage=UTF-8", mended)
    for key, file in files.items():
        line = f"{key}={file.absolute()}".replace("\\", "\\\\")
        mended = re.sub(rf"(?im)^{key}=.*$", line, mended)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "header.vhdr")
        copy.write_bytes(mended.encode())
        raw = mne.io.read_raw_brainvision(copy, verbose="error")
    promised = re.search(r"(?im)^DataPoints=(\d+)", text)
    if promised and int(promised[1]) > raw.n_times:
        raise InputError(f"{path}: truncated; {raw.n_times} of {promised[1]} samples are there")
    units = re.findall(r"(?im)^Ch(\d+)=[^,\n]*,[^,\n]*,[^,\n]*,([^,\r\n]+)", text)
    return _contents(raw, {int(k) - 1: unit for k, unit in reversed(units)})


def _contents(raw: Any, stated_units: dict[int, str]) -> Contents:
    from mne.io.constants import FIFF

    fs, signals, events, cuts = raw.info["sfreq"], [], [], []
    for k, (name, kind) in enumerate(zip(raw.ch_names, raw.get_channel_types(), strict=True)):
        in_volts = raw.info["chs"][k]["unit"] == FIFF.FIFF_UNIT_V
        # Formats without types call every channel EEG, so only numbered names are taken on trust.
        numbered = kind == "eeg" and re.fullmatch(r"(?i)(e|ch)? ?\d+", name)
        prefix = "EEG" if numbered else _TYPES.get(kind, "")
        label = name if prefix.lower() in name.lower() else f"{prefix} {name}"
        unit = "V" if in_volts else stated_units.get(k, "")
        load = partial(Waveform.whole, int(raw.n_times), partial(_samples, raw, k))
        signals.append(Signal(label, fs, raw.n_times, load, unit))
    triggers = [k for k, kind in enumerate(raw.get_channel_types()) if kind == "stim"]
    # Neuromag has a line for each bit beside the one that sums them.
    summed = [k for k in triggers if raw.ch_names[k] in ("STI101", "STI 014")]
    for k in summed[:1] or triggers:
        events += trigger_events(raw.get_data([k], verbose="error")[0].round(), fs)
    for note in raw.annotations:
        time, label = note["onset"] - raw.first_time, str(note["description"])
        if label.startswith(_CUTS):
            cuts += [time] if 0.5 < time * fs < raw.n_times else []
        elif not label.upper().startswith("BAD"):
            # A BrainVision marker lasts one sample unless it says otherwise.
            events.append(
                Event(time, label, note["duration"] if note["duration"] * fs > 1.5 else 0)
            )
    return Contents(signals, events=events, cuts=cuts)


def _samples(raw: Any, k: int, first: int, last: int) -> np.ndarray:
    """Channels and spans marked bad are NaN."""
    if raw.ch_names[k] in raw.info["bads"]:
        return np.full(last - first, np.nan)
    if not raw.preload and raw.n_times * len(raw.ch_names) < _LOADED_WHOLE:
        raw.load_data(verbose="error")
    return raw.get_data([k], first, last, reject_by_annotation="NaN", verbose="error")[0]


FORMATS = [
    Format(
        "BrainVision",
        "its first line says so",
        lambda opening: opening.suffix == ".vhdr" or opening.find(r"^Brain ?Vision .*Header File"),
        read_brainvision,
    ),
    Format(
        "FIF",
        "it is named .fif",
        lambda opening: opening.path.name.lower().endswith((".fif", ".fif.gz")),
        read_with_mne,
    ),
    Format("EEGLAB", "it is named .set", lambda opening: opening.suffix == ".set", read_with_mne),
]
