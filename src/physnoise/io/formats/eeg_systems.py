"""BrainVision, FIF and EEGLAB files, through mne."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError
from physnoise.io.channels import Choice
from physnoise.io.source import MOST_SAMPLES, check_limit
from physnoise.recording import Channel

_KINDS = {"ecg": "ECG", "resp": "Resp", "eog": "EOG", "emg": "EMG"}
_BREAKS = ("boundary", "New Segment", "EDGE boundary")


def labels(path: Path) -> list[str]:
    """A type that the file declares is put before a name that does not show it."""
    raw = _open(path)
    named = []
    for name, kind in zip(raw.ch_names, raw.get_channel_types(), strict=True):
        # Formats without types call every channel EEG, so only numbered names are taken on trust.
        numbered = kind == "eeg" and re.fullmatch(r"(?i)(e|ch)? ?\d+", name)
        prefix = "EEG" if numbered else _KINDS.get(kind, "")
        named.append(name if prefix.lower() in name.lower() else f"{prefix} {name}")
    return named


def read(path: Path, chosen: Choice) -> list[Channel]:
    """Channels and spans marked bad are NaN, and so is the sample at each cut in the recording."""
    raw = _open(path)
    check_limit(path, raw.n_times, MOST_SAMPLES, "samples")
    if path.suffix.lower() == ".vhdr":
        promised = re.search(r"(?im)^DataPoints=(\d+)", path.read_text(errors="replace"))
        if promised and int(promised[1]) > raw.n_times:
            raise InputError(f"{path}: truncated; {raw.n_times} of {promised[1]} samples are there")
    fs = raw.info["sfreq"]
    data = raw.get_data(list(chosen), reject_by_annotation="NaN", verbose="error")
    for note in raw.annotations:
        cut = round((note["onset"] - raw.first_time) * fs)
        if note["description"].startswith(_BREAKS) and 0 < cut < raw.n_times:
            data[:, cut] = np.nan
    data[[raw.ch_names[k] in raw.info["bads"] for k in chosen]] = np.nan
    return [
        Channel(name, kind, fs, samples, "V" if kind in ("eeg", "ecg") else "")
        for (name, kind), samples in zip(chosen.values(), data, strict=True)
    ]


def _open(path: Path) -> Any:
    import mne

    return mne.io.read_raw(path, verbose="error")
