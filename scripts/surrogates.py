"""Test one recording's noise estimates against surrogates."""

from physnoise.analyses.noise import surrogate_features
from physnoise.io import store
from physnoise.logs import log_to

log_to(snakemake.log[0])
params = snakemake.params
observed = store.load(snakemake.input.features)
options = params.options | {"threads": snakemake.threads}

features = []
for series in store.load(snakemake.input.series):
    features += surrogate_features(series, observed, options, params.settings, params.seed)
    print(f"{series.channel}: done")

store.save(snakemake.output[0], features)
