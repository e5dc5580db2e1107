"""Which files a recording was read from, and its size. Planning reads this without numpy."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from physnoise.io import layout
from physnoise.io.atomic import write_text
from physnoise.io.digests import digest_of


@dataclass(frozen=True)
class Provenance:
    source: dict[str, Any] | None  # the sheet's columns, if there are waveforms to read again
    digests: dict[str, str]  # by file
    size: int  # of those files, in bytes
    seconds: float  # without long pauses

    @classmethod
    def load(cls, study: str, stem: str) -> "Provenance | None":
        try:
            return cls(**json.loads(Path(layout.provenance(study, stem)).read_text()))
        except FileNotFoundError:
            return None

    def save(self, study: str, stem: str) -> None:
        write_text(layout.provenance(study, stem), json.dumps(asdict(self)))

    def check_unchanged(self) -> None:
        for file, digest in self.digests.items():
            if digest_of(file) != digest:
                raise RuntimeError(
                    f"{file} has changed or gone since it was first read. Run again; if it was "
                    "downloaded, add --forcerun download."
                )
