"""`physnoise init`."""

import os
import sys
import textwrap
from pathlib import Path

import pandas as pd

from physnoise.analyses.catalog import catalog
from physnoise.io.atomic import write_text
from physnoise.io.survey import Found, recording_names, survey
from physnoise.io.tables import write_table

CONFIG, SHEET = Path("config.yaml"), Path("recordings.tsv")
_OPENING = f"""\
# Every key is listed in physnoise's docs/configuration.md.
studies:
  study:
    title: My recordings
    sheet: {SHEET}
    beats:
      correct: true  # for fibrillation, put "no" in the sheet's column "correct"
    analyses:
"""


def init(folder: Path) -> int:
    for path in (CONFIG, SHEET):
        if os.path.lexists(path):
            return _refuse(
                f"{path} exists, and is never overwritten. Move it or use another folder."
            )
    if not folder.is_dir():
        return _refuse(f"{folder} is not a folder")
    found = survey(folder)
    for item in found:
        print(f"{item.path.relative_to(folder)}: {item.verdict}")
    recordings = [item for item in found if item.signals]
    if not recordings:
        return _refuse(f"no recordings found in {folder}")

    names = recording_names(folder, [item.path for item in recordings])
    write_table(SHEET, pd.DataFrame(map(_row, names, recordings)))
    signals = {signal for item in recordings for signal in item.signals}
    signals |= {"events" for item in recordings if item.events and "heart" in item.signals}
    starters = [a.starter + "\n" for a in catalog() if a.starter and signals.issuperset(a.signals)]
    write_text(CONFIG, _OPENING + textwrap.indent("".join(starters), " " * 6))
    print(f"\nWrote {CONFIG} and {SHEET}; recordings: {len(recordings)}.")
    if unsettled := sum(bool(item.problem) for item in recordings):
        print(f"Rows to complete, or they will be excluded: {unsettled}. Their notes say how.")
    print("Fill in subject, group and condition, then: physnoise run --cores 2")
    return 0


def _row(name: str, item: Found) -> dict[str, str]:
    return {
        "recording": name,
        "subject": name,
        "group": "all",
        "condition": "all",
        "path": _from_here(item.path),
        **dict.fromkeys(["kind", "fs", "unit", "column", "ecg", "start", "stop", "correct"], ""),
        "events": _from_here(item.events) if item.events else "",
        "note": item.problem,
    }


def _from_here(path: Path) -> str:
    return str(path) if path.is_absolute() else f"./{path.as_posix()}".replace("./../", "../", 1)


def _refuse(message: str) -> int:
    print(f"physnoise init: {message}", file=sys.stderr)
    return 1
