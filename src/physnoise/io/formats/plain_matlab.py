"""A MATLAB file without rules: vectors named like channels, intervals or beats, and a rate."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from physnoise.errors import InputError
from physnoise.io.channels import KINDS, choose_channels, normalise
from physnoise.io.columns.evidence import require_evidence
from physnoise.io.columns.roles import other_quantity, rises, role_by_name, time_unit, words
from physnoise.io.contents import Contents, Signal
from physnoise.io.matlab import read_variables, strings
from physnoise.io.opening import Format, Opening
from physnoise.io.source import Source
from physnoise.io.timing.beats import from_intervals, from_times
from physnoise.io.timing.numbers import Column
from physnoise.io.timing.samples import place_rows
from physnoise.io.units import unit_in_label

_RATE = re.compile(r"\b(f ?s|sf|sr|s ?rate|s ?freq|f ?sample|(samp\w* ?)(rate|freq\w*)|rate|hz)\b")
_LABELS = r"(chan\w* ?|ch ?)?(labels?|names?)|channels"


def read(opening: Opening, source: Source) -> Contents:
    path, variables = opening.path, read_variables(opening.path)
    vectors = _vectors(variables)
    named = any(kind != "other" for _, kind in normalise(_labels(vectors)))
    asked = source.kind in ("ecg", "signals") or any(getattr(source, kind) for kind in KINDS)
    of_beats = source.kind in ("intervals", "beats") or source.column
    if asked or (named and not of_beats):
        return Contents(_signals(path, variables, vectors, source))
    names = [name for name in vectors if source.column in (name, _field(name))]
    for role in ("interval", "beat") if not source.column else ():
        names = names or [name for name in vectors if role_by_name(name) == role]
    if source.kind and len(vectors) == 1:
        names = list(vectors)
    if len(names) != 1 or (other_quantity(names[0]) and not of_beats):
        raise InputError(
            f"{path}: cannot tell what its variables ({', '.join(vectors) or 'no vectors'}) hold. "
            "Name one in sheet column 'ecg', 'eeg', 'pulse' or 'breath' (a waveform), or in "
            "'column' (intervals or beat times)."
        )
    column = Column.unlined(path, vectors[names[0]], time_unit(names[0]))
    if source.kind == "beats" or (not source.kind and rises(column.values)):
        fs = source.fs or _rate_of(names[0], _rates(variables))
        beats, unit = from_times(column, Source(source.path, fs=fs, unit=source.unit))
        return Contents(beats=beats, notes=[f"beat times in {unit}, from '{names[0]}'"])
    if not source.kind:
        require_evidence(column, names[0])
    beats, unit = from_intervals(column, source)
    return Contents(beats=beats, notes=[f"intervals in {unit}, from '{names[0]}'"])


def _field(name: str) -> str:
    return name.rpartition(".")[2]


def _labels(vectors: dict[str, np.ndarray]) -> list[str]:
    """`subject.ecg` is called `ecg`, unless only the whole name tells: `ecg.signal`."""
    fields = [_field(name) for name in vectors]
    telling = [
        kind != "other" or role_by_name(field)
        for field, (_, kind) in zip(fields, normalise(fields), strict=True)
    ]
    return [
        field if tells and fields.count(field) == 1 else name
        for name, field, tells in zip(vectors, fields, telling, strict=True)
    ]


def _vectors(variables: dict[str, Any]) -> dict[str, np.ndarray]:
    """Each vector, and each channel of a matrix: by a list of labels, or else by number."""
    lists = [strings(v) for n, v in variables.items() if re.fullmatch(_LABELS, words(_field(n)))]
    vectors = {}
    for name, value in variables.items():
        if not isinstance(value, np.ndarray) or value.dtype.kind not in "fiu" or value.size < 10:
            continue
        if value.ndim == 1:
            vectors[name] = value
        elif value.ndim == 2 and min(value.shape) <= 512:
            rows = value if value.shape[0] < value.shape[1] else value.T
            numbered = [f"{name} {k}" for k in range(1, len(rows) + 1)]
            labels = next((own for own in lists if len(set(own)) == len(rows)), numbered)
            vectors |= zip(labels, rows, strict=True)
    return vectors


def _rates(variables: dict[str, Any]) -> dict[str, float]:
    """By the rest of the name: `fs_ecg` and `ecg.fs` are the rate of `ecg`."""
    rates = {}
    for name, value in variables.items():
        is_scalar = isinstance(value, int | float | np.number) and float(value) > 0
        if is_scalar and _RATE.search(words(name)) and role_by_name(name) != "rate":
            rates[" ".join(_RATE.sub("", words(name)).split())] = float(value)
    return rates


def _rate_of(name: str, rates: dict[str, float]) -> float | None:
    own = set(words(name).split())
    fitting = sorted((rest for rest in rates if set(rest.split()) <= own), key=len)
    return rates[fitting[-1]] if fitting else None


def _signals(
    path: Path, variables: dict[str, Any], vectors: dict[str, np.ndarray], source: Source
) -> list[Signal]:
    """Which vectors are wanted is settled first, as the others need no rate."""
    clocks = [name for name in vectors if role_by_name(_field(name)) == "time"]
    units = [strings(v) for n, v in variables.items() if words(_field(n)) in ("unit", "units")]
    shared_unit = units[0][0] if len(units) == 1 and len(set(units[0])) == 1 else ""
    labels, rates = _labels(vectors), _rates(variables)
    signals = [
        Signal(label) if name in clocks else Signal.of(label, math.inf, vectors[name])
        for name, label in zip(vectors, labels, strict=True)
    ]
    chosen, lengths = choose_channels(signals, source), dict[float, float]()
    for k, (name, values) in enumerate(vectors.items()):
        if k not in chosen:
            signals[k] = Signal(labels[k])
            continue
        clock = next((own for own in clocks if vectors[own].size == values.size), None)
        stamps = Column.unlined(path, vectors[clock], time_unit(clock)) if clock else None
        stated = _rate_of(name, rates)
        placement = place_rows(path, values.size, stamps, stated=stated, from_sheet=source.fs)
        if abs(lengths.setdefault(placement.fs, values.size) / values.size - 1) > 0.1:
            raise InputError(
                f"{path}: '{name}' differs in length from another vector, so one rate cannot be "
                f"right for both. Add a variable such as fs_{_field(name)}."
            )
        unit = unit_in_label(name) or shared_unit
        signal = Signal.of(labels[k], placement.fs, placement.spread(values), unit)
        signals[k] = replace(signal, start=placement.start)
    return signals


FORMATS = [
    Format(
        "MATLAB",
        "it starts as MATLAB's files do, and has no program's variables",
        lambda opening: opening.is_matlab,
        read,
        last_resort=True,
    )
]
