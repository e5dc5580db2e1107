"""The report's section on the synthetic coupling experiments."""

from physnoise.io import store
from physnoise.logs import log_to
from physnoise.report.coupling import add_experiments
from physnoise.report.section import write_section

log_to(snakemake.log[0])
tables = {name: table for file in snakemake.input for name, table in store.load(file).items()}
with write_section(snakemake.output[0], "The tests of coupling on known cohorts", True) as section:
    add_experiments(section, tables)
