"""Test one recording's noise estimates against surrogates."""

from physnoise.analyses.noise import surrogate_features
from physnoise.io import store
from physnoise.logs import log_to

log_to(snakemake.log[0])
params = snakemake.params
observed = store.load(snakemake.input.features)

features = []
for series in store.load(snakemake.input.series):
    features += surrogate_features(
        series, observed, params.m["m"], params.settings, params.seed, snakemake.threads
    )
    print(f"{series.channel}: done")

store.save(snakemake.output[0], features)
