"""Put every table and figure of the run into one HTML file."""

from pathlib import Path

import yaml

from physnoise.io.atomic import write_text
from physnoise.logs import log_to
from physnoise.report.page import render_report

log_to(snakemake.log[0])
output = Path(snakemake.output[0])
page = render_report(
    Path(snakemake.input.template),
    output.parent,
    snakemake.params.studies,
    [Path(folder) for folder in snakemake.input.sections],
    snakemake.params.config,
    [Path(file) for file in snakemake.input.rules],
)
write_text(snakemake.output.config, yaml.safe_dump(snakemake.params.config, sort_keys=False))
write_text(output, page)
