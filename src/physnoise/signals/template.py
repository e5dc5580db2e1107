"""A recording's usual QRS complex, and where it fits best around each beat."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import find_peaks, oaconvolve

from physnoise.measures.compiled import compiled
from physnoise.signals.qrs import REFRACTORY

_HALF_WIDTH = 0.07  # seconds
_REACH = 0.06
_MOST_EXAMPLES = 400


@dataclass(frozen=True)
class Template:
    shape: np.ndarray  # zero mean and unit length, with the main peak in the middle
    polarity: int  # of that peak
    peak_offset: float  # from the middle sample to the true peak, in samples
    fs: float

    @classmethod
    def learn(
        cls,
        ecg: np.ndarray,
        fs: float,
        beats: np.ndarray,
        half_width: float = _HALF_WIDTH,
        polarity: int = 0,
    ) -> "Template":
        """The median of the complexes near `beats`, aligned on their main peak."""
        beats = beats[:: 1 + beats.size // _MOST_EXAMPLES]
        reach, half = round(_REACH * fs), round(half_width * fs)
        around = _windows(ecg, beats, reach)
        around = around - np.median(_windows(ecg, beats, 3 * half), axis=1, keepdims=True)
        if not polarity:
            polarity = 1 if np.median(around.max(axis=1) + around.min(axis=1)) >= 0 else -1
        peaks = beats - reach + np.argmax(polarity * around, axis=1)
        complexes = _windows(ecg, peaks, half)
        shape = np.median(complexes - complexes.mean(axis=1, keepdims=True), axis=0)
        shape -= shape.mean()
        shape /= np.linalg.norm(shape) or 1.0
        return cls(shape, polarity, vertex(*(polarity * shape[half - 1 : half + 2])), fs)

    def align(self, ecg: np.ndarray, beats: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each beat's peak as a fractional sample, and its correlation with the template."""
        position, likeness = _align(ecg, beats, self.shape, round(_REACH * self.fs))
        return position + self.peak_offset, likeness

    def own_peaks(self, ecg: np.ndarray, beats: np.ndarray) -> np.ndarray:
        """The largest deflection near each beat, for complexes of another shape."""
        reach = round(_REACH * self.fs)
        peaks = beats - reach + np.argmax(np.abs(_windows(ecg, beats, reach)), axis=1)
        return peaks + np.array([vertex(*three) for three in np.abs(_windows(ecg, peaks, 1))])

    def matches(self, ecg: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The local maxima of the cross-correlation with the template, and their heights."""
        response = oaconvolve(ecg, self.shape[::-1], mode="same")
        index = find_peaks(response, distance=round(1.05 * REFRACTORY * self.fs))[0]
        return index, response[index]


def _windows(x: np.ndarray, centres: np.ndarray, half: int) -> np.ndarray:
    return x.take(centres[:, None] + np.arange(-half, half + 1), mode="clip")


@compiled()
def vertex(left: float, middle: float, right: float) -> float:
    """The offset of the top of the parabola through three points."""
    curvature = left - 2 * middle + right
    return min(max(0.5 * (left - right) / curvature, -1.0), 1.0) if curvature < 0 else 0.0


@compiled(fastmath=True)
def _align(
    ecg: np.ndarray, beats: np.ndarray, shape: np.ndarray, reach: int
) -> tuple[np.ndarray, np.ndarray]:
    half = shape.size // 2
    position, likeness = np.empty(beats.size), np.empty(beats.size)
    response = np.empty(2 * reach + 3)
    piece = np.empty(response.size + 2 * half)
    for n, beat in enumerate(beats):
        for j in range(piece.size):
            piece[j] = ecg[min(max(beat - reach - 1 - half + j, 0), ecg.size - 1)]
        response[:] = 0.0
        for j in range(shape.size):
            shifted, weight = piece[j:], shape[j]
            for lag in range(response.size):
                response[lag] += weight * shifted[lag]
        best = 1 + np.argmax(response[1:-1])
        offset = vertex(response[best - 1], response[best], response[best + 1])
        position[n] = beat - reach - 1 + best + offset
        top = response[best] + 0.25 * (response[best + 1] - response[best - 1]) * offset
        length = piece[best : best + shape.size].std() * np.sqrt(shape.size)
        likeness[n] = top / length if length > 0 else 0.0
    return position, likeness
