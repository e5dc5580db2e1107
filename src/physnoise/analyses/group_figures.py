"""The section of an analysis that draws none of its own: its measures by group and condition."""

from physnoise.analyses.catalog import catalog, measure_of
from physnoise.analyses.jobs import StudyJob
from physnoise.report.plots.groups import group_plot
from physnoise.report.section import Section
from physnoise.stats.groups import per_subject


def draw(section: Section, job: StudyJob) -> None:
    subjects = per_subject(job.table("work/tested"))
    rules = [stage.rule for stage in catalog()[job.analysis].stages if stage.only is None]
    own = [
        row.measure for rule in rules for _, rows in job.each(f"{rule}.features") for row in rows
    ]
    present = set(subjects.measure)
    if titles := {name: measure_of(name).title for name in own if name in present}:
        caption = "Each dot is a subject; boxes show median and quartiles."
        section.figure("groups", group_plot(subjects, titles), caption)
    else:
        section.text("No recording gave a value. The quality table says why.")
