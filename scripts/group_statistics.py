"""Summarise a study's groups and conditions, and compare them by rank tests and models."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

import gc

import scipy.stats  # noqa: F401

from physnoise.analyses.catalog import measure_of
from physnoise.io.tables import read_table, write_table
from physnoise.stats.groups import compare, summarise
from physnoise.stats.models import fit_models

# statsmodels collects garbage in each Holm correction, and would walk all these modules every time.
gc.freeze()

features, params = read_table(snakemake.input[0]), snakemake.params
write_table(snakemake.output.summary, summarise(features))
write_table(snakemake.output.statistics, compare(features, primary=params.primary))
models, means = fit_models(
    features, params.covariates, lambda name: measure_of(name).skewed, params.primary
)
write_table(snakemake.output.models, models)
write_table(snakemake.output.means, means)
