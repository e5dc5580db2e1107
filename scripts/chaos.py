"""Test one recording's heartbeats for chaos."""

from physnoise.analyses.chaos import chaos_features
from physnoise.io import store
from physnoise.logs import log_to
from physnoise.seeds import generator

log_to(snakemake.log[0])
rng = generator(*snakemake.params.seed, "chaos")
features, details = chaos_features(
    store.load(snakemake.input[0]).heart, snakemake.params.settings, rng
)
store.save(snakemake.output.details, details)
store.save(snakemake.output.features, features)
