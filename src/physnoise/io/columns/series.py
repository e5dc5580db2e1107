"""A table of ready-made synchronous series, one for each node of a network."""

import re

import numpy as np

from physnoise.errors import InputError
from physnoise.io.columns.layout import Layout
from physnoise.io.contents import Contents, Signal
from physnoise.io.source import MOST_BEATS, Source

NODES = ("RR", "RESP", "PAT", "delta", "theta", "alpha", "beta")
_GREEK = dict(zip("δθαβ", NODES[3:], strict=True))


def holds_series(layout: Layout, columns: list[int]) -> bool:
    """Whether the header names EEG bands, or seven unnamed columns look like the usual seven."""
    if any(layout.names[k] for k in columns):
        return len({_node(layout.names[k]) for k in columns}.intersection(NODES[3:])) >= 2
    if len(columns) != len(NODES):
        return False
    rr, _, arrival, *powers = (layout.sample(k) for k in columns)
    typical = np.median(rr)
    is_interval = (0.3 < typical < 2 or 300 < typical < 2000) and rr.std() < 0.3 * typical
    is_arrival = 0.1 * typical < np.median(arrival) < 0.7 * typical
    return bool(is_interval and is_arrival and all(power.min() >= 0 for power in powers))


def read_series(layout: Layout, columns: list[int], clock: int | None, source: Source) -> Contents:
    names = [_node(layout.names[k]) or f"node {k + 1}" for k in columns]
    if len(columns) == len(NODES) and not any(layout.names[k] for k in columns):
        names = list(NODES)
    if len(set(names)) < len(names):
        raise InputError(f"{layout.path}: two columns name the same series ({', '.join(names)})")
    table = layout.read(columns + ([] if clock is None else [clock]), MOST_BEATS)
    fs = source.fs or 1.0
    if clock is not None:
        uneven = np.flatnonzero(~(np.abs(np.diff(table.numbers(clock)) * fs - 1) < 0.1))
        if uneven.size:
            raise InputError(
                f"{layout.path}, line {table.lines[uneven[0] + 1]}: time does not advance by "
                f"{1 / fs:g} s. Series must be evenly sampled, at 1 Hz or the rate in sheet column "
                "'fs'."
            )
    signals = [
        Signal.of(name, fs, table.numbers(k), kind="series")
        for name, k in zip(names, columns, strict=True)
    ]
    return Contents(signals, notes=[f"ready-made series at {fs:g} Hz: {', '.join(names)}"])


def _node(name: str) -> str:
    words = re.findall(r"[^\W\d_]+", name.lower())
    known = {node.lower(): node for node in NODES} | _GREEK | {"respiration": "RESP"}
    found = [known[word] for word in words if word in known]
    return found[0] if len(found) == 1 else name
