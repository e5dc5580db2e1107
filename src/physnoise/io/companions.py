"""Which other files belong to a recording. Light enough to call for every row of a sheet."""

import hashlib
from pathlib import Path

TABLES = (".txt", ".csv", ".tsv", ".xlsx", ".hrm")
_SELF_CONTAINED = (*TABLES, ".edf", ".bdf", ".fif")
_BESIDE = {".vhdr": (".eeg", ".vmrk"), ".set": (".fdt",)}


def files_named_in_header(text: str) -> list[str]:
    """The signal files of a WFDB header, or the segment headers of a multi-segment one."""
    lines = [line.split() for line in text.splitlines() if line.strip()[:1] not in ("", "#")]
    if not lines:
        return []
    suffix = ".hea" if "/" in lines[0][0] else ""
    return list(dict.fromkeys(line[0] + suffix for line in lines[1:] if line[0] != "~"))


def record_files(path: Path) -> list[Path]:
    """`path`, and the files beside it that reading it will open, whether they exist or not."""
    if path.suffix.lower() in _SELF_CONTAINED:
        return [path]
    if path.suffix != ".hea":
        return [path, *map(path.with_suffix, _BESIDE.get(path.suffix.lower(), [".hea"]))]
    files = [path]
    if path.is_file():
        for name in files_named_in_header(path.read_text(errors="replace")):
            other = path.parent / name
            if other.suffix == ".hea" and other.is_file():
                segment = files_named_in_header(other.read_text(errors="replace"))
                files += [other, *(path.parent / part for part in segment)]
            else:
                files.append(other)
    return files


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
