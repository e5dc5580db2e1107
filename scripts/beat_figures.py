"""The report's section on the beats of each recording."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from physnoise.io import layout, store
from physnoise.io.tables import read_table
from physnoise.report.plots.beats import quality_plot
from physnoise.report.section import write_section

quality, features = read_table(snakemake.input.quality), read_table(snakemake.input.features)
# A median over a condition's repeats is no place in the recording.
ends = features[features.measure.isin(["segment_start", "segment_stop"])]
ends = ends[~ends.note.str.contains("median of")]
with write_section(snakemake.output[0], "Beats", snakemake.params.simulated) as section:
    for row, stem in zip(quality.itertuples(), snakemake.params.stems, strict=True):
        cleaned = store.load(layout.product(snakemake.wildcards.study, "correct", stem))
        if cleaned.heart.strip or (cleaned.raw is not None and cleaned.raw.times.size > 1):
            segments = ends.value[ends.recording == row.recording].to_numpy().reshape(-1, 2)
            caption = f"{row.recording}: {cleaned.heart.problem or cleaned.raw.summary}."
            if cleaned.heart.strip:
                caption += " Dots in the waveforms mark the beats, or the pulses' arrival."
            section.folded_figure(stem, quality_plot(cleaned, segments), caption, row.recording)
