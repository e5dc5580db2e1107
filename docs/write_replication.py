"""Write replication.md from a papers run. Usage: python docs/write_replication.py RESULTS_FOLDER"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from physnoise.analyses.catalog import catalog
from physnoise.io.tables import read_table
from physnoise.planning.config import bundled, checked_config

INTRODUCTION = """\
# Replication

`python docs/write_replication.py results` writes this page from the tables of a papers run.
The rule behind each verdict is in `config/claims.tsv`, and the run's report links each claim to
its figure. A stand-in was judged on other data, because the paper's are private.
"""


def markdown(table: pd.DataFrame) -> str:
    rows = [table.columns, ["---"] * table.shape[1], *table.astype(object).fillna("").to_numpy()]
    return "".join(
        "| " + " | ".join(str(c).replace("|", "/") for c in row) + " |\n" for row in rows
    )


def differences(used: Any, full: Any, key: str = "") -> Iterator[tuple[str, str, str]]:
    if isinstance(used, dict):
        for name in used:
            yield from differences(used[name], full[name], f"{key}.{name}".lstrip("."))
    elif used != full:
        used = "the same records from other files" if key.endswith("sheet") else f"`{used}`"
        yield f"`{key.replace('.analyses', '')}`", used, f"`{full}`"


def records(results: Path, studies: dict[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    for name in studies:
        quality = read_table(results / name / "quality.tsv")
        lost = quality[quality.status != "used"]
        absent = lost.reason.str.contains("the mirror has no")
        others = "; ".join(f"{row.recording} ({row.reason})" for row in lost[~absent].itertuples())
        if len(quality):
            yield (
                name,
                f"{len(quality) - len(lost)} of {len(quality)}",
                ", ".join(lost.recording[absent]),
                others,
            )


results = Path(sys.argv[1])
studies = yaml.safe_load((results / "config.yaml").read_text())["studies"]
papers = checked_config(yaml.safe_load(bundled("config", "papers.yaml").read_text()), catalog())[
    "studies"
]
claims = read_table(results / "claims.tsv").astype({"n": "Int64"})
counts = claims.groupby(["paper", "verdict"], sort=False).size().unstack(fill_value=0)
parts = [INTRODUCTION, markdown(counts.reset_index())]
for paper, own in claims.groupby("paper", sort=False):
    rule = own.note.str.extract(r"^On other data the rule is ([a-z ]+)")[0]
    own = own.assign(verdict=own.verdict + (", rule " + rule).fillna(""))
    own.loc[own.verdict == "not run", "measured"] = own.note
    parts += [f"## {paper}\n", markdown(own[["claim", "published", "measured", "n", "verdict"]])]
parts += [
    "## Records\n",
    markdown(
        pd.DataFrame(records(results, studies), columns=["Study", "Used", "Absent", "Excluded"])
    ),
    "## Where this run departs from `config/papers.yaml`\n",
    markdown(
        pd.DataFrame(differences(studies, papers), columns=["Setting", "This run", "In full"])
    ),
]
Path(__file__).with_name("replication.md").write_text("\n".join(parts), encoding="utf-8")
