"""ISHNE Holter files. The patient's name and dates in the header are never read."""

import struct
from functools import partial

import numpy as np

from physnoise.errors import InputError
from physnoise.io.contents import Contents, Signal
from physnoise.io.opening import Format, Opening
from physnoise.io.records import Records
from physnoise.io.source import Source
from physnoise.waveform import Waveform

_HEADER_BYTES = 522
_LEAD_FAULT = -32768
_LEADS = dict(
    enumerate(
        ["X", "Y", "Z", "I", "II", "III", "aVR", "aVL", "aVF", *(f"V{k}" for k in "123456")], 2
    )
)


def read(opening: Opening, source: Source) -> Contents:
    path, head = opening.path, opening.head
    if len(head) < _HEADER_BYTES:
        raise InputError(f"{path}: the header is truncated at byte {len(head)}")
    promised, _, offset = struct.unpack_from("<3i", head, 14)
    count, *codes = struct.unpack_from("<13h", head, 156)
    nanovolts, (fs,) = struct.unpack_from("<12h", head, 206), struct.unpack_from("<h", head, 272)
    if not (0 < count <= 12 and fs > 0 and _HEADER_BYTES <= offset < path.stat().st_size - 24):
        raise InputError(
            f"{path}: truncated or damaged; the header gives {count} leads at {fs} Hz, from byte "
            f"{offset} on"
        )
    # Writers differ on whether the header counts the samples of one lead or of all.
    size = (path.stat().st_size - offset) // (2 * count)
    frames = Records(path, offset, size, 2 * count)
    signals = [
        Signal(
            _LEADS.get(codes[k], f"ECG {k + 1}"),
            float(fs),
            size,
            partial(Waveform.whole, size, partial(_samples, frames, k, max(nanovolts[k], 1))),
            "nV" if nanovolts[k] > 0 else "",
            "ecg",
        )
        for k in range(count)
    ]
    short = promised > size and promised != size * count
    return Contents(signals, notes=["shorter than its header says"] if short else [])


def _samples(frames: Records, k: int, resolution: int, first: int, last: int) -> np.ndarray:
    digital = frames.part(range(first, last), slice(2 * k, 2 * k + 2)).view("<i2").ravel()
    return np.where(digital == _LEAD_FAULT, np.nan, digital * float(resolution))


FORMATS = [
    Format(
        "ISHNE Holter",
        "it starts with ISHNE1.0",
        lambda opening: opening.head.startswith(b"ISHNE1.0"),
        read,
    )
]
