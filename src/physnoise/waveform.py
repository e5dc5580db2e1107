"""Samples that stay in their file until a part of them is needed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

PIECE = 2**21  # samples that are worked on at a time: 2.3 hours at 250 Hz
_LONG_HOLE = 2**16  # samples; shorter holes are read as NaN, and longer ones are stepped over


@dataclass(frozen=True)
class Waveform:
    """A slice of it costs nothing, and `np.asarray` reads it. Missing samples are NaN."""

    size: int
    read: Callable[[int, int], np.ndarray]  # from a first sample to before a last
    spans: np.ndarray  # the (start, stop) of the parts between long holes

    @classmethod
    def whole(cls, size: int, read: Callable[[int, int], np.ndarray]) -> "Waveform":
        return cls(size, read, np.array([[0, size]]))

    @classmethod
    def of(cls, samples: "Samples") -> "Waveform":
        if isinstance(samples, Waveform):
            return samples
        return cls.whole(samples.size, lambda first, last: samples[first:last])

    @classmethod
    def at(cls, places: np.ndarray, values: np.ndarray, size: int) -> "Waveform":
        """`values` at rising `places`, with nothing between them."""

        def read(first: int, last: int) -> np.ndarray:
            samples, own = np.full(last - first, np.nan), slice(*places.searchsorted([first, last]))
            samples[places[own] - first] = values[own]
            return samples

        return cls(size, read, joined_spans(places, places + 1))

    @property
    def present(self) -> int:
        """The samples outside long holes."""
        return int(np.diff(self.spans).sum())

    def through(self, change: Callable[[np.ndarray, int], np.ndarray]) -> "Waveform":
        """`change` gets the samples that were read, and the place of the first."""
        return replace(self, read=lambda first, last: change(self.read(first, last), first))

    def __getitem__(self, part: slice) -> "Waveform":
        start, stop, step = part.indices(self.size)
        if step != 1:
            raise ValueError("a waveform is sliced without a step")
        size = max(stop - start, 0)
        spans = np.clip(self.spans - start, 0, size)
        return Waveform(
            size,
            lambda first, last: self.read(start + first, start + last),
            spans[spans[:, 0] < spans[:, 1]],
        )

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        samples = self.read(0, self.size) if self.size else np.empty(0)
        return np.array(samples, dtype or float, copy=copy or None)


Samples = np.ndarray | Waveform


@dataclass(frozen=True)
class Piece:
    """It answers for the samples from `start` to `stop`, and holds a margin around them."""

    start: int
    stop: int
    first: int  # the place of values[0]
    values: np.ndarray

    @property
    def own(self) -> slice:
        """Of `values`."""
        return slice(self.start - self.first, self.stop - self.first)

    def owns(self, places: np.ndarray) -> np.ndarray:
        return (places >= self.start) & (places < self.stop)


def pieces(samples: Samples, margin: int = 0) -> Iterator[Piece]:
    """In order, and none in a long hole. A short waveform is one piece."""
    waveform = Waveform.of(samples)
    spans = waveform.spans.tolist() if waveform.size > PIECE else [(0, waveform.size)]
    for low, high in spans:
        edges = np.linspace(low, high, 1 + max(-(-(high - low) // PIECE), 1)).astype(int)
        for start, stop in pairwise(edges.tolist()):
            first = max(start - margin, low)
            yield Piece(start, stop, first, np.asarray(waveform[first : min(stop + margin, high)]))


def joined_spans(starts: np.ndarray, stops: np.ndarray, within: float = _LONG_HOLE) -> np.ndarray:
    """Rising spans as (start, stop), of which those `within` that of each other become one."""
    if not starts.size:
        return np.empty((0, 2), starts.dtype)
    apart = starts[1:] - stops[:-1] > within
    return np.column_stack([starts[np.append(True, apart)], stops[np.append(apart, True)]])
