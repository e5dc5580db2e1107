"""Information dynamics of one recording."""

from physnoise.analyses.information import information_features
from physnoise.io import store
from physnoise.logs import log_to
from physnoise.seeds import generator
from physnoise.signals.network import network_series

log_to(snakemake.log[0])
settings = snakemake.params.settings
recording, heart = store.load(snakemake.input.recording), store.load(snakemake.input.cleaned).heart
network = network_series(recording, heart, settings["seconds"], settings["site"])
rng = generator(*snakemake.params.seed, "information")
store.save(snakemake.output.network, network)
store.save(snakemake.output.features, information_features(network, settings["order"] or None, rng))
