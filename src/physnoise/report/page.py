"""Assemble report.html. Everything is embedded, so the file opens offline."""

import platform
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
import pandas as pd
import yaml

from physnoise import __version__
from physnoise.io.tables import read_table
from physnoise.planning.claims import read_claims
from physnoise.report import words
from physnoise.report.forest import RatioAxis
from physnoise.report.methods import paragraphs
from physnoise.report.study import study_page
from physnoise.report.tables import page_table

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog

_PACKAGES = (
    *("snakemake", "numpy", "scipy", "numba", "pandas", "mne", "wfdb", "pywavelets", "arch"),
    "statsmodels",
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
    environment.filters |= {"counted": words.counted, "listed": words.listed}
    versions = {"physnoise": __version__, "Python": platform.python_version()}
    versions |= {package: version(package) for package in _PACKAGES}
    pages: list[dict[str, Any]] = []
    for name, heading in studies.items():
        settings, own = config["studies"][name], [s for s in sections if s.parts[1] == name]
        methods = paragraphs(settings["analyses"], catalog, versions)
        page = study_page(results / name, own, catalog, settings)
        pages.append(heading | page | {"settings": settings, "methods": methods})
    estimates = [effect.ratios[0] for page in pages for effect, _ in page["drawn"]]
    return environment.get_template(template.name).render(
        studies=pages,
        axis=RatioAxis.around(estimates),
        claims=_claims(results / "claims.tsv", claim_files, pages),
        claims_table=page_table(results / "claims.tsv", catalog),
        references=yaml.safe_load(template.with_name("references.yaml").read_bytes()),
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
        row["n"] = "" if pd.isna(row["n"]) else f"{row['n']:.0f}"
    return rows
