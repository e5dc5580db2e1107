"""Which other files belong to a recording. Light enough to call for every row of a sheet."""

import hashlib
import re
from pathlib import Path, PureWindowsPath

from physnoise.io import bids

TABLES = (".txt", ".csv", ".tsv", ".xlsx", ".hrm")
_SELF_CONTAINED = (*TABLES, ".edf", ".bdf", ".fif", ".acq", ".fit", ".xdf", ".gz", ".rec")
_HEADERS = {".dat": ".hea", ".mat": ".hea", ".eeg": ".vhdr", ".vmrk": ".vhdr", ".fdt": ".set"}


def listed_files(cell: str | None) -> list[str]:
    """The files of a sheet's cell that may name several."""
    return [name.strip() for name in (cell or "").split(";") if name.strip()]


def main_file(path: Path) -> Path:
    """The header beside a data file that cannot be read without it, or else the file itself."""
    header = path.with_suffix(_HEADERS.get(path.suffix.lower(), path.suffix))
    return header if header.is_file() else path


def brainvision_text(header: Path) -> str:
    raw = header.read_bytes() if header.is_file() else b""
    return raw.decode("utf-8-sig" if b"=UTF-8" in raw.upper() else "cp1252", "replace")


def brainvision_files(header: Path) -> dict[str, Path]:
    """The data and marker file. Renamed ones are found by the header's own name."""
    text, files = brainvision_text(header), {}
    for key, suffix in (("DataFile", ".eeg"), ("MarkerFile", ".vmrk")):
        if match := re.search(rf"(?im)^{key}=[ \t]*(\S.*?)\s*$", text):
            named = header.with_name(PureWindowsPath(match[1].replace("$b", header.stem)).name)
            renamed = header.with_suffix(named.suffix)
            files[key] = renamed if renamed.is_file() and not named.is_file() else named
        elif not text:
            files[key] = header.with_suffix(suffix)
    return files


def files_named_in_header(text: str) -> list[str]:
    """The signal files of a WFDB header, or the segment headers of a multi-segment one."""
    lines = [line.split() for line in text.splitlines() if line.strip()[:1] not in ("", "#")]
    if not lines:
        return []
    suffix = ".hea" if "/" in lines[0][0] else ""
    return list(dict.fromkeys(line[0] + suffix for line in lines[1:] if line[0] != "~"))


def record_files(path: Path) -> list[Path]:
    """`path`, and the files beside it that reading it will open, whether they exist or not."""
    suffix = path.suffix.lower()
    if main_file(path) != path:
        return list(dict.fromkeys([path, *record_files(main_file(path))]))
    if bids.is_physio(path):
        return [path, *bids.sidecars(path)]
    if suffix in _SELF_CONTAINED:
        return [path]
    if suffix == ".vhdr":
        return [path, *brainvision_files(path).values()]
    if suffix != ".hea":
        return [path, path.with_suffix(".fdt" if suffix == ".set" else ".hea")]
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
