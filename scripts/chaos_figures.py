"""The report's section on chaos."""

from physnoise.io import store
from physnoise.io.tables import read_table
from physnoise.logs import log_to
from physnoise.report.chaos import add_chaos
from physnoise.report.section import write_section

log_to(snakemake.log[0])
params = snakemake.params
details = list(zip(params.design, map(store.load, snakemake.input.details), strict=True))
with write_section(snakemake.output[0], "Regular or chaotic?", params.simulated) as section:
    add_chaos(
        section,
        read_table(snakemake.input.features),
        details,
        params.settings["kappa"],
        params.seed,
    )
