"""`physnoise init`."""

import os
import re
import sys
import textwrap
from collections import Counter
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd

from physnoise.analyses.analysis import Lengths
from physnoise.analyses.catalog import catalog
from physnoise.errors import nearest_hint
from physnoise.io.atomic import escaped, write_text
from physnoise.io.folder import names
from physnoise.io.folder.bids_set import is_data_set, survey_data_set
from physnoise.io.folder.people import from_wfdb_header, is_table_of_people, person_key, read_people
from physnoise.io.folder.survey import Found, files_below, survey
from physnoise.io.sheets import checked_cells, mistaken_for
from physnoise.io.tables import write_table
from physnoise.io.text import readable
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
    covariates: []  # columns of the sheet that the models allow for, such as [age, sex]
    primary: []  # the measures that the study is about, such as [rmssd]
"""
_CONDITIONS = """\
    # conditions:  # cut each recording by its events; then fit `beats` below to the pieces
    #   rest: {from: baseline start, to: baseline end}
    #   task: {from: task start, seconds: 240}
"""
_ANALYSES = """\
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
    sheet = pd.DataFrame(map(_row, titles, recordings)).fillna("")
    try:
        for column, cell in (cells or {}).items():
            sheet[column] = [_filled(cell, row) for row in sheet.to_dict("records")]
    except ValueError as error:
        return _refuse(str(error))
    sheet = _references_first(sheet)
    write_table(SHEET, sheet[[*sheet.columns.drop("note"), "note"]])
    write_text(CONFIG, _config(recordings))

    print(f"\nWrote {CONFIG} and {SHEET}; recordings: {len(recordings)}.")
    print(f"Subjects: {sheet.subject.nunique()}.")
    if own := [c for c in sheet if c not in load_schema("sheet")["properties"]]:
        print(f"Further columns, which can be covariates: {_printable(', '.join(own))}.")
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
    tables = [file for file in files if is_table_of_people(file) and file.parent == folder]
    people = read_people(tables[0]) if tables else {}
    for item in recordings:
        subject = item.cells.get("subject", readable(item.path.name).partition(".")[0])
        item.cells = from_wfdb_header(item.path) | item.cells | people.get(person_key(subject), {})
    names.distinct_between_groups([item.cells for item in recordings])
    return recordings


def _config(recordings: list[Found]) -> str:
    signals = {signal for item in recordings for signal in item.signals}
    signals |= {"events" for item in recordings if item.labels and "heart" in item.signals}
    starters = []
    for analysis in catalog():
        if analysis.starter and signals.issuperset(analysis.signals):
            own = [r for r in recordings if set(analysis.signals) & set(r.signals) and r.seconds]
            starter = analysis.starter
            starters.append(starter if isinstance(starter, str) else starter(_lengths(own)))
    conditions = _CONDITIONS if any(item.labels for item in recordings) else ""
    return _OPENING + conditions + _ANALYSES + textwrap.indent("\n".join([*starters, ""]), " " * 6)


def _lengths(recordings: list[Found]) -> Lengths:
    """To two digits, with room for the beats that are dropped."""
    if not recordings:  # their rows must be completed first
        return Lengths(300, 300)
    beats, seconds = np.quantile([(r.beats, r.seconds) for r in recordings], 0.1, 0, method="lower")
    usable = int(0.97 * beats)
    step = 10 ** max(len(str(usable)) - 2, 1)
    return Lengths(usable // step * step, int(seconds))


def _filled(cell: str, row: dict[str, str]) -> str:
    """`{skill}` in a value of --set stands for that column of the row."""

    def column(match: re.Match[str]) -> str:
        if match[1].lower() not in row:
            raise ValueError(
                f"--set: there is no column '{match[1]}'. {nearest_hint(match[1], row)}"
            )
        return row[match[1].lower()]

    return re.sub(r"\{([^{}]+)\}", column, cell)


def _references_first(sheet: pd.DataFrame) -> pd.DataFrame:
    """The first group and condition of a sheet are those that the others are compared with."""
    others = [~sheet[column].map(names.is_reference) for column in ("condition", "group")]
    return sheet.iloc[np.lexsort([others[0], pd.factorize(sheet.subject)[0], others[1]])]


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
    return row | {"group": row["group"] or "unknown", "note": escaped(item.problem)}


def _counted(counts: Counter[str]) -> str:
    listed = [f"'{label[:40]}' ({count})" for label, count in counts.most_common(_MOST_LISTED)]
    more = f" and {len(counts) - _MOST_LISTED} more" if len(counts) > _MOST_LISTED else ""
    return _printable(", ".join(listed) + more)


def _printable(text: object) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in str(text))


def _within(folder: Path, path: Path) -> PurePosixPath:
    return PurePosixPath(readable(path.relative_to(folder).as_posix()))


def _from_here(path: Path) -> str:
    relative = f"./{path.as_posix()}".replace("./../", "../", 1)
    return escaped(str(path) if path.is_absolute() else relative)


def _refuse(message: str) -> int:
    print(f"physnoise init: {message}", file=sys.stderr)
    return 1
