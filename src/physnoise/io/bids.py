"""BIDS file names, and the sidecars that a file inherits."""

import json
import re
from pathlib import Path
from typing import Any

from physnoise.errors import InputError

DESCRIPTION = "dataset_description.json"
_DEEPEST = 4  # folders that can hold a sidecar: data type, session, subject and the data set's


def entities(path: Path) -> dict[str, str]:
    """`sub-01_task-rest_physio.tsv.gz` has sub 01 and task rest."""
    return dict(re.findall(r"(?:^|_)([a-z]+)-([^_.]+)", path.name))


def suffix(path: Path) -> str:
    """`physio`, in the same example."""
    return path.name.partition(".")[0].rpartition("_")[2]


def is_physio(path: Path) -> bool:
    return bool(re.search(r"(^|_)physio\.tsv(\.gz)?$", path.name))


def inherited(path: Path, ending: str) -> list[Path]:
    """The files called `*_<ending>` that apply to `path`, the most specific last."""
    own, found = entities(path).items(), []
    folder = path.parent
    for _ in range(_DEEPEST):
        fitting = [
            file
            for file in folder.glob(f"*{ending}")
            if f"_{file.name}".endswith(f"_{ending}") and not file.name.startswith(".")
            if entities(file).items() <= own and (entities(file) or _same_stem(file, path, ending))
        ]
        found += sorted(fitting, key=lambda file: -len(entities(file)))
        if (folder / DESCRIPTION).is_file() or not own:
            break
        folder = folder.parent if folder.name not in ("", "..") else folder / ".."
    return found[::-1]


def _same_stem(file: Path, path: Path, ending: str) -> bool:
    return file.name == ending or path.name.startswith(file.name.removesuffix(ending))


def sidecars(path: Path) -> list[Path]:
    return inherited(path, f"{suffix(path)}.json")


def metadata(path: Path) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for file in sidecars(path):
        try:
            merged |= json.loads(file.read_bytes())
        except ValueError as error:
            raise InputError(f"{file}: not valid JSON ({error})") from None
    return merged
