"""What the function of a stage is handed: its settings, and the results of earlier stages."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from physnoise.analyses.analysis import Feature, Settings
from physnoise.io import layout, store
from physnoise.measures.heartbeat import PULSE
from physnoise.recording import Recording
from physnoise.seeds import generator
from physnoise.signals.heart import Heart

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, str]  # a recording's name, subject, group and condition


@dataclass(frozen=True)
class RecordingJob:
    """The function returns the recording's features, and may `save` more for later stages."""

    study: str
    analysis: str
    stem: str  # the recording's name in paths
    name: str  # and in the sheet
    settings: Settings
    seed: int
    threads: int = 1

    def recording(self) -> Recording:
        return store.load(layout.product(self.study, "read", self.stem))

    def heart(self) -> Heart:
        """With the corrected beats."""
        return store.load(layout.product(self.study, "correct", self.stem)).heart

    def features(self, rule: str) -> list[Feature]:
        return store.load(layout.features(self.study, self.analysis, self.stem, rule))

    def generator(self, *names: object) -> np.random.Generator:
        return generator(self.seed, self.name, *names)

    def load(self, product: str) -> Any:
        return store.load(layout.product(self.study, self.analysis, self.stem, product))

    def save(self, product: str, value: Any) -> None:
        store.save(layout.product(self.study, self.analysis, self.stem, product), value)

    def save_table(self, table: "pd.DataFrame") -> None:
        """For the folder that the stage names in `tables`."""
        from physnoise.io.tables import write_table

        write_table(layout.draft_table(self.study, self.analysis, self.stem), table)


@dataclass(frozen=True)
class StudyJob:
    """For a test over subjects, and for the figures."""

    study: str
    analysis: str
    settings: Settings
    seed: int
    design: dict[str, Row]  # by stem
    parts: list[str] = field(default_factory=list)  # files of the group tests or experiments

    def table(self, name: str) -> "pd.DataFrame":
        """One of the study's tables, such as "features" or "statistics"."""
        from physnoise.io.tables import read_table

        return read_table(Path("results", self.study, f"{name}.tsv"))

    def beat_source(self) -> str:
        """For the figures, if any recording's beats come from a pulse wave."""
        sources = self.table("quality").beats_from
        pulse, timed = (sources == PULSE).sum(), (sources != "").sum()
        if pulse in (0, timed):
            return PULSE.upper() if pulse else ""
        return f"{PULSE.upper()} IN {pulse} OF {timed} RECORDINGS"

    def load(self, recording: str, product: str) -> Any:
        stem = next(stem for stem, row in self.design.items() if row["recording"] == recording)
        return store.load(layout.product(self.study, self.analysis, stem, product))

    def each(self, product: str) -> list[tuple[Row, Any]]:
        return [
            (row, store.load(layout.product(self.study, self.analysis, stem, product)))
            for stem, row in self.design.items()
        ]

    def results(self) -> list[Any]:
        """What each part of the group tests, or each experiment, returned."""
        return [result for file in self.parts for result in store.load(file)]

    def experiment_tables(self) -> dict[str, "pd.DataFrame"]:
        return {name: table for tables in self.results() for name, table in tables.items()}
