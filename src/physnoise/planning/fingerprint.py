"""A hash of the code behind a rule. As a parameter, it reruns the rule when that code changes."""

import ast
import hashlib
from functools import cache
from pathlib import Path

from physnoise.planning.config import bundled

_SOURCES = Path(__file__).parents[2]


@cache
def code_of(script: str, *modules: str) -> str:
    """The hash of scripts/<script>.py, of `modules`, and of all of physnoise that they import."""
    file = bundled("scripts", f"{script}.py")
    files, pending = {file}, [*modules, *_imports(file)]
    while pending:
        path = _SOURCES.joinpath(*pending.pop().split("."))
        for source in (path.with_suffix(".py"), path / "__init__.py"):
            if source not in files and source.is_file():
                files.add(source)
                pending += _imports(source)
    return hashlib.sha256(b"".join(sorted(file.read_bytes() for file in files))).hexdigest()[:16]


@cache
def _imports(file: Path) -> set[str]:
    """`from a import b` names the module a.b, or else something in a."""
    modules: set[str] = set()
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            modules.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                is_module = _SOURCES.joinpath(*name.split(".")).with_suffix(".py").is_file()
                is_package = _SOURCES.joinpath(*name.split(".")).is_dir()
                modules.add(name if is_module or is_package else node.module)
                # Whoever imports a whole package, such as the formats, looks up its modules.
                inside = _SOURCES.joinpath(*name.split(".")).glob("[!_]*.py")
                modules.update(f"{name}.{module.stem}" for module in inside)
    return {module for module in modules if module.startswith("physnoise.")}
