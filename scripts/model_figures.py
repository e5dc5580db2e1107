"""Draw the report's section on a study's models."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from physnoise.analyses.catalog import catalog
from physnoise.analyses.jobs import beat_source
from physnoise.io.tables import read_table
from physnoise.report.model_section import draw_models
from physnoise.report.section import write_section

params = snakemake.params
models, means, features, quality = map(read_table, snakemake.input)
with write_section(
    snakemake.output[0], "Models", params.simulated, beat_source(quality)
) as section:
    draw_models(section, models, means, features, params.covariates, params.primary, catalog())
