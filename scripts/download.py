"""Fetch the files of one recording, and write a receipt with their checksums."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

import json
from dataclasses import asdict
from pathlib import Path

from physnoise.io.atomic import write_text
from physnoise.io.download import Mirror, MissingFile
from physnoise.logs import announce

address, wanted = snakemake.resources.mirror, snakemake.params.files
mirror = Mirror(address, Path(snakemake.params.store), progress=announce)
files, missing = [], ""
try:
    files = [asdict(file) for name in wanted for file in mirror.fetch_record(name)]
except MissingFile as error:
    if snakemake.resources.if_missing == "stop":
        raise MissingFile(f"{error}. To go on without it: --config allow_missing=True") from None
    missing = str(error)
    announce(f"Left out: {missing}")

receipt = {
    "files": files,
    "missing": missing,
    "mirror": address,
    "in_folder": all(Path(address, name).is_file() for name in wanted),
    "round": snakemake.params.round,
}
write_text(snakemake.output[0], json.dumps(receipt, indent=1))
