"""The variables of a MATLAB file of any version."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np


def read_variables(path: Path) -> dict[str, Any]:
    """Arrays come squeezed. A field of a structure is called `structure.field`."""
    from pymatreader import read_mat

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of objects that we would not use anyway
        return _flat(read_mat(path))


def _flat(structure: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    variables: dict[str, Any] = {}
    for name, value in structure.items():
        if isinstance(value, dict):
            variables |= _flat(value, f"{prefix}{name}.")
        elif not name.startswith("__"):
            variables[prefix + name] = value
    return variables


def strings(value: Any) -> list[str]:
    """The rows of a matrix of characters, or the cells of a cell array."""
    return [str(row).strip(" \0") for row in np.ravel(value)]
