"""Summarise and compare a study's groups and conditions."""

from physnoise.io.tables import read_table, write_table
from physnoise.logs import log_to
from physnoise.stats.groups import compare, summarise

log_to(snakemake.log[0])
features = read_table(snakemake.input[0])
write_table(snakemake.output.summary, summarise(features))
write_table(snakemake.output.statistics, compare(features, snakemake.params.seed))
