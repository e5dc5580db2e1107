"""A study's models in plain sentences."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import pandas as pd

from physnoise.report.findings import channel_with_source
from physnoise.stats.groups import MIXED_SOURCES
from physnoise.stats.models import INTERACTION

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog

_MOST_CONTRASTS = 6


def model_sentences(
    models: pd.DataFrame, catalog: "Catalog", primary: Collection[str]
) -> tuple[list[str], list[str]]:
    """A paragraph for each leading measure, and a sentence for each difference in the others."""
    leading, others = [], []
    for measure, own in models.groupby("measure", sort=False):
        title, leads = catalog.measure(measure).title, catalog.leads(measure, primary)
        tested, sentences = own.dropna(subset="p"), []
        if tested.empty:
            leading += [f"{title}: {own.note.iloc[0]}."] if leads else []
            continue
        for _, rows in tested.groupby("term", sort=False):
            tests = rows.drop_duplicates(["channel", "unit"]).sort_values("p", kind="stable")
            test = next(tests.itertuples())
            same = rows[(rows.channel == test.channel) & (rows.unit == test.unit)]
            sentence = _of_term(test, same[same.estimate.notna()])
            if len(tests) > 1:
                holding = (tests.p_corrected < 0.05).sum()
                sentence += f" That is {test.channel}, the clearest of {len(tests)} channels"
                sentence += f"; {holding} of them differ."
            if leads or test.p_corrected < 0.05:
                sentences.append(sentence)
        first = next(tested.itertuples())
        where = (
            channel_with_source(first.channel, first.note) + ", "
            if tested.channel.nunique() == 1
            else ""
        )
        opening = f"{title} ({where}n = {first.n})."
        remarks = [
            note
            for note in first.note.split("; ")
            if "dropped" in note or "confounded" in note or MIXED_SOURCES in note
        ]
        if leads:
            leading.append(" ".join([opening, *sentences, *(f"Note: {note}." for note in remarks)]))
        elif sentences:
            others.append(" ".join([opening, *sentences]))
    return leading, others


def _of_term(test: Any, contrasts: pd.DataFrame) -> str:
    holds = test.p_corrected < 0.05
    if test.term == INTERACTION:
        claim = (
            "The groups react differently"
            if holds
            else "No clear difference in how the groups react"
        )
    elif test.term in ("group", "condition"):
        claim = (
            f"The {test.term}s differ" if holds else f"No clear difference between the {test.term}s"
        )
    else:
        claim = f"It varies with {test.term}" if holds else f"No clear link with {test.term}"
    evidence = f"F({test.df:.0f}, {test.df_error:.0f}) = {test.f:.3g}"
    evidence += f", corrected p = {test.p_corrected:.2g}"
    shown = contrasts[:_MOST_CONTRASTS] if holds or len(contrasts) == 1 else contrasts[:0]
    sizes = "; ".join(map(_contrast, shown.itertuples()))
    return f"{claim} ({evidence}){': ' if sizes else ''}{sizes}."


def _contrast(row: Any) -> str:
    if row.scale == "ratio":
        size = f"{row.estimate:.3g} times (95% interval {row.low:.3g} to {row.high:.3g})"
    else:
        size = (
            f"{row.estimate:+.3g} {row.unit}".strip()
            + f" (95% interval {row.low:.3g} to {row.high:.3g})"
        )
    if not row.second:
        return f"{size} for each unit"
    if row.term == INTERACTION:
        (group, _, change), reference = row.second.partition(": "), row.first.partition(": ")[0]
        return f"the change from {change} in '{group}' against '{reference}' is {size}"
    return f"'{row.second}' against '{row.first}' is {size}"
