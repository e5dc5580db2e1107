"""The checked config, and the answers that rules need from it."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from physnoise.errors import ConfigError, nearest_hint
from physnoise.io import layout
from physnoise.io.digests import digest_of
from physnoise.io.provenance import Provenance
from physnoise.planning.claims import read_claims
from physnoise.planning.config import bundled, checked_config, read_yaml
from physnoise.planning.design import check_conditions, check_primary
from physnoise.planning.study import Entry, Study, load_study
from physnoise.planning.written import as_written

if TYPE_CHECKING:
    from physnoise.analyses.analysis import Analysis
    from physnoise.analyses.catalog import Catalog


@dataclass(frozen=True)
class Plan:
    config: dict[str, Any]
    studies: dict[str, Study]
    claims: list[str]  # the claims file, if the config names one
    mirror: str
    catalog: "Catalog"
    # Snakemake deletes a receipt before redoing it, and then asks for the parameters again.
    _rounds: dict[str, int] = field(default_factory=dict)
    _digests: dict[str, str] = field(default_factory=dict)

    def study(self, wildcards: Any) -> Study:
        return self.studies[wildcards.study]

    def entry(self, wildcards: Any) -> Entry:
        return self.study(wildcards).entries[wildcards.recording]

    def batch(self, wildcards: Any) -> dict[str, Entry]:
        study = self.study(wildcards)
        return {stem: study.entries[stem] for stem in study.batches[wildcards.batch]}

    def analyses(self, study: Study) -> list["Analysis"]:
        return [self.catalog[name] for name in study.analyses]

    def uses_beats(self, study: Study) -> bool:
        return any(analysis.uses_beats for analysis in self.analyses(study))

    def receipts(self, wildcards: Any, rule: str) -> list[str]:
        """Of read, beats or correct, for a whole study."""
        batches = self.study(wildcards).batches
        return [layout.receipt(wildcards.study, rule, batch, rule) for batch in batches]

    def sections(self) -> list[str]:
        """The folders that the report is made of, in its order."""
        folders = []
        for study in self.studies.values():
            names = ["beats", *study.analyses] if self.uses_beats(study) else study.analyses
            names = [*names, "models"] if study.has_model_figures else names
            folders += [layout.section(study.name, name) for name in names]
        return folders

    def made_files(self, wildcards: Any) -> list[str]:
        """What other rules make for a batch. A lab's own files are watched by their content."""
        entries, study = self.batch(wildcards), wildcards.study
        files = [_receipt(study, stem) for stem, entry in entries.items() if entry.remote]
        if any(entry.simulated for entry in entries.values()):
            files.append(f"results/{study}/simulated")
        return files

    def readings(self, wildcards: Any) -> dict[str, dict[str, Any]]:
        """What reading each recording of a batch depends on."""
        return {
            stem: {
                "source": entry.source,
                "excluded": entry.excluded,
                "simulated": entry.simulated,
                "download": _receipt(wildcards.study, stem) if entry.remote else "",
                "local": {file: self._digest(file) for file in entry.local},
            }
            for stem, entry in self.batch(wildcards).items()
        }

    def has_new_content(self, wildcards: Any) -> bool:
        """Whether a local file of the batch differs from what was last read."""
        for stem, entry in self.batch(wildcards).items():
            last = Provenance.load(wildcards.study, stem)
            if entry.local and (
                last is None or any(last.digests.get(f) != self._digest(f) for f in entry.local)
            ):
                return True
        return False

    def _digest(self, file: str) -> str:
        if file not in self._digests:
            self._digests[file] = digest_of(file)
        return self._digests[file]

    def download_round(self, wildcards: Any) -> int:
        """A number that rises only when a record that was missing is worth asking for again.

        The mirror itself is no parameter: changing it must not redo finished recordings.
        """
        path = Path(_receipt(wildcards.study, wildcards.recording))
        if str(path) in self._rounds or not path.is_file():
            return self._rounds.setdefault(str(path), 0)
        receipt = json.loads(path.read_text())
        files = self.entry(wildcards).remote
        arrived = all(Path(self.mirror, file).is_file() for file in files)
        changed = receipt["mirror"] != self.mirror or arrived != receipt["in_folder"]
        again = receipt["missing"] and (changed or not self.config["allow_missing"])
        return self._rounds.setdefault(str(path), receipt["round"] + bool(again))


def make_plan(
    config: dict[str, Any],
    config_files: list[Any],
    catalog: "Catalog",
    launch_folder: str = ".",
    edits_must_exist: bool = True,
) -> Plan:
    """Check the config and every sheet. Raises a ConfigError at the first mistake."""
    # Snakemake merges mappings, so the simulated studies are loaded only when no others are given.
    if "studies" not in config:
        default = bundled("config", "config.yaml")
        config, config_files = read_yaml(default) | config, [*config_files, default]
    config = checked_config(as_written(config, list(map(Path, config_files))), catalog)
    folders = [*(Path(file).parent for file in reversed(config_files)), Path(), Path(launch_folder)]
    for name in config["only"]:
        if name not in config["studies"]:
            hint = nearest_hint(name, config["studies"])
            raise ConfigError(f"config, at only: no study '{name}'. {hint}")
    studies = {
        name: load_study(
            name,
            settings,
            _find(settings["sheet"], folders, f"studies.{name}.sheet"),
            edits_must_exist,
        )
        if "sheet" in settings
        else _without_sheet(name, settings, catalog)
        for name, settings in config["studies"].items()
        if name in (config["only"] or [name])
    }
    for study in studies.values():
        _check_settings(study, catalog)
    claims = [str(_find(config["claims"], folders, "claims"))] if "claims" in config else []
    for file in claims:
        read_claims(Path(file))
    mirror = config["mirror"]
    if not mirror.startswith(("http://", "https://")):
        mirror = str(_find(mirror.removeprefix("file://"), folders[-2:] + folders[:-2], "mirror"))
    return Plan(config, studies, claims, mirror, catalog)


def _check_settings(study: Study, catalog: "Catalog") -> None:
    analyses = [catalog[name] for name in study.analyses]
    check_conditions(study.name, study.settings["conditions"])
    check_primary(study.name, study.settings["primary"], analyses)
    for analysis in analyses:
        try:
            if analysis.check:
                analysis.check(study.analyses[analysis.name])
        except ValueError as error:
            place = f"config, at studies.{study.name}.analyses.{analysis.name}"
            raise ConfigError(f"{place}: {error}") from None


def _without_sheet(name: str, settings: dict[str, Any], catalog: "Catalog") -> Study:
    if not settings["analyses"] or any(catalog[a].stages for a in settings["analyses"]):
        raise ConfigError(f"config, at studies.{name}: 'sheet' is missing")
    return Study(name, settings, {})


def _receipt(study: str, stem: str) -> str:
    return f"data/receipts/{study}/{stem}.json"


def _find(name: str, folders: list[Path], key: str) -> Path:
    candidates = [folder / Path(name).expanduser() for folder in folders]
    for path in candidates:
        if path.exists():
            return path.resolve()
    tried = " or ".join(dict.fromkeys(str(path.resolve()) for path in candidates))
    raise ConfigError(f"config, at {key}: there is no {tried}")
