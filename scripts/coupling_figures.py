"""The report's section on brain-heart coupling."""

from physnoise.io import store
from physnoise.logs import log_to
from physnoise.report import coupling
from physnoise.report.section import write_section

log_to(snakemake.log[0])
params = snakemake.params
recordings = zip(params.design, map(store.load, snakemake.input.multiscale), strict=True)
usable = [(row, one) for row, one in recordings if not one.problem]

with write_section(
    snakemake.output[0], "Multifractal brain-heart coupling", params.simulated
) as section:
    if usable:
        coupling.add_series(section, usable)
        coupling.add_tests(section, list(zip(*map(store.load, snakemake.input.tests), strict=True)))
        coupling.add_fits(section, usable)
    else:
        section.text(
            "No recording has usable ECG and EEG of that length. The quality table says why."
        )
