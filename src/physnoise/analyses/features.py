"""The study table that the features of all recordings add up to."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import TYPE_CHECKING

from physnoise.analyses.analysis import Feature
from physnoise.analyses.jobs import joined
from physnoise.measures.heartbeat import PULSE

if TYPE_CHECKING:
    import pandas as pd

DESIGN_COLUMNS = ["recording", "subject", "group", "condition"]
FEATURE_COLUMNS = [*DESIGN_COLUMNS, "channel", "measure", "value", "unit", "note"]


def feature_table(recordings: Iterable[tuple[dict[str, str], list[Feature]]]) -> "pd.DataFrame":
    """All rows, each under its recording's name, subject, group and condition."""
    import pandas as pd

    rows = [
        design | vars(feature) | {"condition": joined(design["condition"], feature.condition)}
        for design, features in recordings
        for feature in features
    ]
    columns = dict.fromkeys([*DESIGN_COLUMNS, *(field.name for field in fields(Feature))])
    return pd.DataFrame(rows, columns=list(columns)).astype({"value": float, "tested": bool})


def labelled_as_pulse(features: list[Feature]) -> list[Feature]:
    """The channel stays RR, so that recordings of both kinds can be compared, with a warning."""
    return [
        replace(row, note="; ".join(filter(None, [PULSE, row.note])))
        if "RR" in row.channel
        else row
        for row in features
    ]
