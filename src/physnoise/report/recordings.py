"""Each recording's own view: its quality, its figure, and its values against its group."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from physnoise.report import words

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog


def recording_views(
    quality: pd.DataFrame,
    features: pd.DataFrame,
    figures: list[dict[str, Any]],
    catalog: "Catalog",
    primary: Collection[str],
) -> list[dict[str, Any]]:
    values: dict[str, list[dict[str, Any]]] = {}
    leading = [name for name in features.measure.unique() if catalog.leads(name, primary)]
    own = features[features.measure.isin(leading)].dropna(subset="value")
    for (measure, unit, _, condition), rows in own.groupby(
        ["measure", "unit", "group", "condition"], sort=False
    ):
        each = rows.groupby("recording", sort=False).value.median()
        channels, low, span = rows.channel.nunique(), each.min(), np.ptp(each) or 1.0
        title = catalog.measure(measure).title
        title += f" (median of {channels} channels)" if channels > 1 else ""
        shared = {
            "title": title if condition == "all" else f"{title}, {condition}",
            "usual": words.quantity(each.median(), unit) if each.size > 1 else "",
            "quartiles": [round(4 + 92 * (q - low) / span) for q in each.quantile([0.25, 0.75])],
        }
        for name, value in each.items():
            place = round(4 + 92 * (value - low) / span)
            shown = {"value": words.quantity(value, unit), "place": place}
            values.setdefault(str(name), []).append(shared | shown)
    drawn: dict[str, list[dict[str, Any]]] = {}
    for item in figures:
        drawn.setdefault(item["recording"], []).append(item)
    return [
        row
        | {
            "measures": values.get(row["recording"], []),
            "figures": drawn.get(row["recording"], []),
            "state": ", ".join(row[f] for f in ("group", "condition") if row[f] != "all"),
        }
        for row in quality.to_dict("records")
    ]
