"""What an analysis folder declares, and what it returns. Nothing here is slow to import."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

Settings = dict[str, Any]


@dataclass(frozen=True)
class Feature:
    """One value of one recording."""

    channel: str
    measure: str
    value: float = math.nan  # when missing, `note` says why
    unit: str = ""
    note: str = ""
    tested: bool = True  # compared between groups, unless its measure is declared a diagnostic
    condition: str = ""  # adds to the sheet's, for analyses that find conditions in a recording


@dataclass(frozen=True)
class Measure:
    """`name` may hold one `*`; whatever that matches takes the place of `{}` in `title`.

    A headline is reported whether or not it differs, and a diagnostic is never compared.
    """

    name: str
    title: str
    unit: str = ""  # empty if it has none, or that of the signal
    role: Literal["headline", "compared", "diagnostic"] = "compared"
    skewed: bool = False  # positive and skewed, so modelled as a logarithm


@dataclass(frozen=True)
class Lengths:
    """What nine in ten of a lab's recordings have."""

    beats: int
    seconds: int


@dataclass(frozen=True)
class Stage:
    """A rule of the workflow, and the function in the analysis' folder that it calls."""

    rule: str
    call: str  # "module:function"; for experiments, the module that has a function for each
    needs: tuple[str, ...] = ("correct",)  # for a recording: "read", "correct" or earlier stages
    settings: tuple[str, ...] | None = None  # the dotted keys that it reads; None for all
    only: Callable[[Settings, str], bool] | None = None  # whether a named recording needs it
    parts: tuple[str, ...] = ()  # of a test over subjects; in a large study, each is a job
    tables: str = ""  # the folder of a study's results that gets a table for each recording
    threaded: bool = False
    mem_mb: int = 1000  # for short recordings; planning adds to it for long ones
    minutes: int = 5  # for one large recording of up to a day, or one part, with a margin


GROUP_FIGURES = Stage("group_figures", "physnoise.analyses.group_figures:draw", settings=())


@dataclass(frozen=True)
class Analysis:
    """One key under a study's `analyses`. Its schema is under that key in `settings.yaml`."""

    name: str
    title: str
    measures: tuple[Measure, ...] = ()
    stages: tuple[Stage, ...] = ()  # run on each recording, in this order
    group: Stage | None = None  # runs on all of a study's recordings
    experiments: Stage | None = None  # runs once for each key of the settings, on no recording
    figures: Stage = GROUP_FIGURES
    # `physnoise init` writes `starter` into the config where the files have all of these, out of
    # "heart", "eeg", "events" and "network". A function fits it to their length.
    signals: tuple[str, ...] = ()
    starter: str | Callable[[Lengths], str] = ""
    check: Callable[[Settings], object] | None = (
        None  # raises a ValueError on settings that conflict
    )
    rank: int = 100  # its place in the starter config and the docs
    package: str = ""  # the catalog fills this in

    @property
    def uses_beats(self) -> bool:
        return any("correct" in stage.needs for stage in self.stages)

    def target(self, stage: Stage) -> str:
        """`stage.call` from the top of the package."""
        absolute = stage.call.startswith("physnoise.")
        return stage.call if absolute else f"{self.package}.{stage.call}"
