"""The report's section on heartbeat or EEG noise."""

from pathlib import Path

from physnoise.analyses.features import FEATURE_COLUMNS, feature_table
from physnoise.io import store
from physnoise.io.tables import read_table
from physnoise.logs import log_to
from physnoise.report import noise, residuals
from physnoise.report.section import write_section

log_to(snakemake.log[0])
params, is_heart = snakemake.params, snakemake.wildcards.analysis == "heart_noise"
features = read_table(snakemake.input.features).dropna(subset="value")
features = features[(features.channel == "RR") == is_heart]
varying = features[features.measure == "sigma_published_sd"]

title = "Heartbeat noise" if is_heart else "EEG noise"
with write_section(snakemake.output[0], title, bool(snakemake.input.simulation)) as section:
    if varying.empty:
        section.text("No recording gave a varying series. The quality table says why.")
    else:
        noise.add_groups(section, features)
        for folder in snakemake.input.simulation:
            noise.add_truth(section, features, read_table(Path(folder, "truth.tsv")))
        name, channel = varying.recording.iloc[0], varying.channel.iloc[0]
        file = snakemake.input.series[[row["recording"] for row in params.design].index(name)]
        example = next(series for series in store.load(file) if series.channel == channel)
        residuals.add_example(section, name, example, params.settings)
        residuals.add_doubts(section, features)
        if is_heart:
            residuals.add_rmssd(section, features)
            residuals.add_breathing(section, features)
        noise.add_profiles(section, name, example, params.settings["m"], params.seed)
        noise.add_surrogates(section, features)
        if is_heart:
            segments = zip(params.design, map(store.load, snakemake.input.segments), strict=True)
            noise.add_segments(section, feature_table(segments)[FEATURE_COLUMNS], params.seed)
        else:
            from physnoise.report.scalp import add_scalp_maps

            add_scalp_maps(section, features, read_table(snakemake.input.statistics), noise.TITLES)
