"""The report's section on standard HRV."""

from physnoise.io.tables import read_table
from physnoise.logs import log_to
from physnoise.plots.groups import group_plot
from physnoise.report.section import write_section
from physnoise.stats.groups import per_subject

TITLES = {
    "mean_rr": "Mean interval",
    "sdnn": "SDNN",
    "rmssd": "RMSSD",
    "lf": "LF power",
    "hf": "HF power",
    "pat_median": "Pulse arrival time",
}

log_to(snakemake.log[0])
subjects = per_subject(read_table(snakemake.input.features))
titles = {name: title for name, title in TITLES.items() if (subjects.measure == name).any()}
with write_section(snakemake.output[0], "Standard HRV", snakemake.params.simulated) as section:
    if titles:
        caption = "The usual measures, over all usable intervals. Each dot is a subject."
        section.figure("groups", group_plot(subjects, titles), caption)
    else:
        section.text("No recording has usable beats. The quality table says why.")
