"""Run parts of an analysis' own test over subjects."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from pkgutil import resolve_name

from physnoise.analyses.jobs import StudyJob
from physnoise.io import store

wildcards, params = snakemake.wildcards, snakemake.params
job = StudyJob(
    wildcards.study, wildcards.analysis, params.settings, params.seed, params.design, cut=params.cut
)
store.save(snakemake.output[0], [resolve_name(params.call)(job, part) for part in params.parts])
