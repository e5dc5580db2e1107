"""The report's section on the beats of each recording."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from physnoise.io import layout, store
from physnoise.io.tables import read_table
from physnoise.report.plots.beats import quality_plot
from physnoise.report.section import write_section

quality = read_table(snakemake.input.quality)
with write_section(snakemake.output[0], "Beats", snakemake.params.simulated) as section:
    section.text(
        "Open a recording to see its intervals with their corrections and, where it has waveforms, "
        "ten seconds of them. Red dots mark the beats, breathing at the beats and pulse arrivals."
    )
    for row, stem in zip(quality.itertuples(), snakemake.params.stems, strict=True):
        cleaned = store.load(layout.product(snakemake.wildcards.study, "correct", stem))
        if cleaned.heart.strip or (cleaned.raw is not None and cleaned.raw.times.size > 1):
            verdict = cleaned.heart.problem or cleaned.raw.summary
            caption = f"{row.recording}: {verdict}" + (f". FLAGGED: {row.flag}" if row.flag else "")
            section.folded_figure(stem, quality_plot(cleaned), caption)
