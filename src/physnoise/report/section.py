"""A section of the report: a folder of figures and tables, and an index with their captions."""

import io
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

from physnoise.io.atomic import atomic
from physnoise.io.tables import write_table

INDEX = "index.json"


@dataclass
class Section:
    folder: Path
    simulated: bool
    source: str = ""  # of the beats, if the figures must say it
    items: list[dict[str, str]] = field(default_factory=list)
    checks: str = ""
    first_check: int | None = None

    def start_checks(self, heading: str) -> None:
        """What follows is shown among the report's quality pages."""
        self.checks, self.first_check = heading, len(self.items)

    def figure(self, name: str, figure: Figure, caption: str) -> None:
        self._stamp(figure)
        figure.savefig(self.folder / f"{name}.png")
        figure.set_layout_engine("none")  # laying out takes longer than drawing
        figure.savefig(self.folder / f"{name}.pdf", metadata={"CreationDate": None})
        self.items.append({"kind": "figure", "name": name, "caption": caption})

    def folded_figure(self, name: str, figure: Figure, caption: str) -> None:
        """One of many: small on disk, and shown when its caption is clicked."""
        self._stamp(figure)
        pixels = io.BytesIO()
        figure.savefig(pixels, format="png", dpi=100, pil_kwargs={"compress_level": 1})
        Image.open(pixels).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(
            self.folder / f"{name}.png"
        )
        self.items.append({"kind": "folded", "name": name, "caption": caption})

    def _stamp(self, figure: Figure) -> None:
        if stamp := "; ".join(
            filter(None, ["SIMULATED DATA" if self.simulated else "", self.source])
        ):
            figure.suptitle(stamp, x=0.995, ha="right", size=8, color="#D55E00")

    def table(self, name: str, table: pd.DataFrame, caption: str, folded: bool = False) -> None:
        write_table(self.folder / f"{name}.tsv", table)
        self.items.append({"kind": "rows" if folded else "table", "name": name, "caption": caption})

    def finding(self, text: str) -> None:
        """A sentence that also goes on the report's first page."""
        self.items.append({"kind": "finding", "name": "", "caption": text})

    def text(self, text: str) -> None:
        self.items.append({"kind": "text", "name": "", "caption": text})


@contextmanager
def write_section(
    folder: str | Path, title: str, simulated: bool, source: str = ""
) -> Iterator[Section]:
    with atomic(folder) as scratch:
        scratch.mkdir()
        section = Section(scratch, simulated, source)
        yield section
        first = len(section.items) if section.first_check is None else section.first_check
        items = [item | {"check": k >= first} for k, item in enumerate(section.items)]
        index = {"title": title, "items": items, "checks": section.checks}
        (scratch / INDEX).write_text(json.dumps(index))
