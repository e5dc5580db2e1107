"""Find QRS complexes, or the rises of a pulse, to the nearest few samples."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter, percentile_filter
from scipy.signal import find_peaks

from physnoise.measures.compiled import compiled
from physnoise.signals.filters import band_pass

REFRACTORY = 0.2  # seconds
_APART = 0.17  # less than that, as the peak of energy wanders within a complex
_BLOCK = 1.5  # seconds: nearly every block holds a beat
_LEVEL_BLOCKS = 9


@dataclass(frozen=True)
class Candidates:
    """Peaks of QRS energy, with the typical heights of beats and of the background around each."""

    index: np.ndarray
    height: np.ndarray
    beat_level: np.ndarray
    background: np.ndarray

    @property
    def strength(self) -> np.ndarray:
        """0 at the background, 1 for a typical beat."""
        span = np.maximum(self.beat_level - self.background, 0.3 * self.beat_level)
        return (self.height - self.background) / span


def candidates(ecg: np.ndarray, fs: float, live: np.ndarray) -> Candidates:
    """The front end of Pan and Tompkins (1985): band-pass, derivative, square, integrate."""
    return peaks(_slope_energy(band_pass(ecg, fs, 5, 22), round(0.05 * fs)), fs, live)


def peaks(energy: np.ndarray, fs: float, live: np.ndarray, least_level: float = 0.15) -> Candidates:
    """Levels are running medians over both past and future, so an artefact cannot raise a threshold
    for long, and there is no learning phase.
    """
    index = find_peaks(energy if live.all() else energy * live, distance=round(_APART * fs))[0]
    size = round(_BLOCK * fs)
    whole = energy.size // size * size
    lively = np.flatnonzero(live[:whole].reshape(-1, size).mean(axis=1) > 0.5)
    if not lively.size:
        return Candidates(index[:0], *np.empty((3, 0)))
    blocks = energy[:whole].reshape(-1, size)
    tops = blocks.max(axis=1)[lively]
    floors = np.quantile(blocks[:, :: max(1, size // 40)], 0.3, axis=1)[lively]
    # In a long pause the local level would sink to the noise.
    lowest = max(least_level * float(np.median(tops)), np.finfo(float).tiny)

    def around(values: np.ndarray) -> np.ndarray:
        smoothed = median_filter(values, min(_LEVEL_BLOCKS, values.size), mode="mirror")
        return np.interp(index, (lively + 0.5) * size, smoothed)

    return Candidates(index, energy[index], np.maximum(around(tops), lowest), around(floors))


@compiled(nogil=True)
def _slope_energy(x: np.ndarray, half: int) -> np.ndarray:
    """The RMS of the slope within `half` samples, mirrored at the ends. It overwrites `x`."""
    size, width = x.size, 2 * half + 1
    squares = np.zeros(size + width)
    inner = squares[half + 2 :]
    for n in range(size - 2):
        inner[n] = (0.5 * (x[n + 2] - x[n])) ** 2
    squares[half + 1], squares[half + size] = (x[1] - x[0]) ** 2, (x[-1] - x[-2]) ** 2
    for n in range(half):
        squares[half - n], squares[half + size + 1 + n] = (
            squares[half + 1 + n],
            squares[half + size - n],
        )
    total, ahead = squares[:width].sum(), squares[width:]
    for n in range(size):
        total += ahead[n] - squares[n]
        x[n] = np.sqrt(abs(total) * (1 / width))
    return x


def pan_tompkins(
    found: Candidates, likeness: np.ndarray, fs: float, echo: tuple[float, float] = (0.36, 0.55)
) -> np.ndarray:
    """Which candidates are beats: threshold, T-wave rule, search-back, and removal of intruders.

    `likeness` is each candidate's correlation with the usual QRS. It rescues small beats beside
    large ectopic ones, and tells an artefact from an interpolated beat. `echo` is the time within
    which, and the share of its height under which, a peak is another's T or P wave.
    """
    times, strength = found.index / fs, found.strength
    # A P wave can have the shape of a QRS complex, but not its size.
    full_size = found.height > 0.6 * np.median(found.height[strength > 0.5])
    alike = (likeness > 0.9) & full_size
    familiar = alike & (found.height > 4 * found.background)
    accepted = (strength > 0.33) | familiar
    # In a racing heart, the complexes themselves raise the background.
    racing = alike & _racing(times, accepted)
    accepted = _without_echoes(times, found.height, familiar | racing, racing, accepted, *echo)
    for _ in range(2):
        beats = np.flatnonzero(accepted)
        if beats.size < 3:
            break
        steps = np.diff(times[beats])
        usual = np.interp(times, times[beats[1:]], median_filter(steps, 11, mode="mirror"))
        _drop_intruders(times, strength, likeness, usual, accepted)
        _search_back(times, strength, likeness, usual, accepted)
    return accepted


def _racing(times: np.ndarray, accepted: np.ndarray) -> np.ndarray:
    steps = np.diff(times[accepted])
    if not steps.size:
        return np.zeros(times.size, bool)
    longer = percentile_filter(steps, 75, min(9, steps.size), mode="mirror")
    return np.interp(times, times[accepted][1:], longer) < 0.33


@compiled()
def _without_echoes(
    times: np.ndarray,
    height: np.ndarray,
    familiar: np.ndarray,
    racing: np.ndarray,
    accepted: np.ndarray,
    within: float,
    share: float,
) -> np.ndarray:
    """Of two peaks close together, a much smaller one is the other's T or P wave."""
    last = -1
    for k in np.flatnonzero(accepted):
        if last >= 0 and times[k] - times[last] < within:
            # Hardly any heart beats twice within 0.25 s, unless both look like its usual beats.
            hurried = times[k] - times[last] < 0.25 and not (familiar[k] and familiar[last])
            hurried |= times[k] - times[last] < REFRACTORY and not (racing[k] and racing[last])
            if height[k] < (1.0 if hurried else share) * height[last]:
                accepted[k] = False
                continue
            if hurried or (height[last] < share * height[k] and not familiar[last]):
                accepted[last] = False
        last = int(k)
    return accepted


@compiled()
def _drop_intruders(
    times: np.ndarray,
    strength: np.ndarray,
    likeness: np.ndarray,
    usual: np.ndarray,
    accepted: np.ndarray,
) -> None:
    """Drop a weak or odd peak between two beats that are one usual interval apart."""
    beats = np.flatnonzero(accepted)
    before = beats[0]
    for n in range(1, beats.size - 1):
        k, after = beats[n], beats[n + 1]
        weak = strength[k] < 0.6 * min(strength[before], strength[after])
        odd = likeness[k] < min(0.8, likeness[before], likeness[after])
        too_close = min(times[k] - times[before], times[after] - times[k]) < 0.33
        if times[after] - times[before] < 1.25 * usual[k] and (weak or (odd and too_close)):
            accepted[k] = False
        else:
            before = k


@compiled()
def _search_back(
    times: np.ndarray,
    strength: np.ndarray,
    likeness: np.ndarray,
    usual: np.ndarray,
    accepted: np.ndarray,
) -> None:
    """In an overlong interval, accept the best peak that clears a lower threshold."""
    beats = np.flatnonzero(accepted)
    for n in range(beats.size - 1):
        before, after = beats[n], beats[n + 1]
        if times[after] - times[before] < 1.5 * usual[after]:
            continue
        best, best_score = -1, 0.2
        for k in range(before + 1, after):
            score = strength[k] * (2.0 if likeness[k] > 0.9 else 1.0)
            room = min(0.36, 0.6 * usual[k])
            if score > best_score and min(times[k] - times[before], times[after] - times[k]) > room:
                best, best_score = k, score
        if best >= 0:
            accepted[best] = True
