"""The last lines of a run: what was used, what was excluded and why, and where the report is."""

import csv
from collections.abc import Iterator
from pathlib import Path

from physnoise.planning.config import read_yaml

_MOST_LISTED = 10  # excluded recordings of one study


def summary(results: Path) -> Iterator[str]:
    tables, report = sorted(results.glob("*/quality.tsv")), results / "report.html"
    current = report.is_file() and all(t.stat().st_mtime <= report.stat().st_mtime for t in tables)
    if current and (results / "config.yaml").is_file():
        # The folder may also hold studies of other configs.
        config = read_yaml(results / "config.yaml")
        tables = [results / study / "quality.tsv" for study in config["only"] or config["studies"]]
    for table in filter(Path.is_file, tables):
        yield from _of_study(table)
    if current:
        yield f"Report: {report.resolve()}"
    else:
        yield f"Results: {results.resolve()}. This run made no report."


def _of_study(table: Path) -> Iterator[str]:
    with table.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    excluded = [row for row in rows if row["status"] != "used"]
    flagged = sum(bool(row["flag"]) for row in rows)
    if rows:
        used = f"{table.parent.name}: {len(rows) - len(excluded)} of {len(rows)} recordings used"
        yield f"{used}, {flagged} flagged." if flagged else f"{used}."
    for row in excluded[:_MOST_LISTED]:
        yield f"  Excluded {row['recording']}: {row['reason']}"
    if excluded[_MOST_LISTED:]:
        yield f"  {len(excluded) - _MOST_LISTED} more are in {table}."
