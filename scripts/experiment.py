"""Run synthetic experiments."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from pkgutil import resolve_name

from physnoise.io import store
from physnoise.seeds import generator

params, results = snakemake.params, []
for name, sizes in params.sizes.items():
    print(f"{name}:")
    experiment = resolve_name(f"{params.call}:{name}")
    results.append(experiment(sizes, generator(params.seed, "experiment", name)))
store.save(snakemake.output[0], results)
