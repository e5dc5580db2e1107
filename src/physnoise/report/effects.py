"""What a study's models found: each effect with its size, and in a sentence."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from physnoise.report import words
from physnoise.report.findings import channel_with_source
from physnoise.stats.groups import FEWEST_SUBJECTS, MIXED_SOURCES
from physnoise.stats.models import INTERACTION

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog

_FACTORS = ("group", "condition", INTERACTION)


@dataclass(frozen=True)
class Effect:
    """One contrast, in the channel where its term is clearest."""

    row: Any  # of models.tsv
    title: str
    leads: bool
    ratios: tuple[float, ...]  # estimate, low and high; none where a ratio has no meaning
    channels: int
    differing: list[str]

    @property
    def holds(self) -> bool:
        return bool(self.row.p_corrected < 0.05)

    @property
    def contrast(self) -> str:
        row = self.row
        if row.term == INTERACTION:
            return "reaction of {} vs {} ({})".format(*self._reactions)
        if row.term in _FACTORS:
            return f"{row.second} vs {row.first}"
        return (
            f"{row.term} {row.second} vs {row.first}" if row.second else f"per unit of {row.term}"
        )

    @property
    def size(self) -> str:
        """Such as "-30% (-35 to -24)"."""
        estimate, low, high = self._numbers
        return f"{words.with_unit(estimate, self._unit)} ({low} to {high})"

    @property
    def sentence(self) -> str:
        row, (estimate, low, high) = self.row, self._numbers
        size = words.with_unit(estimate, self._unit)
        evidence = f"95% interval {low} to {words.with_unit(high, self._unit)}; "
        evidence += f"{words.p_phrase(row.p_corrected)}; {words.counted(row.n, 'subject')}"
        text = f"{self._claim}: {size} ({evidence})."
        if self.channels > 1:
            where = words.listed(self.differing) or "none"
            text += f" That is the clearest of {self.channels} channels; it holds in {where}."
        notes = [n for n in row.note.split("; ") if "confounded" in n or MIXED_SOURCES in n]
        cautions = [f"it {note}" if note == MIXED_SOURCES else note for note in notes]
        return " ".join([text, *(f"Caution: {caution}." for caution in cautions)])

    @property
    def _claim(self) -> str:
        row, up = self.row, self.row.estimate > (self.row.scale == "ratio")
        if row.term == INTERACTION:
            second, first, change = self._reactions
            verb = "react differently" if self.holds else "do not clearly differ in how they react"
            pair = f"{_named(second, 'group')} against {_named(first, 'group')}"
            return f"{self.title}: the groups {verb}. From {change}, {pair}"
        if not row.second:
            trend = ("rises" if up else "falls") if self.holds else "shows no clear trend"
            return f"{self.title} {trend} with {row.term}, for each unit"
        second, first = _named(row.second, row.term), _named(row.first, row.term)
        if self.holds:
            return f"{self.title} is {'higher' if up else 'lower'} in {second} than in {first}"
        return f"{self.title} shows no clear difference in {second} against {first}"

    @property
    def _reactions(self) -> tuple[str, str, str]:
        second, _, change = self.row.second.partition(": ")
        return second, self.row.first.partition(": ")[0], change

    @property
    def _unit(self) -> str:
        if self.row.scale == "ratio":
            return "%"
        return "points" if self.row.unit.startswith("%") else self.row.unit

    @property
    def _numbers(self) -> list[str]:
        values = np.array([self.row.estimate, self.row.low, self.row.high])
        factor = words.reading_unit(self.row.unit)[1]
        estimate, low, high = 100 * (values - 1) if self.row.scale == "ratio" else values * factor
        return words.rounded_alike(estimate, low, high, "+")


def effects(
    models: pd.DataFrame, means: pd.DataFrame, catalog: "Catalog", primary: Collection[str]
) -> Iterator[Effect]:
    """Of the leading measures all, and of the others those that hold."""
    # Sliding measures have a channel for each event, and those are no rivals.
    tested = models.dropna(subset="p")
    apart = tested.channel.where(tested.measure.str.startswith("sliding_"), "")
    for (measure, *_), rows in tested.groupby(["measure", apart, "term"], sort=False):
        tests = rows.drop_duplicates(["channel", "unit"])
        best, leads = tests.loc[tests.p.idxmin()], catalog.leads(measure, primary)
        if not leads and best.p_corrected >= 0.05:
            continue
        where = channel_with_source(best.channel, best.note.replace(MIXED_SOURCES, ""))
        title = words.titled(catalog.measure(measure).title, "" if where == "RR" else where)
        differing = tests.channel[tests.p_corrected < 0.05].tolist()
        cells = means[(means.measure == measure) & (means.channel == best.channel)]
        own = rows[(rows.channel == best.channel) & (rows.unit == best.unit)]
        for row in own.dropna(subset="estimate").itertuples():
            effect = Effect(row, title, leads, _ratios(row, cells), len(tests), differing)
            if leads or effect.holds:
                yield effect


def model_warnings(models: pd.DataFrame, catalog: "Catalog", primary: Collection[str]) -> list[str]:
    """Why leading measures have no test, or lack some subjects."""
    reasons: dict[str, list[str]] = {}
    for measure, own in models.groupby("measure", sort=False):
        tested = own.dropna(subset="p")
        first = (tested if len(tested) else own).iloc[0]
        if len(tested):
            counts = f"{first.n_dropped} of {first.n + first.n_dropped}"
            reason = f"{counts} subjects dropped for missing values" if first.n_dropped else ""
        elif "too few subjects" in first.note:
            reason = f"not compared, as that needs {FEWEST_SUBJECTS} subjects in each group"
        else:
            reason = first.note
        if reason and catalog.leads(measure, primary):
            reasons.setdefault(reason, []).append(words.titled(catalog.measure(measure).title))
    return [f"{words.listed(titles)}: {reason}." for reason, titles in reasons.items()]


def _ratios(row: Any, cells: pd.DataFrame) -> tuple[float, ...]:
    """A difference is set against the mean of the first level."""
    if row.term not in _FACTORS:
        return ()
    values = np.array([row.estimate, row.low, row.high])
    if row.scale != "ratio":
        first = cells if row.term == INTERACTION else cells[cells[row.term] == row.first]
        if not first.estimate.mean() > 0:
            return ()
        values = 1 + values / first.estimate.mean()
    return tuple(values)


def _named(level: str, factor: str) -> str:
    """A bare code says little."""
    return f"{factor} {level}" if len(level) < 3 or factor not in _FACTORS else f"‘{level}’"
