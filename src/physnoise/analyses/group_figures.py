"""The section of an analysis that draws none of its own: its measures by group and condition."""

from physnoise.analyses.catalog import catalog, measure_of
from physnoise.analyses.jobs import StudyJob
from physnoise.report.plots.groups import HOW_TO_READ, group_plot
from physnoise.report.section import Section
from physnoise.stats.groups import per_subject

_SHOWN = 6


def draw(section: Section, job: StudyJob) -> None:
    subjects = per_subject(job.table("work/tested"))
    rules = [stage.rule for stage in catalog()[job.analysis].stages if stage.only is None]
    own = [
        row.measure for rule in rules for _, rows in job.each(f"{rule}.features") for row in rows
    ]
    present = set(subjects.measure)
    names = [name for name in dict.fromkeys(own) if name in present]
    if names and len(job.design) == 1 and not job.cut:
        values = subjects[subjects.measure.isin(names)][["measure", "channel", "value", "unit"]]
        section.table("values", values, "The recording's values.")
    elif names:
        first, rest = (
            {n: measure_of(n).title for n in part} for part in (names[:_SHOWN], names[_SHOWN:])
        )
        section.figure("groups", group_plot(subjects, first), HOW_TO_READ)
        if rest:
            section.folded_figure(
                "more", group_plot(subjects, rest, 4), f"{len(rest)} more measures."
            )
    else:
        section.text("No recording gave a value. The quality table says why.")
