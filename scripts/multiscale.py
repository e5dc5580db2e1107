"""Multiscale features of one recording's EEG bands and heartbeat model."""

from physnoise.analyses.multiscale import multiscale_features
from physnoise.io import store
from physnoise.logs import log_to
from physnoise.seeds import generator

log_to(snakemake.log[0])
recording, heart = store.load(snakemake.input.recording), store.load(snakemake.input.cleaned).heart
seed = int(generator(*snakemake.params.seed, "ica").integers(2**31))
features, multiscale = multiscale_features(recording, heart, snakemake.params.settings, seed)
print(multiscale.problem or features[-1].note or "done")
store.save(snakemake.output.multiscale, multiscale)
store.save(snakemake.output.features, features)
