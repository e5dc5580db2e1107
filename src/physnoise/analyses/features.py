"""The row that every analysis writes, and the study table that the rows add up to."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

DESIGN_COLUMNS = ["recording", "subject", "group", "condition"]
FEATURE_COLUMNS = [*DESIGN_COLUMNS, "channel", "measure", "value", "unit", "note"]


@dataclass(frozen=True)
class Feature:
    channel: str
    measure: str
    value: float = math.nan  # when missing, `note` says why
    unit: str = ""
    note: str = ""
    tested: bool = True  # diagnostics are reported, but not compared between groups
    condition: str = ""  # replaces the sheet's, for analyses that find conditions in a recording


def feature_table(recordings: Iterable[tuple[dict[str, str], list[Feature]]]) -> "pd.DataFrame":
    """All rows, each under its recording's name, subject, group and condition."""
    import pandas as pd

    rows = [
        design | asdict(feature) | {"condition": feature.condition or design["condition"]}
        for design, features in recordings
        for feature in features
    ]
    columns = dict.fromkeys([*DESIGN_COLUMNS, *(field.name for field in fields(Feature))])
    return pd.DataFrame(rows, columns=list(columns)).astype({"value": float, "tested": bool})
