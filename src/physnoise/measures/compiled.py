"""numba's `njit`, with a cache that notices edits to the other files that go into a kernel."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit

_SOURCES = Path(__file__).parents[2]
_IMPORT = re.compile(r"^from (physnoise[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def compiled(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """numba watches only the kernel's own file, and files its machine code under its name."""

    def decorate(function: Any) -> Any:
        function.__qualname__ += f"_{_digest_of_imports(Path(function.__code__.co_filename))}"
        return njit(cache=True, **options)(function)

    return decorate


@cache
def _digest_of_imports(file: Path) -> str:
    found, pending = {file}, [file]
    while pending:
        new = _imported_by(pending.pop()) - found
        found |= new
        pending += new
    sources = sorted(other.read_bytes() for other in found - {file})
    return hashlib.sha256(b"".join(sources)).hexdigest()[:8]


@cache
def _imported_by(file: Path) -> set[Path]:
    files = set()
    for module, names in _IMPORT.findall(file.read_text(encoding="utf-8")):
        path = _SOURCES.joinpath(*module.split("."))
        files |= {path.with_suffix(".py"), *(path / f"{n}.py" for n in re.findall(r"\w+", names))}
    return set(filter(Path.is_file, files))
