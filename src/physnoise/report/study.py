"""All that the page says of one study."""

import io
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
from PIL import Image

from physnoise.io.tables import read_table
from physnoise.measures.heartbeat import PULSE
from physnoise.report import findings, words
from physnoise.report.effects import effects, model_warnings
from physnoise.report.recordings import recording_views
from physnoise.report.tables import data_uri, page_table
from physnoise.simulate.truth import planted_in_words, planted_ratio

if TYPE_CHECKING:
    from physnoise.analyses.catalog import Catalog

_TABLES = (
    *("quality", "summary", "statistics", "features", "corrections", "inputs", "models"),
    "conditions",
)


def study_page(
    folder: Path, folders: list[Path], catalog: "Catalog", settings: dict[str, Any]
) -> dict[str, Any]:
    quality, features, statistics, models, means = (
        read_table(folder / f"{name}.tsv")
        for name in ("quality", "features", "statistics", "models", "means")
    )
    used, primary = quality[quality.status == "used"], settings["primary"]
    sections = [_section(section, catalog) for section in folders]
    items = [item for section in sections for item in section["items"]]
    found = list(effects(models, means, catalog, primary))
    leading, planted = [effect for effect in found if effect.leads], settings.get("simulate")
    by_rank, by_rank_further = findings.comparisons(statistics, catalog, primary)
    warnings = _warnings(quality) + findings.untested(statistics, catalog)
    warnings += model_warnings(models, catalog, primary)
    drawn_for = [item for item in items if item["recording"]]
    return {
        "name": folder.name,
        "recordings": len(quality),
        "used": len(used),
        "subjects": used.subject.nunique(),
        "groups": used.groupby("group", sort=False).subject.nunique().to_dict(),
        "conditions": list(settings["conditions"] or used.condition.unique()),
        "planted": planted_in_words(planted) if planted else "",
        "pulse": int((used.beats_from == PULSE).sum()),
        "edits": int(quality.edits.sum()),
        "edited": int((quality.edits > 0).sum()),
        "warnings": warnings + [item["caption"] for item in items if item["kind"] == "warning"],
        "partial": _by_reason(used),
        "drawn": [
            (effect, planted_ratio(planted, effect.row) if planted else None)
            for effect in leading
            if effect.ratios
        ],
        "picture": next((i for i in items if i["lead"] and i["kind"] == "figure"), None),
        "sentences": [effect.sentence for effect in leading],
        "levels": [] if leading else by_rank or findings.levels(features, catalog),
        "remarks": [item["caption"] for item in items if item["kind"] == "finding"],
        "further": [effect.sentence for effect in found if not effect.leads],
        "by_rank": by_rank + by_rank_further,
        "primary": [catalog.measure(name).title for name in primary],
        "sections": sections,
        "views": recording_views(quality, features, drawn_for, catalog, primary),
        "tables": {name: page_table(folder / f"{name}.tsv", catalog) for name in _TABLES},
        "downloads": {
            name: data_uri((folder / name).read_bytes(), "text/csv")
            for name in ("wide.csv", "wide_columns.csv")
        },
    }


def _warnings(quality: pd.DataFrame) -> list[str]:
    troubles = {
        "excluded": quality.status != "used",
        "flagged for doubtful beats": quality.flag != "",
        "timed by a pulse wave, which varies more than an ECG's beats": quality.beats_from == PULSE,
    }
    return [
        f"{words.counted(own.sum(), 'recording')} {what}: "
        f"{words.listed(quality.recording[own].tolist(), 4)}."
        for what, own in troubles.items()
        if own.any()
    ]


def _by_reason(used: pd.DataFrame) -> list[tuple[str, list[str]]]:
    """Short recordings all lack the same measures, which is said once."""
    reasons = used.set_index("recording").missing.map(lambda text: text.split("; ")).explode()
    reasons = reasons[reasons != ""]
    return [(str(why), own.index.tolist()) for why, own in reasons.groupby(reasons, sort=False)]


def _section(folder: Path, catalog: "Catalog") -> dict[str, Any]:
    section = json.loads((folder / "index.json").read_text())
    anchor = f"{folder.parts[1]}-{folder.name}"
    for item in section["items"]:
        name = item["name"]
        item["anchor"] = f"{anchor}-{name}"
        if item["kind"] == "figure":
            item |= _embedded(folder / f"{name}.png")
        elif item["kind"] == "table":
            item["table"] = page_table(folder / f"{name}.tsv", catalog)
            if (folder / f"{name}.png").exists():
                item["anchor"] += "-table"
    return section | {"name": folder.name, "anchor": anchor}


def _embedded(path: Path) -> dict[str, Any]:
    """With a palette, a figure takes a quarter of the bytes."""
    with Image.open(path) as image:
        if image.mode == "P":
            return {"image": data_uri(path.read_bytes(), "image/png"), "size": image.size}
        small, palette = io.BytesIO(), image.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
        palette.save(small, "webp", lossless=True, method=2, quality=30)
        return {"image": data_uri(small.getvalue(), "image/webp"), "size": image.size}
