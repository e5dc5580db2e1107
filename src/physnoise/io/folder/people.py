"""What a folder says of its subjects: in a table of them, or in WFDB's headers."""

import re
from pathlib import Path

from physnoise.errors import InputError
from physnoise.io.companions import TABLES
from physnoise.io.text import composed, named_rows

_KEYS = ("participant_id", "subject", "participant", "subject_id", "id")
# Who someone is has no place in results.
_PERSONAL = r"\bname\b|_name|surname|birth|\bdob\b|address|e-?mail|phone"


def is_table_of_people(path: Path) -> bool:
    named = re.fullmatch(r"(?i)participants|subjects|subject.?info|demographics", path.stem)
    return bool(named) and path.suffix.lower() in TABLES


def table_rows(path: Path, landmarks: set[str]) -> list[dict[str, str]]:
    (_, header), rows = named_rows(
        path, landmarks, lambda header, cells: len(cells) == len(header) and cells[0][:2] != "# "
    )
    pairs = (zip(header, cells, strict=False) for _, cells in rows)
    return [{name: "" if cell == "n/a" else cell for name, cell in row if name} for row in pairs]


def read_people(path: Path) -> dict[str, dict[str, str]]:
    """By `person_key`. Columns get a prefix, which goes wherever a sheet does not need it."""
    people = {}
    for row in table_rows(path, set(_KEYS)):
        subject = row.pop(next((key for key in _KEYS if key in row), ""), "")
        if person_key(subject) in people:
            raise InputError(f"{path}: subject '{subject}' is listed twice")
        people[person_key(subject)] = {
            name if name == "group" else f"participant {name}": cell
            for name, cell in row.items()
            if not re.search(_PERSONAL, name)
        }
    return people


def person_key(subject: str) -> str:
    return composed(subject).casefold().removeprefix("sub-")


def from_wfdb_header(recording: Path) -> dict[str, str]:
    """PhysioNet's sets have a comment such as `# Age: 77 Sex: F`."""
    header = recording.with_suffix(".hea")
    text = header.read_text(errors="replace") if header.is_file() else ""
    found = re.findall(r"(?i)\b(age|sex)>?: *(\d+|[MF]\b)", text)
    return {f"participant {name.lower()}": value for name, value in found}
