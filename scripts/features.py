"""Run one stage of an analysis on recordings."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from pkgutil import resolve_name

from physnoise.analyses.jobs import RecordingJob
from physnoise.analyses.pieces import over_pieces
from physnoise.io import layout, store
from physnoise.io.atomic import copy
from physnoise.io.batch import work_through

study, analysis, params = snakemake.wildcards.study, snakemake.wildcards.analysis, snakemake.params
stage = resolve_name(params.call)


def analyse(stem: str) -> None:
    name = params.recordings[stem]
    job = RecordingJob(study, analysis, stem, name, params.settings, params.seed, snakemake.threads)
    if params.conditions:
        features = over_pieces(job, params.stage, stage, params.conditions, bool(params.tables))
    else:
        features = stage(job)
    store.save(layout.features(study, analysis, stem, params.stage), features)
    if params.tables:
        copy(layout.draft_table(study, analysis, stem), layout.table(study, params.tables, stem))


shared = params.code, params.settings, params.seed, params.conditions
work_through(snakemake.output[0], snakemake.input, shared, params.recordings, analyse)
