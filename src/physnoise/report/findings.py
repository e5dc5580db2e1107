"""A study's rank tests and levels in plain sentences."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import scipy  # its parts load on first use, and most jobs never get there

from physnoise.measures.heartbeat import PULSE
from physnoise.report import words
from physnoise.stats.groups import (
    MIXED_SOURCES,
    MIXED_UNITS,
    OUT_OF_REACH,
    POOLED,
    per_subject,
    source_note,
    with_states,
)

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog

_MOST_CHANNELS = 4  # that get a sentence each


def comparisons(
    statistics: pd.DataFrame, catalog: "Catalog", primary: Collection[str] = ()
) -> tuple[list[str], list[str]]:
    """Sentences on the leading measures, and on the other differences."""
    shifts = statistics[(statistics.effect_name == "shift") & statistics.p.notna()]
    # Where only one group has both conditions, the pooled test repeats that group's.
    same = ["measure", "channel", "first", "second", "n", "effect"]
    shifts = shifts[~(shifts.duplicated(same) & (shifts.group == POOLED))]
    headline, others = [], []
    keys = ["measure", "factor", "group", "condition", "first", "second"]
    for (measure, *_), tests in shifts.groupby(keys, sort=False):
        declared = catalog.measure(measure)
        holding = int((tests.p_corrected < 0.05).sum())
        if len(tests) <= _MOST_CHANNELS:
            rows = [(row, "") for row in tests.itertuples()]
        else:
            strongest = next(tests.sort_values("p").itertuples())
            rows = [
                (strongest, f" That is the clearest of {len(tests)} channels; {holding} differ.")
            ]
        for row, remark in rows:
            if catalog.leads(measure, primary):
                headline.append(_comparison(row, declared.title) + remark)
            elif row.p_corrected < 0.05:
                others.append(_comparison(row, declared.title) + remark)
    return headline, others


def untested(statistics: pd.DataFrame, catalog: "Catalog") -> list[str]:
    """A sentence for each reason that kept values in different units apart."""
    mixed = statistics[statistics.factor == MIXED_UNITS]
    return [
        f"{', '.join(catalog.measure(m).title for m in rows.measure.unique()[:3])}"
        f"{' and others' if rows.measure.nunique() > 3 else ''}: {note}."
        for note, rows in mixed.groupby("note", sort=False)
    ]


def unequal_lengths(features: pd.DataFrame, counted_by: str) -> str:
    """Half a sentence, if the compared groups or conditions differ in length by over a quarter."""
    own = with_states(features[features.measure == counted_by].dropna(subset="value"))
    lengths = own.groupby("state").value.median()
    if lengths.empty or lengths.max() <= 1.25 * lengths.min():
        return ""
    return (
        f"the lengths compared differ: a median of {lengths.min():.0f} in '{lengths.idxmin()}' "
        f"against {lengths.max():.0f} in '{lengths.idxmax()}'"
    )


def levels(features: pd.DataFrame, catalog: "Catalog") -> list[str]:
    """For a study with nothing to compare: the median of each headline measure over subjects."""
    headline = [m for m in features.measure.unique() if catalog.measure(m).role == "headline"]
    subjects = with_states(per_subject(features[features.measure.isin(headline)]))
    sentences = []
    for (measure, state, unit), own in subjects.groupby(["measure", "state", "unit"], sort=False):
        values = np.sort(own.groupby("subject").value.median())
        channels = own.channel.unique()
        where = channels[0] if len(channels) == 1 else f"median of {len(channels)} channels"
        where = channel_with_source(
            where, source_note(features[features.measure == measure].dropna(subset="value"))
        )
        where += "" if state == "all" else f", {state}"
        outside = int(
            scipy.stats.binom.ppf(0.025, values.size, 0.5)
        )  # order statistics bound a median
        low, high = (values[outside - 1], values[-outside]) if outside else (np.nan, np.nan)
        median, interval = _estimate(np.median(values), low, high, unit)
        sentences.append(
            f"{words.titled(catalog.measure(measure).title, where)} has a median of "
            f"{median} ({interval}{words.counted(values.size, 'subject')})."
        )
    return sentences


def _comparison(row: pd.Series, title: str) -> str:
    stratum = row.group or row.condition
    within = "" if stratum in ("all", POOLED) else f", {stratum}"
    subject = words.titled(title, channel_with_source(row.channel, row.note) + within)
    evidence = f"n = {row.n}, corrected {words.p_phrase(row.p_corrected)}"
    size, interval = _estimate(row.effect, row.effect_low, row.effect_high, row.unit, "+")
    change = f"shows no clear difference from '{row.first}' to '{row.second}'"
    if OUT_OF_REACH in row.note:
        change = (
            f"has too few subjects for a test from '{row.first}' to '{row.second}' to reach 0.05"
        )
        evidence = f"n = {row.n}; no corrected p could be under {row.p_least:.2g}"
    if row.p_corrected < 0.05:
        direction = "higher" if row.effect > 0 else "lower"
        change = f"is {direction} in '{row.second}' than in '{row.first}'"
    caution = " Caution: the two sources differ in noise." if MIXED_SOURCES in row.note else ""
    return f"{subject} {change}: {size} ({interval}{evidence}).{caution}"


def channel_with_source(channel: str, note: str) -> str:
    if MIXED_SOURCES in note:
        return f"{channel}, which {MIXED_SOURCES}"
    return channel.replace("RR", PULSE) if PULSE in note else channel


def _estimate(value: float, low: float, high: float, unit: str, sign: str = "") -> tuple[str, str]:
    if not np.isfinite(low):
        return (sign if value > 0 else "") + words.quantity(value, unit), ""
    factor = words.reading_unit(unit)[1]
    size, first, last = words.rounded_alike(factor * value, factor * low, factor * high, sign)
    return words.with_unit(size, unit), f"95% interval {first} to {last}; "
