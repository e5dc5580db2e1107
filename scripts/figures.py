"""Draw an analysis' section of the report."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from pkgutil import resolve_name

from physnoise.analyses.catalog import catalog
from physnoise.analyses.jobs import StudyJob, beat_source
from physnoise.report.section import write_section

wildcards, params, parts = snakemake.wildcards, snakemake.params, list(snakemake.input.parts)
job = StudyJob(
    wildcards.study,
    wildcards.analysis,
    params.settings,
    params.seed,
    params.design,
    parts,
    params.cut,
    params.covariates,
)
source = beat_source(job.table("quality")) if catalog()[wildcards.analysis].uses_beats else ""
with write_section(snakemake.output[0], params.title, params.simulated, source) as section:
    resolve_name(params.call)(section, job)
