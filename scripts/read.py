"""Read recordings. One that cannot be read is passed on as excluded, with the reason."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

import json
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io import layout, store
from physnoise.io.batch import work_through
from physnoise.io.companions import record_files, sha256
from physnoise.io.quality import Reading
from physnoise.io.readers import Source, read_recording
from physnoise.logs import announce
from physnoise.recording import Recording

study, readings = snakemake.wildcards.study, snakemake.params.readings


def files_of(reading: dict) -> list[Path]:
    simulated = record_files(Path(reading["source"]["path"])) if reading["simulated"] else []
    return [*simulated, *map(Path, reading["local"])]


def state_of(reading: dict) -> list:
    files = [*files_of(reading), reading["source"].get("events"), reading["download"]]
    found = [Path(file).stat() for file in filter(None, files) if Path(file).is_file()]
    return [reading, [(file.st_size, file.st_mtime_ns) for file in found]]


def read(stem: str) -> None:
    own, checksums = readings[stem], []
    excluded = own["excluded"]
    if own["download"]:
        receipt = json.loads(Path(own["download"]).read_text())
        checksums, excluded = receipt["files"], receipt["missing"]
    try:
        source = Source(**own["source"])
        recording = Recording(excluded=excluded) if excluded else read_recording(source)
        checksums += [
            {"file": str(f), "sha256": sha256(f), "verified": False} for f in files_of(own)
        ]
    except InputError as error:
        announce(f"Excluded: {error}")
        recording = Recording(excluded=str(error))
    store.save(layout.product(study, "read", stem), recording)
    missing = max((np.isnan(c.samples).sum() / c.fs for c in recording.channels), default=0.0)
    extent = recording.start, recording.stop
    reading = Reading(
        recording.excluded, recording.notes, missing, checksums, recording.events, *extent
    )
    store.save(layout.product(study, "read", stem, "reading"), reading)


states = {stem: state_of(reading) for stem, reading in readings.items()}
work_through(snakemake.output[0], [], snakemake.params.code, states, read)
