"""`physnoise init`."""

import os
import sys
import textwrap
from collections import Counter
from pathlib import Path, PurePosixPath

import pandas as pd

from physnoise.analyses.catalog import catalog
from physnoise.io.atomic import write_text
from physnoise.io.folder import names
from physnoise.io.folder.bids_set import is_data_set, survey_data_set
from physnoise.io.folder.survey import Found, files_below, survey
from physnoise.io.sheets import checked_cells, mistaken_for
from physnoise.io.tables import write_table
from physnoise.planning.config import load_schema

CONFIG, SHEET = Path("config.yaml"), Path("recordings.tsv")
_OFTEN_NEEDED = ("kind", "fs", "unit", "column", "ecg", "start", "stop", "correct", "events")
_MOST_LISTED = 20
_OPENING = f"""\
# Every key is listed in physnoise's docs/configuration.md.
studies:
  study:
    title: My recordings
    sheet: {SHEET}
    beats:
      correct: true  # the sheet's column "correct" can say otherwise for one recording
    analyses:
"""


def init(folder: Path, pattern: str | None = None, cells: dict[str, str] | None = None) -> int:
    for path in (CONFIG, SHEET):
        if os.path.lexists(path):
            return _refuse(
                f"{path} exists, and is never overwritten. Move it or use another folder."
            )
    if not folder.is_dir():
        return _refuse(f"{folder} is not a folder")
    try:
        recordings = _recordings(folder, pattern, cells or {})
    except ValueError as error:
        return _refuse(str(error))
    if not recordings:
        return _refuse(f"no recordings found in {folder}")

    titles = names.recording_names([_within(folder, item.path) for item in recordings])
    rows = [
        _row(title, item) | (cells or {}) for title, item in zip(titles, recordings, strict=True)
    ]
    sheet = pd.DataFrame(rows).fillna("")
    write_table(SHEET, sheet[[*sheet.columns.drop("note"), "note"]])
    signals = {signal for item in recordings for signal in item.signals}
    signals |= {"events" for item in recordings if item.labels and "heart" in item.signals}
    starters = [a.starter + "\n" for a in catalog() if a.starter and signals.issuperset(a.signals)]
    write_text(CONFIG, _OPENING + textwrap.indent("".join(starters), " " * 6))

    print(f"\nWrote {CONFIG} and {SHEET}; recordings: {len(recordings)}.")
    print(f"Subjects: {sheet.subject.nunique()}.")
    for column in ("group", "condition"):
        print(f"{column.capitalize()}s: {_counted(Counter(sheet[column]))}.")
    if labels := Counter(label for item in recordings for label in item.labels):
        print(f"Event labels: {_counted(labels)}.")
    if unsettled := sum(bool(item.problem) for item in recordings):
        print(f"Rows to complete, or they will be excluded: {unsettled}. Their notes say how.")
    print("Check subject, group and condition, then: physnoise run --cores 2")
    return 0


def _recordings(folder: Path, pattern: str | None, cells: dict[str, str]) -> list[Found]:
    schema, expression = load_schema("sheet"), pattern and names.compile_pattern(pattern)
    checked_cells("--set", cells, schema)
    checked_cells(
        "--pattern", dict.fromkeys(expression.groupindex if expression else [], ""), schema
    )
    files, in_bids = files_below(folder), is_data_set(folder)
    found = survey_data_set(folder, files, cells) if in_bids else survey(files, cells)
    for item in found:
        if expression and item.signals:
            design = names.matched(expression, _within(folder, item.path))
            item.cells |= design or {}
            if design is None:
                item.verdict, item.signals = "skipped: does not fit the pattern", ()
        print(f"{_printable(_within(folder, item.path))}: {_printable(item.verdict)}")
    recordings = [item for item in found if item.signals]
    if recordings and not (in_bids or expression):
        # A stray table must not hide the scheme of the others.
        sure = [item for item in recordings if not item.problem]
        alike = (
            sure
            if len(sure) > 0.8 * len(recordings) and not _guesses(folder, recordings)[0]
            else recordings
        )
        for item, guess in zip(alike, _guesses(folder, alike), strict=True):
            item.cells |= guess
    names.distinct_between_groups([item.cells for item in recordings])
    return recordings


def _guesses(folder: Path, recordings: list[Found]) -> list[dict[str, str]]:
    return names.guess_design([_within(folder, item.path) for item in recordings])


def _row(name: str, item: Found) -> dict[str, str]:
    row = {"recording": name, "subject": name, "group": "all", "condition": "all"}
    row |= {"path": _from_here(item.path), **dict.fromkeys(_OFTEN_NEEDED, "")}
    row |= {column: "; ".join(map(_from_here, paths)) for column, paths in item.files.items()}
    known = [*load_schema("sheet")["properties"], "session", "task", "run"]
    for column, cell in item.cells.items():
        short = column.removeprefix("participant ")
        is_free = short not in known and not mistaken_for(short, known)
        row[short if is_free else column] = cell
    return row | {"group": row["group"] or "unknown", "note": item.problem}


def _counted(counts: Counter[str]) -> str:
    listed = [f"'{label[:40]}' ({count})" for label, count in counts.most_common(_MOST_LISTED)]
    more = f" and {len(counts) - _MOST_LISTED} more" if len(counts) > _MOST_LISTED else ""
    return _printable(", ".join(listed) + more)


def _printable(text: object) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in str(text))


def _within(folder: Path, path: Path) -> PurePosixPath:
    return PurePosixPath(path.relative_to(folder).as_posix())


def _from_here(path: Path) -> str:
    return str(path) if path.is_absolute() else f"./{path.as_posix()}".replace("./../", "../", 1)


def _refuse(message: str) -> int:
    print(f"physnoise init: {message}", file=sys.stderr)
    return 1
