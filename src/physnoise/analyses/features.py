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
    condition: str = ""  # adds to the sheet's, for analyses that find conditions in a recording


def feature_table(recordings: Iterable[tuple[dict[str, str], list[Feature]]]) -> "pd.DataFrame":
    """All rows, each under its recording's name, subject, group and condition."""
    import pandas as pd

    rows = [
        design | asdict(feature) | {"condition": _joined(design["condition"], feature.condition)}
        for design, features in recordings
        for feature in features
    ]
    columns = dict.fromkeys([*DESIGN_COLUMNS, *(field.name for field in fields(Feature))])
    return pd.DataFrame(rows, columns=list(columns)).astype({"value": float, "tested": bool})


def _joined(of_sheet: str, found: str) -> str:
    return of_sheet if not found else found if of_sheet == "all" else f"{of_sheet}, {found}"
