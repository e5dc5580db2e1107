"""The report's section on the beats of each recording."""

from pathlib import Path

from physnoise.io import store
from physnoise.io.tables import read_table
from physnoise.logs import log_to
from physnoise.plots.quality import quality_plot
from physnoise.report.section import write_section

log_to(snakemake.log[0])
quality = read_table(snakemake.input.quality)
with write_section(snakemake.output[0], "Beats", snakemake.params.simulated) as section:
    section.text(
        "Open a recording to see its intervals with their corrections and, where it has waveforms, "
        "ten seconds of them. Red dots mark R peaks, breathing at the beats and pulse arrivals."
    )
    for row, file in zip(quality.itertuples(), snakemake.input.cleaned, strict=True):
        cleaned = store.load(file)
        if cleaned.heart.strip or (cleaned.raw is not None and cleaned.raw.times.size > 1):
            verdict = cleaned.heart.problem or cleaned.raw.summary
            caption = f"{row.recording}: {verdict}" + (f". FLAGGED: {row.flag}" if row.flag else "")
            section.folded_figure(Path(file).stem, quality_plot(cleaned), caption)
