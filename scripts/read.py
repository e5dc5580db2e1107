"""Read one recording. One that cannot be read is passed on as excluded, with the reason."""

import json
from pathlib import Path

from physnoise.errors import InputError
from physnoise.io import store
from physnoise.io.companions import record_files, sha256
from physnoise.io.readers import Source, read_recording
from physnoise.logs import announce, log_to
from physnoise.recording import Recording

log_to(snakemake.log[0])
source, excluded = Source(**snakemake.params.source), snakemake.params.excluded
own = record_files(Path(source.path)) if snakemake.input.simulated else snakemake.input.local
checksums = [{"file": str(file), "sha256": sha256(Path(file)), "verified": False} for file in own]
for path in snakemake.input.receipt:
    receipt = json.loads(Path(path).read_text())
    checksums += receipt["files"]
    excluded = receipt["missing"]

try:
    recording = Recording(excluded=excluded) if excluded else read_recording(source)
except InputError as error:
    announce(f"Excluded: {error}")
    recording = Recording(excluded=str(error))

store.save(snakemake.output.recording, recording)
store.save(snakemake.output.checksums, checksums)
