"""The inputs, parameters and costs of the rules that the analyses declare."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from physnoise.io import layout
from physnoise.planning.config import default_settings
from physnoise.planning.costs import memory, runtime
from physnoise.planning.fingerprint import code_of
from physnoise.planning.plan import Plan
from physnoise.planning.study import Study

if TYPE_CHECKING:
    from physnoise.analyses.analysis import Analysis, Stage

_COMMON_STAGES = ("read", "beats", "correct")


@dataclass(frozen=True)
class DeclaredRule:
    """A rule that one or more analyses declare under one name. Methods take a job's wildcards."""

    name: str
    plan: Plan
    stages: dict[str, "Stage"]  # by analysis

    @property
    def analyses(self) -> str:
        """The constraint on the wildcard."""
        return "|".join(self.stages)

    @property
    def tables(self) -> str:
        return next(iter(self.stages.values())).tables

    def call(self, wildcards: Any) -> str:
        return self._analysis(wildcards).target(self._stage(wildcards))

    def code(self, script: str, declaration: bool = False) -> Callable[[Any], str]:
        def of(wildcards: Any) -> str:
            modules = [self.call(wildcards).partition(":")[0]]
            if declaration:
                modules.append(self._analysis(wildcards).package)
            return code_of(script, *modules)

        return of

    def settings(self, wildcards: Any) -> dict[str, Any]:
        """Only those that the stage reads, so that changing others causes no rerun."""
        found = self.plan.study(wildcards).analyses[wildcards.analysis]
        keys = self._stage(wildcards).settings
        return found if keys is None else _chosen(found, keys)

    def own_parts(self, wildcards: Any) -> list[str]:
        return self._part_jobs(wildcards)[wildcards.part]

    def sizes(self, wildcards: Any) -> dict[str, Any]:
        """Of each experiment that the job runs."""
        return {name: self.settings(wildcards)[name] for name in self.own_parts(wildcards)}

    def recordings(self, wildcards: Any) -> dict[str, str]:
        """Those of the batch that need the stage: their names in the sheet, by stem."""
        study = self.plan.study(wildcards)
        stems = _needing(study, wildcards.analysis, self._stage(wildcards), wildcards.batch)
        return {stem: study.entries[stem].row["recording"] for stem in stems}

    def earlier_receipts(self, wildcards: Any) -> list[str]:
        study, analysis, batch = wildcards.study, wildcards.analysis, wildcards.batch
        return [
            layout.receipt(study, rule if rule in _COMMON_STAGES else analysis, batch, rule)
            for rule in self._stage(wildcards).needs
        ]

    def receipt_of_recording(self, wildcards: Any) -> str:
        study = self.plan.study(wildcards)
        analysis = next(name for name in self.stages if name in study.analyses)
        batch = next(name for name, stems in study.batches.items() if wildcards.recording in stems)
        return layout.receipt(study.name, analysis, batch, self.name)

    def all_receipts(self, wildcards: Any) -> list[str]:
        return receipts(self.plan.study(wildcards), self._analysis(wildcards))

    def parts(self, wildcards: Any) -> list[str]:
        jobs = self._part_jobs(wildcards)
        return [layout.part(wildcards.study, wildcards.analysis, name) for name in jobs]

    def study_tables(self, wildcards: Any) -> list[str]:
        names = (
            ("features", "work/tested", "statistics") if self._analysis(wildcards).stages else ()
        )
        return [f"results/{wildcards.study}/{name}.tsv" for name in names]

    def design(self, wildcards: Any) -> dict[str, dict[str, str]]:
        return self.plan.study(wildcards).design if self._analysis(wildcards).stages else {}

    def cut(self, wildcards: Any) -> bool:
        return bool(self.plan.study(wildcards).settings["conditions"])

    def simulated(self, wildcards: Any) -> bool:
        return self.plan.study(wildcards).simulated or not self._analysis(wildcards).stages

    def title(self, wildcards: Any) -> str:
        return self._analysis(wildcards).title

    def threads(self, wildcards: Any) -> int:
        return self.plan.config["threads"] if self._stage(wildcards).threaded else 1

    def mem_mb(self, wildcards: Any, attempt: int) -> int:
        stage = self._stage(wildcards)
        return memory(self.plan, stage.mem_mb, "read" in stage.needs)(wildcards, attempt)

    def runtime(self, wildcards: Any, attempt: int) -> int:
        stage = self._stage(wildcards)
        return runtime(self.plan, stage.minutes, "read" in stage.needs)(wildcards, attempt)

    def _part_jobs(self, wildcards: Any) -> dict[str, list[str]]:
        """Small parts share a job: experiments at their default sizes, tests of a single batch."""
        analysis, study = self._analysis(wildcards), self.plan.study(wildcards)
        if analysis.experiments:
            sizes, usual = (
                study.analyses[analysis.name],
                default_settings(analysis, self.plan.catalog),
            )
            small = {name: sizes[name] == usual[name] for name in sizes}
        else:
            parts = analysis.group.parts if analysis.group else ()
            small = dict.fromkeys(parts, len(study.batches) == 1)
        jobs: dict[str, list[str]] = {}
        for name, shares in small.items():
            jobs.setdefault("_small" if shares else name, []).append(name)
        return jobs

    def _analysis(self, wildcards: Any) -> "Analysis":
        return self.plan.catalog[wildcards.analysis]

    def _stage(self, wildcards: Any) -> "Stage":
        return self.stages[wildcards.analysis]


def declared_rules(plan: Plan, kind: str) -> list[DeclaredRule]:
    """`kind` is a field of the declarations: "stages", "group", "experiments" or "figures"."""
    found: dict[str, dict[str, Stage]] = {}
    for analysis in plan.catalog:
        declared = getattr(analysis, kind)
        for stage in declared if kind == "stages" else filter(None, [declared]):
            found.setdefault(stage.rule, {})[analysis.name] = stage
    return [DeclaredRule(name, plan, stages) for name, stages in found.items()]


def receipts(study: Study, analysis: "Analysis") -> list[str]:
    return [
        layout.receipt(study.name, analysis.name, batch, stage.rule)
        for stage in analysis.stages
        for batch in study.batches
        if _needing(study, analysis.name, stage, batch)
    ]


def feature_files(study: Study, analyses: list["Analysis"]) -> list[list[str]]:
    """For each recording, in the order of the sheet."""
    return [
        [
            layout.features(study.name, analysis.name, stem, stage.rule)
            for analysis in analyses
            for stage in analysis.stages
            if _needs(study, analysis.name, stage, stem)
        ]
        for stem in study.entries
    ]


def _needs(study: Study, analysis: str, stage: "Stage", stem: str) -> bool:
    name = study.entries[stem].row["recording"]
    return stage.only is None or stage.only(study.analyses[analysis], name)


def _needing(study: Study, analysis: str, stage: "Stage", batch: str) -> list[str]:
    return [stem for stem in study.batches[batch] if _needs(study, analysis, stage, stem)]


def _chosen(settings: dict[str, Any], keys: tuple[str, ...]) -> dict[str, Any]:
    chosen: dict[str, Any] = {}
    for outer, _, inner in (key.partition(".") for key in keys):
        if inner:
            chosen.setdefault(outer, {})[inner] = settings[outer][inner]
        elif outer in settings:
            chosen[outer] = settings[outer]
    return chosen
