"""The report's section on standard HRV."""

from physnoise.analyses import group_figures
from physnoise.analyses.jobs import StudyJob
from physnoise.report.findings import unequal_lengths
from physnoise.report.section import Section


def draw(section: Section, job: StudyJob) -> None:
    group_figures.draw(section, job)
    if difference := unequal_lengths(job.table("features"), "hrv_intervals"):
        section.warning(
            f"SDNN, the entropies and slow power depend on length, and {difference}. For equal "
            "lengths, set `beats` under `hrv`."
        )
