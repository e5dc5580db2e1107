"""What the function of a stage is handed: its settings, and the results of earlier stages."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from physnoise.analyses.analysis import Feature, Settings
from physnoise.io import layout, store
from physnoise.io.stored import load_recording
from physnoise.measures.heartbeat import PULSE
from physnoise.recording import Recording
from physnoise.seeds import generator
from physnoise.signals.conditions import Piece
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
    piece: Piece | None = None  # in a study with `conditions`, all that the job sees
    number: int = 0  # of that piece

    def recording(self) -> Recording:
        """Its waveforms are read where they are used; see `Channel`."""
        whole = load_recording(self.study, self.stem)
        if self.piece is None or whole.excluded:
            return whole
        if self.piece.problem:
            return Recording(excluded=self.piece.problem)
        return whole.between(self.piece.start, self.piece.stop)

    def heart(self) -> Heart:
        """With the corrected beats."""
        whole = store.load(layout.product(self.study, "correct", self.stem)).heart
        if self.piece is None or whole.beats is None:
            return whole
        if self.piece.problem:
            return Heart(None, self.piece.problem)
        return whole.between(self.piece.start, self.piece.stop)

    def features(self, rule: str) -> list[Feature]:
        return self.load(f"{rule}.features")

    def generator(self, *names: object) -> np.random.Generator:
        return generator(self.seed, self.name, *names, *([self.piece.start] if self.piece else []))

    def load(self, product: str) -> Any:
        return store.load(layout.product(self.study, self.analysis, self._own_stem, product))

    def save(self, product: str, value: Any) -> None:
        store.save(layout.product(self.study, self.analysis, self._own_stem, product), value)

    def save_table(self, table: "pd.DataFrame") -> None:
        """For the folder that the stage names in `tables`."""
        from physnoise.io.tables import write_table

        write_table(self.draft_table, table)

    @property
    def draft_table(self) -> str:
        return layout.draft_table(self.study, self.analysis, self._own_stem)

    @property
    def _own_stem(self) -> str:
        return f"{self.stem}.{self.number}" if self.piece else self.stem


@dataclass(frozen=True)
class StudyJob:
    """For a test over subjects, and for the figures."""

    study: str
    analysis: str
    settings: Settings
    seed: int
    design: dict[str, Row]  # by stem
    parts: list[str] = field(default_factory=list)  # files of the group tests or experiments
    cut: bool = False  # by `conditions`; each condition of a recording then counts as a recording
    covariates: dict[str, dict[str, Any]] = field(default_factory=dict)  # each by recording

    def table(self, name: str) -> "pd.DataFrame":
        """One of the study's tables, such as "features" or "statistics"."""
        from physnoise.io.tables import read_table

        table = read_table(Path("results", self.study, f"{name}.tsv"))
        if self.cut and name in ("features", "work/tested"):
            table["recording"] = table.recording + ", " + table.condition
        return table

    def load(self, recording: str, product: str) -> Any:
        """Of a condition with repeats, the longest."""
        stems = [(size, stem) for stem, row, size in self._units() if row["recording"] == recording]
        return store.load(layout.product(self.study, self.analysis, max(stems)[1], product))

    def each(self, product: str) -> list[tuple[Row, Any]]:
        return [
            (row, store.load(layout.product(self.study, self.analysis, stem, product)))
            for stem, row, _ in self._units()
        ]

    def _units(self) -> Iterator[tuple[str, Row, float]]:
        """The stem, row and seconds of each recording, or of each of its pieces."""
        for stem, row in self.design.items():
            if not self.cut:
                yield stem, row | {"whole": row["recording"]}, 0.0
                continue
            pieces = store.load(layout.product(self.study, self.analysis, stem, "pieces"))
            for k, piece in enumerate(pieces):
                condition = joined(row["condition"], piece.condition)
                named = {"recording": f"{row['recording']}, {condition}", "condition": condition}
                named["whole"] = row["recording"]  # its name in the sheet
                yield f"{stem}.{k}", row | named, piece.stop - piece.start

    def results(self) -> list[Any]:
        """What each part of the group tests, or each experiment, returned."""
        return [result for file in self.parts for result in store.load(file)]

    def experiment_tables(self) -> dict[str, "pd.DataFrame"]:
        return {name: table for tables in self.results() for name, table in tables.items()}


def joined(outer: str, inner: str) -> str:
    """A condition within another."""
    return outer if not inner else inner if outer == "all" else f"{outer}, {inner}"


def beat_source(quality: "pd.DataFrame") -> str:
    """For the figures, if any recording's beats come from a pulse wave."""
    pulse, timed = (quality.beats_from == PULSE).sum(), (quality.beats_from != "").sum()
    if pulse in (0, timed):
        return PULSE.upper() if pulse else ""
    return f"{PULSE.upper()} IN {pulse} OF {timed} RECORDINGS"
