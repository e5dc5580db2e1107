"""Estimate the noise in one recording's heartbeats or EEG."""

from dataclasses import replace

from physnoise.analyses.noise import (
    MEASURES,
    breathing_features,
    eeg_series,
    heart_series,
    noise_features,
    segment_features,
)
from physnoise.io import store
from physnoise.logs import log_to

log_to(snakemake.log[0])
settings = snakemake.params.settings
if snakemake.wildcards.analysis == "heart_noise":
    all_series = heart_series(store.load(snakemake.input[0]).heart, settings)
else:
    all_series = eeg_series(store.load(snakemake.input[0]), settings)

options = {"m": settings["m"], "window": settings.get("window"), "threads": snakemake.threads}
features, segments = [], []
for series in all_series:
    features += noise_features(series, options) + breathing_features(series, options)
    segments += segment_features(series, options)
    print(f"{series.channel}: {series.problem or 'done'}")

store.save(snakemake.output.series, [replace(series, others=[]) for series in all_series])
store.save(
    snakemake.output.segments, [row for row in features if row.measure in MEASURES] + segments
)
store.save(snakemake.output.features, features)
