"""Put one recording's table in its place again, when it is asked for by name."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from pathlib import Path

from physnoise.io import layout
from physnoise.io.atomic import copy

wildcards, analysis = snakemake.wildcards, Path(snakemake.input[0]).parent.name
copy(layout.draft_table(wildcards.study, analysis, wildcards.recording), snakemake.output[0])
