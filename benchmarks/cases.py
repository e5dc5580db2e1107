"""What speed.py times. Each case is built for a multiple of its size."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from pathlib import Path

import numpy as np

import physnoise
from physnoise.io.readers import Source, read_recording
from physnoise.measures.mic import mic_table
from physnoise.signals.bands import band_courses
from physnoise.signals.eeg import without_extremes

DATA = Path(os.environ.get("PHYSNOISE_DATA", "data"), "physionet")
if not DATA.is_dir():
    sys.exit(
        f"No {DATA}: run the papers first, or point PHYSNOISE_DATA at a folder with physionet/"
    )
Call = Callable[..., object]


@dataclass(frozen=True)
class Case:
    ours: Call
    peer_name: str
    peer: Callable[[], Call]  # imports the peer, and returns what to time
    threaded: bool = False
    warm_peer: bool = True
    peer_factor: int = 1  # a slow peer does only this fraction of the work, and is scaled up


@cache
def channels(subject: int) -> list[np.ndarray]:
    recording = read_recording(
        Source(str(DATA / f"eegmat/1.0.0/Subject{subject:02d}_1.edf"), stop=-2)
    )
    return [channel.samples for channel in recording.of_kind("eeg")]


def eeg(size: int) -> np.ndarray:
    """Trimmed as in the study, from C3 and then the channels after it."""
    samples = without_extremes(np.concatenate(channels(1)[8:])[: int(size / 0.97)], 98)
    return samples[:size]


@cache
def intervals() -> np.ndarray:
    files = sorted(DATA.glob("nsrdb/1.0.0/*.atr"))[:12]
    return np.concatenate([physnoise.read_beats(file).intervals for file in files])


def ecg(times: int) -> np.ndarray:
    return np.tile(
        read_recording(Source(str(DATA / "mitdb/1.0.0/105.hea"))).channels[0].samples, times
    )


def powers(size: int, rows: int) -> np.ndarray:
    """Band power at 4 Hz, a row for each channel and band."""
    bands = {str(low): (low, low + 4) for low in range(1, 20, 4)}
    centres = 1 + np.arange(720) / 4.1
    found = [band_courses(x, 500, centres, bands) for k in range(1, 4) for x in channels(k)]
    return np.resize(np.vstack(found)[:, :size], (rows, size))


def one_radius(x: np.ndarray, m: int) -> Callable[[], Call]:
    return lambda: partial(import_module("antropy").app_entropy, x, m)


def noise(x: np.ndarray, m: int, original: np.ndarray, threaded: bool = True) -> Case:
    return Case(
        partial(physnoise.estimate_noise, x, m), "antropy", one_radius(original, m), threaded
    )


def tracking(times: int, method: str = "published") -> Case:
    x = intervals()[: 100_000 * times]

    def peer() -> Call:
        app_entropy = import_module("antropy").app_entropy
        return lambda: [app_entropy(x[k : k + 150], 2) for k in range(0, x.size - 149, 10)]

    ours = partial(physnoise.track_noise, x, method=method, quantum=1 / 128)
    return Case(ours, "antropy, each window", peer, False, False, 10)


def calibrated(x: np.ndarray, quantum: float | None = None) -> Case:
    ours = partial(physnoise.estimate_noise, x, 2, "calibrated", quantum)
    return Case(ours, "antropy", one_radius(x, 2))


def detection(times: int) -> Case:
    x = ecg(times)
    return Case(
        partial(physnoise.detect_beats, x, 360),
        "sleepecg",
        lambda: partial(import_module("sleepecg").detect_heartbeats, x, 360),
    )


def zero_one(times: int) -> Case:
    x, frequencies = intervals()[: 100_000 * times], np.linspace(0.6, 2.5, 100)

    def direct() -> None:
        z, width = np.cumsum(x * np.exp(1j * np.arange(1, x.size + 1))), x.size - x.size // 10
        for n in range(1, x.size // 10 + 1):
            step = z[n : n + width] - z[:width]
            np.vdot(step, step)

    ours = partial(physnoise.zero_one_test, x, 0.03, c=frequencies)
    return Case(ours, "direct sum", lambda: direct, warm_peer=False, peer_factor=frequencies.size)


def skeleton(times: int) -> Case:
    x = intervals()[: 10_000 * times]
    return Case(
        partial(physnoise.skeleton_exponent, x),
        "our K",
        lambda: partial(physnoise.zero_one_test, x),
    )


def mic(times: int) -> Case:
    rows = powers(216, 60 + times)
    xs, ys = rows[60:], rows[:60]
    return Case(
        partial(mic_table, xs, ys),
        "minepy",
        lambda: partial(import_module("minepy").cstats, xs, ys),
    )


def point_process(times: int) -> Case:
    beats = physnoise.correct_beats(physnoise.read_beats(DATA / "mitdb/1.0.0/100.atr").times).times[
        :2000
    ]
    beats = np.cumsum(np.tile(np.diff(beats), times))

    def peer() -> Call:
        package = import_module("pointprocess")
        kind = package.Distributions.InverseGaussian
        return partial(
            package.compute_full_regression, beats, 60.0, 0.005, 9, True, True, 0.02, kind, 1000
        )

    ours = partial(physnoise.fit_point_process, beats, step=0.005, features="moments")
    return Case(ours, "pointprocess", peer, warm_peer=False)


def leaders(times: int) -> Case:
    x = powers(720, 450 * times)

    def peer() -> Call:
        package = import_module("pymultifracs")
        return lambda: package.mfa(
            package.wavelet_analysis(x.T, wt_name="db3").integrate(1).get_leaders(1),
            [(2, 5)],
            n_cumul=2,
            estimates="c",
        )

    return Case(partial(physnoise.leader_features, x), "pymultifracs", peer)


def blurred(size: int) -> np.ndarray:
    return intervals()[:size] + np.random.default_rng(0).uniform(-0.004, 0.004, size)


CASES: dict[str, Callable[[int], Case]] = {
    "Noise, EEG, 30,000 samples, m = 5": lambda k: noise(eeg(30_000 * k), 5, eeg(30_000)),
    "The same, shuffled": lambda k: noise(
        np.random.default_rng(0).permutation(eeg(30_000 * k)), 5, eeg(30_000)
    ),
    "Noise, 10,000 beats at 128 Hz": lambda k: noise(
        intervals()[: 10_000 * k], 2, intervals()[:10_000], False
    ),
    "Tracking, 100,000 beats": tracking,
    "Calibrated noise, 10,000 beats at 128 Hz": lambda k: calibrated(
        intervals()[: 10_000 * k], 1 / 128
    ),
    "Calibrated noise, 10,000 beats off the grid": lambda k: calibrated(blurred(10_000 * k)),
    "Calibrated tracking, 100,000 beats": lambda k: tracking(k, "calibrated"),
    "R peaks, 30 minutes": detection,
    "K, 100,000 beats, 100 frequencies": zero_one,
    "Skeleton, 10,000 beats": skeleton,
    "MIC, 60 pairs of 216": mic,
    "Point process, 2000 beats, 5 ms steps": point_process,
    "Leaders, 450 series of 720": leaders,
}
