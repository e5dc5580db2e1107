"""Regular times over a recording, at no cost for its long pauses."""

import numpy as np

_LONG_PAUSE, _EDGE = 3600.0, 60.0  # seconds


def time_grid(start: float, stop: float, step: float, occupied: np.ndarray) -> np.ndarray:
    """From `start` to before `stop`. Of an hour or more between two of the rising `occupied` times,
    only a minute at each end is kept.
    """
    pauses = np.flatnonzero(np.diff(occupied) > _LONG_PAUSE)
    skipped = np.column_stack([occupied[pauses] + _EDGE, occupied[pauses + 1] - _EDGE])
    edges = np.clip([start, *skipped.ravel(), stop], start, max(start, stop))
    counts = np.ceil((edges - start) / step).reshape(-1, 2)
    return start + step * np.concatenate([np.arange(*ends) for ends in counts])
