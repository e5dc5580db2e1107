"""Every analysis that a folder beside this file declares."""

import pkgutil
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from pathlib import Path

from physnoise.analyses.analysis import Analysis, Measure

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Catalog:
    analyses: dict[str, Analysis]

    def __iter__(self) -> Iterator[Analysis]:
        return iter(self.analyses.values())

    def __getitem__(self, name: str) -> Analysis:
        return self.analyses[name]

    def file(self, analysis: Analysis, name: str) -> Path:
        return _FOLDER / analysis.package.rpartition(".")[2] / name

    def measure(self, name: str) -> Measure:
        """Its declaration. One that no analysis declares is compared, under its own name."""
        declared = [measure for analysis in self for measure in analysis.measures]
        for measure in sorted(declared, key=lambda measure: "*" in measure.name):
            start, star, end = measure.name.partition("*")
            if measure.name == name or (star and name.startswith(start) and name.endswith(end)):
                matched = name.removeprefix(start).removesuffix(end)
                return replace(measure, name=name, title=measure.title.replace("{}", matched))
        return Measure(name, name.replace("_", " ").capitalize())

    def leads(self, measure: str, primary: Collection[str]) -> bool:
        """Whether it is reported even without a difference: as primary, or else as a headline."""
        return measure in primary if primary else self.measure(measure).role == "headline"


@cache
def catalog() -> Catalog:
    folders = [found.name for found in pkgutil.iter_modules([str(_FOLDER)]) if found.ispkg]
    declared = [
        replace(analysis, package=package)
        for package in (f"physnoise.analyses.{folder}" for folder in folders)
        for analysis in import_module(package).ANALYSES
    ]
    by_name = {analysis.name: analysis for analysis in sorted(declared, key=lambda a: a.rank)}
    if len(by_name) < len(declared):
        raise ValueError(f"two analyses in {_FOLDER} have one name")
    return Catalog(by_name)


@cache
def measure_of(name: str) -> Measure:
    return catalog().measure(name)
