"""The report's section on R-peak detectors."""

from physnoise.analyses.jobs import StudyJob
from physnoise.report.section import Section

_COUNTS = ["beats_found", "beats_false", "beats_missed"]


def draw(section: Section, job: StudyJob) -> None:
    features = job.table("features").rename(columns={"channel": "detector"})
    features = features[features.measure.isin(["f1", *_COUNTS])].dropna(subset="value")
    if features.empty:
        section.text("No recording has an ECG and reference beats. The quality table says why.")
        return
    scores = features.pivot(index=["recording", "detector"], columns="measure", values="value")
    total = scores.groupby("detector")[_COUNTS].sum().astype(int)
    pooled = 2 * total.beats_found / (total.beats_found + total.sum(axis=1))
    total["pooled_f1"] = pooled.map("{:.2%}".format)
    total["mean_f1"] = scores.groupby("detector").f1.mean().map("{:.2%}".format)
    section.table("detectors", total.reset_index(), "Each detector over all recordings.")
    each = scores.f1.map("{:.2%}".format).unstack().reset_index()
    section.table("recordings", each, "F1 on each recording.")
