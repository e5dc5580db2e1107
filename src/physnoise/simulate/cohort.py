"""The simulated cohort: recordings with known noise, written in the formats that labs use."""

from pathlib import Path
from typing import Any

import edfio
import numpy as np
import wfdb

from physnoise.seeds import generator
from physnoise.simulate import network, waveforms
from physnoise.simulate.systems import autoregressive
from physnoise.simulate.truth import changes_at

_BEAT_CLOCK = 1000  # Hz
_ECG_RATE = 250
_EEG_RATE = 128
_ALPHA = (2 * 0.85 * np.cos(2 * np.pi * 10 / _EEG_RATE), -(0.85**2))  # a damped 10 Hz rhythm
_WARM_UP = 200
_NETWORK_SITES = ["F3", "F4", "Cz", "O1", "O2"]
# Labelled as a clinical device would, and with more noise towards the back of the head.
_SCALP = {
    1.0: ("Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8"),
    0.8: ("T3", "C3", "Cz", "C4", "T4"),
    1.3: ("T5", "P3", "Pz", "P4", "T6", "O1", "O2"),
}


def write_recording(
    path: Path, row: dict[str, str], settings: dict[str, Any], seed: int
) -> dict[str, float]:
    """Write one recording of the sheet. Returns each channel's true sigma, in s or µV."""
    subject = generator(seed, "subject", row["subject"])
    if settings["model"] == "network":
        return _write_network(path, row, settings, subject, generator(seed, row["recording"]))
    sigma = settings["sigma"] * np.exp(settings["spread"] * subject.normal())
    sigma *= settings["groups"].get(row["group"], 1.0)
    change = settings["conditions"].get(row["condition"], 1.0)
    rng = generator(seed, "recording", row["recording"])
    if settings["model"] == "eeg":
        return _write_eeg(path, sigma, change, settings["seconds"], rng)
    seconds, after_event = settings["seconds"], 1.0
    if "events" in row:
        path.with_name(Path(row["events"]).name).write_text(
            f"time_s,label\n{seconds / 2},Stand up\n"
        )
        after_event = settings["event"]
    return _write_heart(path, sigma * change, after_event, seconds, rng)


def eeg_noise_at(rate: float) -> float:
    """The simulated EEG's noise once it is resampled to `rate`, over that which was put in.

    By Kolmogorov's formula, an innovation's variance is the geometric mean of the spectrum.
    """
    delay = np.exp(-1j * np.pi * np.linspace(0, rate / _EEG_RATE, 1000))
    gain = 1 / np.abs(1 - _ALPHA[0] * delay - _ALPHA[1] * delay**2)
    return float(np.exp(np.log(gain).mean()) * np.sqrt(rate / _EEG_RATE))


def _write_heart(
    path: Path, sigma: float, after_event: float, seconds: float, rng: np.random.Generator
) -> dict[str, float]:
    noise, mean = rng.normal(0, sigma, _WARM_UP + int(2 * seconds)), rng.uniform(0.8, 0.95)
    noise[_WARM_UP + int(seconds / 2 / mean) :] *= after_event
    times = np.cumsum(mean + autoregressive(noise)[_WARM_UP:])
    if path.suffix == ".hea":
        _write_waveforms(path, times[times < seconds - 1], seconds, rng)
        return {"RR": sigma}
    samples = np.round(times[times < seconds] * _BEAT_CLOCK).astype(int)
    folder, symbols = str(path.parent), ["N"] * samples.size
    wfdb.wrann(path.stem, path.suffix[1:], samples, symbols, fs=_BEAT_CLOCK, write_dir=folder)
    header = f"{path.stem} 0 {_BEAT_CLOCK} {int(seconds * _BEAT_CLOCK)}\n# simulated\n"
    path.with_suffix(".hea").write_text(header)
    return {"RR": sigma}


def _write_waveforms(
    path: Path, beats: np.ndarray, seconds: float, rng: np.random.Generator
) -> None:
    """ECG, pulse and breathing, with one premature beat for the correction to find."""
    early = 2 * beats.size // 3
    beats[early] -= 0.35 * (beats[early] - beats[early - 1])
    ecg = waveforms.ecg(beats, _ECG_RATE, seconds, rng)
    pulse = waveforms.pulse(beats + rng.normal(0.22, 0.004, beats.size), _ECG_RATE, seconds)
    breath = np.sin(2 * np.pi * 0.25 * np.arange(ecg.size) / _ECG_RATE)
    samples = np.column_stack([ecg, pulse + rng.normal(0, 0.003, ecg.size), breath])
    _write_wfdb(
        path, _ECG_RATE, network.Signals(["ECG", "Pleth", "Resp"], ["mV", "NU", "NU"], samples)
    )


def _write_network(
    path: Path,
    row: dict[str, str],
    settings: dict[str, Any],
    subject: np.random.Generator,
    rng: np.random.Generator,
) -> dict[str, float]:
    gains = network.subject_gains(
        subject, settings["spread"], settings["coupling"], settings["by_octave"]
    )
    sigma = settings["sigma"] * settings["groups"].get(row["group"], 1.0)
    sigma *= settings["conditions"].get(row["condition"], 1.0)
    sites = _NETWORK_SITES[: settings["sites"]]
    signals = network.simulate_signals(settings["seconds"], sigma, gains, sites, rng)
    _write_wfdb(path, network.RATE, signals)
    return {}


def _write_wfdb(path: Path, rate: float, signals: network.Signals) -> None:
    wfdb.wrsamp(
        path.stem,
        rate,
        units=signals.units,
        sig_name=signals.names,
        p_signal=signals.samples,
        fmt=["16"] * len(signals.names),
        comments=["simulated"],
        write_dir=str(path.parent),
    )


def _write_eeg(
    path: Path, sigma: float, frontal_change: float, seconds: float, rng: np.random.Generator
) -> dict[str, float]:
    """A damped 10 Hz rhythm in each channel. The condition acts on the frontal ones only."""
    signals, truth = [], {}
    for gain, sites in _SCALP.items():
        for site in sites:
            truth[site] = sigma * gain * (frontal_change if changes_at("eeg", site) else 1.0)
            noise = rng.normal(0, truth[site], _WARM_UP + int(seconds) * _EEG_RATE)
            samples = autoregressive(noise, _ALPHA)[_WARM_UP:]
            signals.append(
                edfio.EdfSignal(samples, _EEG_RATE, label=f"EEG {site}", physical_dimension="uV")
            )
    edfio.Edf(signals, recording=edfio.Recording(equipment_code="simulated")).write(path)
    return truth
