"""Run one synthetic experiment on the noise estimators."""

from physnoise.experiments import changing_noise, constant_noise
from physnoise.io import store
from physnoise.logs import log_to
from physnoise.seeds import generator

log_to(snakemake.log[0])
name = snakemake.wildcards.experiment
experiment = getattr(constant_noise, name, None) or getattr(changing_noise, name)
tables = experiment(snakemake.params.sizes, generator(snakemake.params.seed, "experiment", name))
store.save(snakemake.output[0], tables)
