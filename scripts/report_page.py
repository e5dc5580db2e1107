"""Put every table and figure of the run into one HTML file."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from pathlib import Path

import yaml

from physnoise.analyses.catalog import catalog
from physnoise.io.atomic import write_text
from physnoise.report.page import render_report

output = Path(snakemake.output[0])
page = render_report(
    Path(snakemake.input.template),
    output.parent,
    snakemake.params.studies,
    [Path(folder) for folder in snakemake.input.sections],
    snakemake.params.config,
    [Path(file) for file in snakemake.input.rules],
    catalog(),
)
write_text(snakemake.output.config, yaml.safe_dump(snakemake.params.config, sort_keys=False))
write_text(output, page)
