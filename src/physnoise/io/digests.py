"""The SHA-256 of input files. That of a large one is remembered until the file is written again."""

import hashlib
import json
import os
import time
from contextlib import suppress
from pathlib import Path

from physnoise.errors import machine_fault_in
from physnoise.io.atomic import write_text
from physnoise.io.companions import sha256

MEMORY = Path(".snakemake", "physnoise")
_REMEMBERED_FROM = 2**18  # bytes
_SETTLED = 2.0  # seconds; on a coarse clock, a second write that soon would leave the same stamp


def digest_of(file: str | Path) -> str:
    """Or else why the file cannot be opened, so that mending that counts as a change."""
    try:
        return _remembered(Path(file))
    except OSError as error:
        if machine_fault_in(error):
            raise
        return f"unreadable: {error.strerror}"


def _remembered(path: Path) -> str:
    found = path.stat()
    if found.st_size < _REMEMBERED_FROM:
        return sha256(path)
    # A restored backup can set the date of a file, but not the time of its last change.
    stamp = [found.st_size, found.st_mtime_ns, found.st_ctime_ns, found.st_ino]
    note = MEMORY / "digests" / hashlib.sha256(os.fsencode(path)).hexdigest()[:32]
    with suppress(OSError, ValueError):
        noted, digest = json.loads(note.read_text())
        if noted == stamp:
            return digest
    settled, digest = time.time() - found.st_ctime > _SETTLED, sha256(path)
    if settled:
        with suppress(OSError):
            write_text(note, json.dumps([stamp, digest]))
    return digest
