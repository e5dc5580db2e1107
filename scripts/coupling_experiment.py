"""Run one synthetic experiment on the tests of coupling."""

from physnoise.experiments import coupling
from physnoise.io import store
from physnoise.logs import log_to
from physnoise.seeds import generator

log_to(snakemake.log[0])
name = snakemake.wildcards.experiment
rng = generator(snakemake.params.seed, "experiment", name)
store.save(snakemake.output[0], getattr(coupling, name)(snakemake.params.sizes, rng))
