"""The report's section for any analysis: its measures by group and condition."""

from physnoise.io import store
from physnoise.io.tables import read_table
from physnoise.logs import log_to
from physnoise.plots.groups import group_plot
from physnoise.report.names import analysis_title, measure_title
from physnoise.report.section import write_section
from physnoise.stats.groups import per_subject

log_to(snakemake.log[0])
subjects = per_subject(read_table(snakemake.input[0]))
own = dict.fromkeys(row.measure for file in snakemake.input[1:] for row in store.load(file))
titles = {name: measure_title(name) for name in own if (subjects.measure == name).any()}
title = analysis_title(snakemake.wildcards.analysis)
with write_section(snakemake.output[0], title, snakemake.params.simulated) as section:
    if titles:
        caption = "Each dot is a subject; boxes show median and quartiles."
        section.figure("groups", group_plot(subjects, titles), caption)
    else:
        section.text("No recording gave a value. The quality table says why.")
