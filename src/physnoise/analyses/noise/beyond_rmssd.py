"""Whether noise still separates groups once mean interval and RMSSD are in the model."""

import numpy as np
import pandas as pd

from physnoise.analyses.jobs import StudyJob
from physnoise.report.section import Section
from physnoise.report.words import p_phrase
from physnoise.stats.models import fit_models

_MEASURES = ["sigma_calibrated", "sigma_published"]
_SIMPLER = {"segment_mean": "ln mean interval", "segment_rmssd": "ln RMSSD"}
ADJUSTED = "mean interval and RMSSD"


def add_beyond_rmssd(section: Section, features: pd.DataFrame, job: StudyJob) -> None:
    if features.group.nunique() < 2:
        return
    table = group_effects(features, _by_piece(job))
    adjusted = table[(table.allowing_for == ADJUSTED) & (table.measure == _MEASURES[0])]
    for row in adjusted.itertuples():
        verdict = "still differs" if row.p < 0.05 else "shows no clear difference"
        section.finding(
            f"With {ADJUSTED} in the model, noise {verdict} in ‘{row.second}’ against "
            f"‘{row.first}’: {row.estimate - 1:+.1%} (95% interval {row.low - 1:+.1%} to "
            f"{row.high - 1:+.1%}; {p_phrase(row.p)})."
        )
    if len(table):
        caption = (
            "Noise in the second group over that in the first, before and after allowing for the "
            "same intervals' mean and RMSSD. The study's covariates are in both models."
        )
        section.table("beyond_rmssd", table, caption)


def group_effects(features: pd.DataFrame, covariates: dict[str, dict[str, object]]) -> pd.DataFrame:
    positive = features[features.value > 0]
    simpler = {
        name: np.log(positive[positive.measure == measure].set_index("recording").value).to_dict()
        for measure, name in _SIMPLER.items()
    }
    noise, tables = positive[positive.measure.isin(_MEASURES)], []
    for allowed, own in (("neither", covariates), (ADJUSTED, covariates | simpler)):
        models = fit_models(noise, own, lambda _: True)[0].dropna(subset="estimate")
        tables.append(models[models.term == "group"].assign(allowing_for=allowed))
    columns = ["measure", "allowing_for", "first", "second", "n", "estimate", "low", "high", "p"]
    return pd.concat(tables)[columns]


def _by_piece(job: StudyJob) -> dict[str, dict[str, object]]:
    rows = [row for row, _ in job.each("noise.features")]
    return {
        name: {row["recording"]: values.get(row["whole"]) for row in rows}
        for name, values in job.covariates.items()
    }
