"""Outputs appear under their final name whole, or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """A scratch path beside `path`. The file or folder made there is renamed on success."""
    final = Path(path)
    final.parent.mkdir(parents=True, exist_ok=True)
    scratch = final.with_name(f".partial-{uuid.uuid4().hex}{final.suffix}")
    try:
        yield scratch
        os.replace(scratch, final)
    finally:
        if scratch.is_dir():
            shutil.rmtree(scratch)
        else:
            scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(escaped(text), encoding="utf-8", newline="")


def escaped(text: str) -> str:
    r"""With the bytes of a file's name that are not UTF-8 written as \xe9."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")


def copy(source: str | Path, path: str | Path) -> None:
    with atomic(path) as scratch:
        shutil.copyfile(source, scratch)
