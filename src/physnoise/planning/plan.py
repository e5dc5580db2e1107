"""The checked config, and the answers that rules need from it."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from physnoise.errors import ConfigError, nearest_hint
from physnoise.io.claims import read_claims
from physnoise.planning.config import checked_config
from physnoise.planning.study import Entry, Study, load_study


@dataclass(frozen=True)
class Plan:
    config: dict[str, Any]
    studies: dict[str, Study]
    claims: list[str]  # the claims file, if the config names one
    mirror: str
    # Snakemake deletes a receipt before redoing it, and then asks for the parameters again.
    _rounds: dict[str, int] = field(default_factory=dict)

    def study(self, wildcards: Any) -> Study:
        return self.studies[wildcards.study]

    def entry(self, wildcards: Any) -> Entry:
        return self.study(wildcards).entries[wildcards.recording]

    def each_recording(self, pattern: str, wildcards: Any, **more: str) -> list[str]:
        """`pattern` for every recording of a study, in the sheet's order."""
        return [
            pattern.format(**(dict(wildcards.items()) | more | {"recording": name}))
            for name in self.study(wildcards).entries
        ]

    def raw_files(self, wildcards: Any) -> dict[str, list[str]]:
        entry, study = self.entry(wildcards), wildcards.study
        return {
            "local": [file for file in entry.local if not _has_braces(file)],
            "receipt": [_receipt(wildcards)] if entry.remote else [],
            "simulated": [f"results/{study}/simulated"] if entry.simulated else [],
        }

    def local_files(self, wildcards: Any) -> dict[str, int | None]:
        """Snakemake reads braces in an input as wildcards, so such files are watched here."""
        files = self.entry(wildcards).local
        return {f: Path(f).stat().st_mtime_ns if _has_braces(f) else None for f in files}

    def download_round(self, wildcards: Any) -> int:
        """A number that rises only when a record that was missing is worth asking for again.

        The mirror itself is no parameter: changing it must not redo finished recordings.
        """
        path = Path(_receipt(wildcards))
        if str(path) in self._rounds or not path.is_file():
            return self._rounds.setdefault(str(path), 0)
        receipt = json.loads(path.read_text())
        files = self.entry(wildcards).remote
        arrived = all(Path(self.mirror, file).is_file() for file in files)
        changed = receipt["mirror"] != self.mirror or arrived != receipt["in_folder"]
        again = receipt["missing"] and (changed or not self.config["allow_missing"])
        return self._rounds.setdefault(str(path), receipt["round"] + bool(again))


def make_plan(config: dict[str, Any], config_files: list[Any], launch_folder: str = ".") -> Plan:
    """Check the config and every sheet. Raises a ConfigError at the first mistake."""
    config = checked_config(config)
    folders = [*(Path(file).parent for file in reversed(config_files)), Path(), Path(launch_folder)]
    for name in config["only"]:
        if name not in config["studies"]:
            hint = nearest_hint(name, config["studies"])
            raise ConfigError(f"config, at only: no study '{name}'. {hint}")
    studies = {
        name: load_study(name, settings, _find(settings["sheet"], folders, f"studies.{name}.sheet"))
        if "sheet" in settings
        else _without_sheet(name, settings)
        for name, settings in config["studies"].items()
        if name in (config["only"] or [name])
    }
    claims = [str(_find(config["claims"], folders, "claims"))] if "claims" in config else []
    for file in claims:
        read_claims(Path(file))
    mirror = config["mirror"]
    if not mirror.startswith(("http://", "https://")):
        mirror = str(_find(mirror.removeprefix("file://"), folders[-2:] + folders[:-2], "mirror"))
    return Plan(config, studies, claims, mirror)


def _without_sheet(name: str, settings: dict[str, Any]) -> Study:
    if not settings["analyses"] or not all(a.endswith("experiments") for a in settings["analyses"]):
        raise ConfigError(f"config, at studies.{name}: 'sheet' is missing")
    return Study(name, settings, {})


def _has_braces(file: str) -> bool:
    return "{" in file or "}" in file


def _receipt(wildcards: Any) -> str:
    return f"data/receipts/{wildcards.study}/{wildcards.recording}.json"


def _find(name: str, folders: list[Path], key: str) -> Path:
    candidates = [folder / Path(name).expanduser() for folder in folders]
    for path in candidates:
        if path.exists():
            return path.resolve()
    tried = " or ".join(dict.fromkeys(str(path.resolve()) for path in candidates))
    raise ConfigError(f"config, at {key}: there is no {tried}")
