"""Read recordings. One that cannot be read is passed on as excluded, with the reason."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

import json
from pathlib import Path

from physnoise.errors import InputError
from physnoise.io import layout, store
from physnoise.io.atomic import escaped
from physnoise.io.batch import work_through
from physnoise.io.companions import record_files
from physnoise.io.digests import digest_of
from physnoise.io.provenance import Provenance
from physnoise.io.quality import Reading
from physnoise.io.readers import open_recording
from physnoise.io.source import Source
from physnoise.io.stored import save_recording
from physnoise.logs import announce
from physnoise.recording import Recording

study, params = snakemake.wildcards.study, snakemake.params


def with_files_of_the_run(reading: dict) -> dict:
    """Those that were simulated or downloaded, which planning could not know."""
    digests, excluded, verified = dict(reading["local"]), reading["excluded"], {}
    for name in reading["simulated"]:
        digests |= {str(file): digest_of(file) for file in record_files(Path(name))}
    if reading["download"]:
        receipt = json.loads(Path(reading["download"]).read_text())
        verified = {f"{params.store}/{file['file']}": file for file in receipt["files"]}
        digests |= {path: file["sha256"] for path, file in verified.items()}
        excluded = receipt["missing"]
    checksums = [
        verified.get(path, {"file": escaped(path), "sha256": digest, "verified": False})
        for path, digest in digests.items()
    ]
    return reading | {"digests": digests, "checksums": checksums, "excluded": excluded}


def read(stem: str) -> None:
    own, missing = readings[stem], 0.0
    recording = Recording(excluded=own["excluded"])
    try:
        if not own["excluded"]:
            recording = open_recording(Source(**own["source"]))
            # This passes through every sample, so that damage is found here and not later.
            missing = max((channel.time_missing() for channel in recording.channels), default=0.0)
    except InputError as error:
        recording = Recording(excluded=escaped(str(error)))
        announce(f"Excluded: {recording.excluded}")
    size = sum(file.stat().st_size for file in map(Path, own["digests"]) if file.is_file())
    lost = missing if recording.beats is None else recording.beats.time_lost
    seconds = max(recording.stop - recording.start - lost, 0.0)
    source = own["source"] if recording.channels else None
    save_recording(study, stem, recording, Provenance(source, own["digests"], size, seconds))
    extent = recording.start, recording.stop
    reading = Reading(
        recording.excluded, recording.notes, missing, own["checksums"], recording.events, *extent
    )
    store.save(layout.product(study, "read", stem, "reading"), reading)


readings = {stem: with_files_of_the_run(reading) for stem, reading in params.readings.items()}
work_through(snakemake.output[0], [], params.code, readings, read)
