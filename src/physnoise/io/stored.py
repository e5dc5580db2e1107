"""What the rule `read` keeps of a recording. Waveforms are not copied, but read again."""

from dataclasses import replace
from functools import lru_cache

from physnoise.io import layout, store
from physnoise.io.provenance import Provenance
from physnoise.io.source import Source
from physnoise.recording import Recording


def save_recording(study: str, stem: str, recording: Recording, provenance: Provenance) -> None:
    store.save(layout.product(study, "read", stem), replace(recording, channels=[]))
    provenance.save(study, stem)


@lru_cache(1)  # each condition asks for it
def load_recording(study: str, stem: str) -> Recording:
    provenance = Provenance.load(study, stem)
    if provenance is None or provenance.source is None:
        return store.load(layout.product(study, "read", stem))
    from physnoise.io.readers import open_recording  # slow to load, and beats do not need it

    provenance.check_unchanged()
    return open_recording(Source(**provenance.source))
