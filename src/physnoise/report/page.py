"""Assemble report.html. Everything is embedded, so the file opens offline."""

import base64
import gzip
import json
import platform
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
import pandas as pd
import yaml

from physnoise import __version__
from physnoise.io.tables import read_table
from physnoise.measures.heartbeat import PULSE
from physnoise.planning.claims import read_claims
from physnoise.report import findings
from physnoise.report.methods import paragraphs
from physnoise.report.model_findings import model_sentences
from physnoise.report.section import INDEX

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog

_MOST_ROWS = 200  # shown in the page; the download has them all
_ZIPPED_FROM = 500_000  # bytes
_PACKAGES = (
    "snakemake",
    "numpy",
    "scipy",
    "numba",
    "pandas",
    "mne",
    "wfdb",
    "pywavelets",
    "arch",
    "statsmodels",
)
_TABLES = (
    "quality",
    "summary",
    "statistics",
    "features",
    "corrections",
    "inputs",
    "models",
    "conditions",
)


def render_report(
    template: Path,
    results: Path,
    studies: dict[str, dict[str, Any]],
    sections: list[Path],
    config: dict[str, Any],
    claim_files: list[Path],
    catalog: "Catalog",
) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    versions = {"physnoise": __version__, "Python": platform.python_version()}
    versions |= {package: version(package) for package in _PACKAGES}
    pages = []
    for name, heading in studies.items():
        settings, own = config["studies"][name], [s for s in sections if s.parts[1] == name]
        methods = paragraphs(settings["analyses"], catalog, versions)
        page = _study(results / name, heading, own, catalog, settings)
        pages.append(page | {"settings": settings, "methods": methods})
    claims = _claims(results / "claims.tsv", claim_files, pages)
    return environment.get_template(template.name).render(
        studies=pages,
        claims=claims,
        claims_table=_table(results / "claims.tsv"),
        versions=versions,
        seed=config["seed"],
        config=yaml.safe_dump(config, sort_keys=False, allow_unicode=True),
    )


def _claims(path: Path, files: list[Path], studies: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The judged claims, each with the anchor of its figure, or else of its section or study."""
    anchors = {study["name"] for study in studies}
    for section in (section for study in studies for section in study["sections"]):
        anchors |= {section["anchor"], *(item["anchor"] for item in section["items"])}
    rules = [claim for file in files for claim in read_claims(file)]
    rows = read_table(path).to_dict("records")
    for row, rule in zip(rows, rules, strict=True):
        parts = [rule["study"], *rule.get("figure", "").split("/")]
        options = ["-".join(parts[:size]) for size in (3, 2, 1)]
        row["anchor"] = next((option for option in options if option in anchors), "")
        row |= {"n": _cell(row["n"]), "study": rule["study"]}
    return rows


def _study(
    folder: Path,
    heading: dict[str, Any],
    folders: list[Path],
    catalog: "Catalog",
    settings: dict[str, Any],
) -> dict[str, Any]:
    quality = read_table(folder / "quality.tsv")
    used = quality[quality.status == "used"]
    sections = [_section(section) for section in folders]
    statistics = read_table(folder / "statistics.tsv")
    models, primary = read_table(folder / "models.tsv"), settings["primary"]
    headline, others = findings.comparisons(statistics, catalog, primary)
    by_rank = []
    # Rank tests take one factor at a time, and two of its levels. Models lead where there is more.
    tested = models.dropna(subset="p")
    if tested.term.nunique() > 1 or settings["covariates"] or (tested.df > 1).any():
        by_rank, (headline, others) = headline, model_sentences(models, catalog, primary)
    headline = headline or findings.levels(read_table(folder / "features.tsv"), catalog)
    found = [i["caption"] for s in sections for i in s["items"] if i["kind"] == "finding"]
    return heading | {
        "name": folder.name,
        "recordings": len(quality),
        "used": len(used),
        "subjects": used.subject.nunique(),
        "excluded": quality[quality.status != "used"].to_dict("records"),
        "partial": _by_reason(used),
        "flagged": quality[quality.flag != ""].to_dict("records"),
        "pulse": int((used.beats_from == PULSE).sum()),
        "edits": int(quality.edits.sum()),
        "edited": int((quality.edits > 0).sum()),
        "tables": {name: _table(folder / f"{name}.tsv") for name in _TABLES},
        "sections": sections,
        "findings": findings.untested(statistics, catalog) + headline + found,
        "further_findings": others,
        "by_rank": by_rank,
        "primary": [catalog.measure(name).title for name in primary],
        "downloads": {
            name: _data_uri((folder / name).read_bytes(), "text/csv")
            for name in ("wide.csv", "wide_columns.csv")
        },
    }


def _by_reason(used: pd.DataFrame) -> list[tuple[str, list[str]]]:
    """Short recordings all lack the same measures, which is said once."""
    reasons = used[used.reason != ""].groupby("reason", sort=False).recording
    return [(str(reason), names.tolist()) for reason, names in reasons]


def _section(folder: Path) -> dict[str, Any]:
    section = json.loads((folder / INDEX).read_text())
    anchor = f"{folder.parts[1]}-{folder.name}"
    for item in section["items"]:
        name = item["name"]
        item["anchor"] = f"{anchor}-{name}"
        if item["kind"] in ("figure", "folded"):
            item["image"] = _data_uri((folder / f"{name}.png").read_bytes(), "image/png")
        if item["kind"] == "figure":
            item["vector"] = _data_uri((folder / f"{name}.pdf").read_bytes(), "application/pdf")
        elif item["kind"] in ("table", "rows"):
            item["table"] = _table(folder / f"{name}.tsv")
            if (folder / f"{name}.png").exists():
                item["anchor"] += "-table"
    return section | {"name": folder.name, "anchor": anchor}


def _table(path: Path) -> dict[str, Any]:
    table, content = read_table(path), path.read_bytes()
    name, kind = path.name, "text/tab-separated-values"
    if len(content) > _ZIPPED_FROM:
        name, kind, content = f"{name}.gz", "application/gzip", gzip.compress(content, mtime=0)
    return {
        "file": name,
        "columns": list(table.columns),
        "rows": [[_cell(value) for value in row] for row in table[:_MOST_ROWS].itertuples(False)],
        "total": len(table),
        "download": _data_uri(content, kind),
    }


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    return str(value)


def _data_uri(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
