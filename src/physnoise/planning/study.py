"""A study: its recordings, where their files are, and the analyses to run."""

import hashlib
import os
import re
import unicodedata
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from physnoise.errors import ConfigError, InputError, nearest_hint
from physnoise.io.companions import listed_files, record_files
from physnoise.io.sheets import read_sheet
from physnoise.io.source import DESIGN, NOT_FOR_READING
from physnoise.planning.batches import batches
from physnoise.planning.config import load_schema
from physnoise.planning.design import Value, covariate_values

STORE = "data/physionet"
_FILE_COLUMNS = ("path", "rhythm", "events", "reference", "physio")
_ANNOTATIONS, _ANNOTATION_BYTES = (".atr", ".ecg", ".qrs", ".qrsc", ".wqrs"), 250_000  # of a day
_SIMULATED_BYTES = 300  # a second; simulated recordings are quick to analyse for their size


@dataclass(frozen=True)
class Entry:
    """One row of a sheet, with its paths resolved."""

    row: dict[str, Any]
    remote: list[str]  # files to download, as <set>/<version>/<name>
    local: list[str]
    simulated: list[str]
    excluded: str
    edits: Path  # where its edits are, or will be

    @property
    def design(self) -> dict[str, str]:
        return {column: self.row[column] for column in DESIGN}

    @property
    def source(self) -> dict[str, Any]:
        """What reading depends on. Regrouping a recording must not recompute it."""
        return {
            key: value for key, value in self.row.items() if key not in (*NOT_FOR_READING, "own")
        }


@dataclass(frozen=True)
class Study:
    name: str
    settings: dict[str, Any]
    entries: dict[str, Entry]  # by stem, the recording's name in paths
    covariates: dict[str, dict[str, Value]] = field(default_factory=dict)  # each by recording

    @property
    def analyses(self) -> dict[str, Any]:
        return self.settings["analyses"]

    @property
    def simulated(self) -> bool:
        return not self.entries or any(entry.simulated for entry in self.entries.values())

    @property
    def design(self) -> dict[str, dict[str, str]]:
        rows = {stem: entry.design for stem, entry in self.entries.items()}
        # A condition that all rows share says nothing beside those cut from the events.
        if self.settings["conditions"] and len({row["condition"] for row in rows.values()}) == 1:
            return {stem: row | {"condition": "all"} for stem, row in rows.items()}
        return rows

    @property
    def own_columns(self) -> list[dict[str, str]]:
        return [entry.row.get("own", {}) for entry in self.entries.values()]

    @property
    def has_model_figures(self) -> bool:
        """They show covariates, and how groups differ in their reaction to conditions."""
        groups, conditions = (
            {entry.row[f] for entry in self.entries.values()} for f in ("group", "condition")
        )
        several = len(conditions) > 1 or len(self.settings["conditions"]) > 1
        return bool(self.covariates) or (len(groups) > 1 and several)

    @cached_property
    def batches(self) -> dict[str, list[str]]:
        return batches({stem: self.size_of(entry) for stem, entry in self.entries.items()})

    def size_of(self, entry: Entry) -> int | None:
        """In bytes. That of a download is not known yet, but one of beats alone is small."""
        if entry.remote:
            return _ANNOTATION_BYTES if entry.row["path"].endswith(_ANNOTATIONS) else None
        if entry.simulated:
            return round(_SIMULATED_BYTES * self.settings["simulate"]["seconds"])
        # Edits do not count, lest a review move recordings from one batch to another.
        return sum(os.path.getsize(file) for file in entry.local if file != str(entry.edits))

    def corrects(self, recording: str) -> bool:
        """The sheet's word on a recording outranks the study's."""
        choice = self.entries[recording].row.get("correct")
        return self.settings["beats"]["correct"] if choice is None else choice == "yes"

    @property
    def heading(self) -> dict[str, Any]:
        title = self.settings.get("title", self.name)
        return {"title": title, "simulated": self.simulated, "credit": self.settings["credit"]}


def load_study(
    name: str, settings: dict[str, Any], sheet: Path, edits_must_exist: bool = True
) -> Study:
    rows = read_sheet(sheet, load_schema("sheet"))
    known = {row[column] for row in rows.values() for column in ("recording", "subject")}
    for excluded in settings["exclude"]:
        if excluded not in known:
            hint = nearest_hint(excluded, known).partition(" Valid:")[0]
            place = f"config, at studies.{name}.exclude"
            raise ConfigError(f"{place}: {sheet} has no recording or subject '{excluded}'. {hint}")
    entries = {
        file_name(row["recording"]): _entry(row, name, settings, sheet, f"{sheet}, line {number}")
        for number, row in rows.items()
    }
    for number, entry in zip(rows, entries.values(), strict=True):
        _check_edits(entry, f"{sheet}, line {number}", edits_must_exist)
    used = {
        n: row for (n, row), e in zip(rows.items(), entries.values(), strict=True) if not e.excluded
    }
    return Study(
        name, settings, entries, covariate_values(name, settings.get("covariates", []), sheet, used)
    )


def file_name(recording: str) -> str:
    """A name that is safe in paths and shell commands, and as unique as the recording's."""
    if re.fullmatch(r"[A-Za-z0-9][\w-]{0,79}", recording, re.ASCII):
        return recording
    readable = re.sub(r"[^A-Za-z0-9]+", "_", recording).strip("_")[:60] or "recording"
    return f"{readable}-{hashlib.sha256(recording.encode()).hexdigest()[:10]}"


def _entry(
    row: dict[str, Any], study: str, settings: dict[str, Any], sheet: Path, place: str
) -> Entry:
    row, remote, local, simulated = dict(row), [], [], []
    excluded = bool({row["recording"], row["subject"]}.intersection(settings["exclude"]))
    for column in filter(row.__contains__, _FILE_COLUMNS):
        scheme, _, name = row[column].partition(":")
        where = f"{place}, column '{column}'"
        if scheme == "physionet":
            if not re.fullmatch(r"\w[\w.-]*(/\w[\w.-]*){2,}", name):
                raise ConfigError(f"{where}: write physionet:<set>/<version>/<file>")
            remote.append(name)
            row[column] = f"{STORE}/{name}"
        elif scheme == "simulated":
            if "simulate" not in settings or not re.fullmatch(r"[\w-]+\.\w+", name):
                raise ConfigError(f"{where}: needs a plain file name, and 'simulate' in the config")
            row[column] = f"results/{study}/simulated/{name}"
            simulated.append(row[column])
        else:
            names = listed_files(row[column]) if column == "physio" else [row[column]]
            paths = [_local_path(name, sheet, where, must_exist=not excluded) for name in names]
            local += [str(file) for path in paths for file in record_files(path) if file.is_file()]
            row[column] = ";".join(map(str, paths))
    edits = Path("edits", study, f"{file_name(row['recording'])}.tsv")
    if "edits" in row:
        edits = _local_path(row["edits"], sheet, place, must_exist=False)
    if "edits" in row or edits.is_file():
        row["edits"] = str(edits)
        local += [str(edits)] if edits.is_file() else []
    if excluded:
        return Entry(row, [], [], simulated, "excluded in the config", edits)
    return Entry(row, remote, local, simulated, "", edits)


def _check_edits(entry: Entry, place: str, must_exist: bool) -> None:
    """A mistake in a table of edits stops the run, as one in the sheet does."""
    if entry.excluded or "edits" not in entry.row:
        return
    if entry.edits.is_file():
        from physnoise.io.edits import read_edits  # loads numpy, which planning can else do without

        try:
            read_edits(entry.edits)
        except InputError as error:
            raise ConfigError(str(error)) from None
    elif must_exist:
        raise ConfigError(f"{place}, column 'edits': no file {entry.edits}")


def _spellings(name: str) -> list[str]:
    r"""As typed; with \xe9 for a byte that is not UTF-8; and as other systems store accents."""
    raw = re.sub(r"\\x([89a-f][0-9a-f])", lambda byte: chr(0xDC00 + int(byte[1], 16)), name)
    return [name, raw, unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name)]


def _local_path(name: str, sheet: Path, where: str, must_exist: bool) -> Path:
    spellings = [sheet.parent / Path(spelling).expanduser() for spelling in _spellings(name)]
    path = next(filter(Path.is_file, spellings), spellings[0])
    if must_exist and not path.is_file():
        raise ConfigError(f"{where}: no file {path} (paths start at the sheet's folder)")
    return Path(os.path.relpath(path.parent.resolve()), path.name)
