"""Read one recording. One that cannot be read is passed on as excluded, with the reason."""

import json
from pathlib import Path

import numpy as np

from physnoise.analyses.quality import Reading
from physnoise.errors import InputError
from physnoise.io import store
from physnoise.io.companions import record_files, sha256
from physnoise.io.readers import Source, read_recording
from physnoise.logs import announce, log_to
from physnoise.recording import Recording

log_to(snakemake.log[0])
source, excluded = Source(**snakemake.params.source), snakemake.params.excluded
own = record_files(Path(source.path)) if snakemake.input.simulated else snakemake.params.local
checksums = []
for path in snakemake.input.receipt:
    receipt = json.loads(Path(path).read_text())
    checksums += receipt["files"]
    excluded = receipt["missing"]

try:
    recording = Recording(excluded=excluded) if excluded else read_recording(source)
    checksums += [{"file": str(f), "sha256": sha256(Path(f)), "verified": False} for f in own]
except InputError as error:
    announce(f"Excluded: {error}")
    recording = Recording(excluded=str(error))

store.save(snakemake.output.recording, recording)
missing = max((np.isnan(c.samples).sum() / c.fs for c in recording.channels), default=0.0)
store.save(
    snakemake.output.reading, Reading(recording.excluded, recording.notes, missing, checksums)
)
