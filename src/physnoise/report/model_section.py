"""The report's section on a study's models."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import pandas as pd

from physnoise.report.plots.models import Panel, covariate_plot, interaction_plot
from physnoise.report.section import Section
from physnoise.stats.groups import with_states
from physnoise.stats.models import INTERACTION, Covariates, with_covariates

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog

_MOST_PANELS = 6


def draw_models(
    section: Section,
    models: pd.DataFrame,
    means: pd.DataFrame,
    features: pd.DataFrame,
    covariates: Covariates,
    primary: Collection[str],
    catalog: "Catalog",
) -> None:
    tested = models.dropna(subset="p")
    leading = [m for m in tested.measure.unique() if catalog.leads(m, primary)][:_MOST_PANELS]

    def panels(term: str, table: pd.DataFrame) -> list[Panel]:
        found = []
        for measure in leading:
            tests = tested[(tested.measure == measure) & (tested.term == term)]
            tests = tests.drop_duplicates(["channel", "unit"]).sort_values("p", kind="stable")
            for test in tests[:1].itertuples():
                where = (
                    f"\n{test.channel}, the clearest of {len(tests)} channels"
                    if len(tests) > 1
                    else ""
                )
                rows = table[
                    (table.measure == measure)
                    & (table.channel == test.channel)
                    & (table.unit == test.unit)
                ]
                found.append(
                    (catalog.measure(measure).title + where, test.unit, test.scale == "ratio", rows)
                )
        return found

    if shown := panels(INTERACTION, means):
        adjusted = f", at the mean of {', '.join(covariates)}" if covariates else ""
        caption = (
            f"The model's means with 95% intervals{adjusted}. An interaction shows as lines that "
            "are not parallel, or for a logged measure as unequal ratios."
        )
        section.figure("interaction", interaction_plot(shown), caption)
    for k, name in enumerate(covariates, 1):
        shown = []
        for title, unit, logged, rows in panels(name, features):
            subjects = with_states(with_covariates(rows, {name: covariates[name]}))
            shown.append((title, unit, logged, subjects.rename(columns={f"@{name}": "covariate"})))
        if shown:
            caption = f"Each subject against {name}. Any line is a plain fit to its own dots."
            section.figure(f"covariate_{k}", covariate_plot(shown, name), caption)
    if not section.items:
        section.text(
            "No leading measure gave a model with these terms. The table of models says why."
        )
