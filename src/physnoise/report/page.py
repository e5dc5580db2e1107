"""Assemble report.html. Everything is embedded, so the file opens offline."""

import base64
import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import yaml

from physnoise.io.tables import read_table
from physnoise.report.section import INDEX

_MOST_ROWS = 1000  # shown in the page; the download has them all
_PACKAGES = ("physnoise", "snakemake", "numpy", "scipy", "numba", "pandas", "mne", "wfdb")


def render_report(
    template: Path,
    results: Path,
    studies: dict[str, dict[str, Any]],
    sections: list[Path],
    config: dict[str, Any],
) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template.name).render(
        studies=[
            _study(results / name, heading, [s for s in sections if s.parts[1] == name])
            for name, heading in studies.items()
        ],
        claims=_table(results / "claims.tsv"),
        versions={package: version(package) for package in _PACKAGES},
        config=yaml.safe_dump(config, sort_keys=False, allow_unicode=True),
    )


def _study(folder: Path, heading: dict[str, Any], sections: list[Path]) -> dict[str, Any]:
    quality = read_table(folder / "quality.tsv")
    used = quality[quality.status == "used"]
    names = ("quality", "summary", "statistics", "features", "corrections", "inputs")
    return heading | {
        "name": folder.name,
        "recordings": len(quality),
        "used": len(used),
        "subjects": used.subject.nunique(),
        "excluded": quality[quality.status != "used"].to_dict("records"),
        "tables": {name: _table(folder / f"{name}.tsv") for name in names},
        "sections": [_section(section) for section in sections],
    }


def _section(folder: Path) -> dict[str, Any]:
    section = json.loads((folder / INDEX).read_text())
    for item in section["items"]:
        if item["kind"] in ("figure", "folded"):
            item["image"] = _data_uri(folder / f"{item['name']}.png", "image/png")
        elif item["kind"] in ("table", "rows"):
            item["table"] = _table(folder / f"{item['name']}.tsv")
    return section | {"name": folder.name}


def _table(path: Path) -> dict[str, Any]:
    table = read_table(path)
    return {
        "file": path.name,
        "columns": list(table.columns),
        "rows": [[_cell(value) for value in row] for row in table[:_MOST_ROWS].itertuples(False)],
        "total": len(table),
        "download": _data_uri(path, "text/tab-separated-values"),
    }


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    return str(value)


def _data_uri(path: Path, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(path.read_bytes()).decode()}"
