"""Raw ECG, pulse, breathing and EEG of a person whose network has known links."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from physnoise.simulate import waveforms

RATE = 200  # Hz
NODES = ("RR", "RESP", "PAT", "delta", "theta", "alpha", "beta", "gamma")
# Each acts after 2 s, with the strength that leaves about 0.1 nats in the extracted series.
LINKS = {("RESP", "RR"): 0.45, ("RR", "PAT"): 0.47, ("beta", "RR"): 0.47, ("delta", "theta"): 0.42}
COUPLED_BAND = "alpha"
OCTAVES = 7
_CARRIERS = {"delta": 2.0, "theta": 6.0, "alpha": 10.0, "beta": 19.0, "gamma": 40.0}
_MEMORY = 0.3


@dataclass(frozen=True)
class Signals:
    names: list[str]
    units: list[str]
    samples: np.ndarray  # (samples, channels)


def subject_gains(
    rng: np.random.Generator, spread: float, coupling: float, by_octave: bool
) -> dict[str, np.ndarray]:
    """How strongly each node fluctuates in each octave. RR and the coupled band correlate."""
    draws = dict(
        zip(NODES, rng.normal(size=(len(NODES), OCTAVES if by_octave else 1)), strict=True)
    )
    draws[COUPLED_BAND] = coupling * draws["RR"] + np.sqrt(1 - coupling**2) * draws[COUPLED_BAND]
    return {node: np.resize(np.exp(spread * draw), OCTAVES) for node, draw in draws.items()}


def simulate_signals(
    seconds: float,
    sigma: float,
    gains: dict[str, np.ndarray],
    sites: list[str],
    rng: np.random.Generator,
) -> Signals:
    """`sigma` is the SD of the intervals, in seconds, at a gain of 1."""
    courses = _courses(int(seconds) + 4, gains, rng)
    beats = [0.3]
    while beats[-1] < seconds - 1.5:
        beats.append(beats[-1] + max(0.3, 0.6 + sigma * float(courses["RR"](beats[-1] + 0.6))))
    times, clock = np.array(beats), np.arange(round(seconds * RATE)) / RATE
    arrivals = times + 0.22 + 0.006 * courses["PAT"](times)
    channels = [
        waveforms.ecg(times, RATE, seconds, rng),
        waveforms.pulse(arrivals, RATE, seconds) + rng.normal(0, 0.003, clock.size),
        courses["RESP"](clock),
    ]
    amplitudes = {band: 10 * np.exp(0.08 * courses[band](clock)) for band in _CARRIERS}
    for _ in sites:
        waves = [
            amplitudes[band] * np.sin(2 * np.pi * (frequency * clock + rng.random()))
            for band, frequency in _CARRIERS.items()
        ]
        channels.append(np.sum(waves, axis=0) + rng.normal(0, 0.5, clock.size))
    names = ["ECG", "Pleth", "Resp", *(f"EEG {site}" for site in sites)]
    return Signals(names, ["mV", "NU", "NU", *["uV"] * len(sites)], np.column_stack(channels))


def _courses(
    size: int, gains: dict[str, np.ndarray], rng: np.random.Generator
) -> dict[str, CubicSpline]:
    """A VAR process at 1 Hz, shaped by the gains and made continuous."""
    links = np.zeros((len(NODES), len(NODES)))
    for (source, target), strength in LINKS.items():
        links[NODES.index(target), NODES.index(source)] = strength
    y = rng.normal(size=(size, len(NODES)))
    for n in range(2, size):
        y[n] += _MEMORY * y[n - 1] + links @ y[n - 2]
    octave = np.clip(-np.log2(np.maximum(np.fft.rfftfreq(size), 1e-9)) - 1, 0, OCTAVES - 1).astype(
        int
    )
    spectra = np.fft.rfft(y / y.std(axis=0), axis=0).T
    return {
        node: CubicSpline(np.arange(size), np.fft.irfft(spectrum * gains[node][octave], size))
        for node, spectrum in zip(NODES, spectra, strict=True)
    }
