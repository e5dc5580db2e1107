"""A section of the report: a folder of figures and tables, and an index with their captions."""

import io
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

from physnoise.io.atomic import atomic
from physnoise.io.tables import write_table
from physnoise.report.plots.style import PALETTE, in_reading_units


@dataclass
class Section:
    """It opens with its findings and its leading figures, or else its first. The rest is folded."""

    folder: Path
    simulated: bool
    source: str = ""  # of the beats, if the figures must say it
    items: list[dict[str, Any]] = field(default_factory=list)

    def figure(self, name: str, figure: Figure, caption: str, lead: bool = False) -> None:
        self._prepare(name, figure, caption)
        figure.savefig(self.folder / f"{name}.png")
        figure.set_layout_engine("none")  # laying out takes longer than drawing
        figure.savefig(self.folder / f"{name}.pdf", metadata={"CreationDate": None})
        self._add("figure", caption, name, lead)

    def folded_figure(self, name: str, figure: Figure, caption: str, recording: str = "") -> None:
        """One of many, and small on disk. That of a `recording` goes into that one's own view."""
        self._prepare(name, figure, caption)
        pixels = io.BytesIO()
        figure.savefig(pixels, format="png", dpi=80, pil_kwargs={"compress_level": 1})
        few = Image.open(pixels).convert("RGB").quantize(palette=_inks(), dither=Image.Dither.NONE)
        few.save(self.folder / f"{name}.png")
        self._add("figure", caption, name, recording=recording)

    def table(self, name: str, table: pd.DataFrame, caption: str, lead: bool = False) -> None:
        write_table(self.folder / f"{name}.tsv", table)
        self._add("table", caption, name, lead)

    def finding(self, text: str) -> None:
        """A sentence for the first screen."""
        self._add("finding", text)

    def warning(self, text: str) -> None:
        """Likewise, under what may be wrong."""
        self._add("warning", text)

    def text(self, text: str) -> None:
        self._add("text", text)

    def _add(
        self, kind: str, caption: str, name: str = "", lead: bool = False, recording: str = ""
    ) -> None:
        item = {"kind": kind, "name": name, "caption": caption}
        self.items.append(item | {"lead": lead, "recording": recording})

    def _prepare(self, name: str, figure: Figure, caption: str) -> None:
        in_reading_units(figure)
        marks = ["SIMULATED DATA" if self.simulated else "", self.source]
        if stamp := "; ".join(filter(None, marks)):
            figure.suptitle(stamp, x=0.995, ha="right", size=8, color="#D55E00")
        # For Snakemake's own report, which reads reStructuredText.
        escaped = re.sub(r"([\\*`|_:@])", r"\\\1", " ".join(caption.split()))
        (self.folder / f"{name}.rst").write_text(f"\\ {escaped}\n", encoding="utf-8")


@cache
def _inks() -> Image.Image:
    """Sixteen fixed colours. Fitted to a figure, they would lose its rare marks."""
    greys = ["#FFFFFF", "#E8E8E8", "#BBBBBB", "#777777", "#444444"]
    tints = ["#4D9CC9", "#B3D5E8", "#EAAF80", "#80CFB9"]
    inks = Image.new("P", (1, 1))
    inks.putpalette(bytes.fromhex("".join([*greys, *PALETTE, *tints]).replace("#", "")))
    return inks


@contextmanager
def write_section(
    folder: str | Path, title: str, simulated: bool, source: str = ""
) -> Iterator[Section]:
    with atomic(folder) as scratch:
        scratch.mkdir()
        section = Section(scratch, simulated, source)
        yield section
        shown = [i for i in section.items if i["name"] and not i["recording"]]
        if shown and not any(item["lead"] for item in shown):
            shown[0]["lead"] = True
        (scratch / "index.json").write_text(json.dumps({"title": title, "items": section.items}))
