"""Summarise and compare a study's groups and conditions."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from physnoise.io.tables import read_table, write_table
from physnoise.stats.groups import compare, summarise

features = read_table(snakemake.input[0])
write_table(snakemake.output.summary, summarise(features))
write_table(snakemake.output.statistics, compare(features, snakemake.params.seed))
