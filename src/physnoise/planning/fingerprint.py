"""A hash of the code behind a rule. As a parameter, it reruns the rule when that code changes."""

import ast
import hashlib
from functools import cache
from pathlib import Path

from physnoise.planning.config import bundled

_SOURCES = Path(__file__).parents[2]


@cache
def code_of(script: str) -> str:
    """The hash of scripts/<script>.py and every physnoise module that it imports, however deep."""
    return fingerprint(bundled("scripts", f"{script}.py"), _SOURCES)


def fingerprint(script: Path, sources: Path) -> str:
    files, pending = {script}, [script]
    while pending:
        for module in _imports(pending.pop().read_bytes()):
            file = sources.joinpath(*module.split(".")).with_suffix(".py")
            if file not in files and file.is_file():
                files.add(file)
                pending.append(file)
    return hashlib.sha256(b"".join(sorted(file.read_bytes() for file in files))).hexdigest()[:16]


@cache
def _imports(source: bytes) -> set[str]:
    modules: set[str] = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            modules.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            modules.update([node.module, *(f"{node.module}.{alias.name}" for alias in node.names)])
    return {module for module in modules if module.startswith("physnoise.")}
