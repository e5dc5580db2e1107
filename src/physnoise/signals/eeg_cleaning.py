"""Clean EEG after HAPPE (Gabard-Durnam et al. 2018, doi:10.3389/fnins.2018.00097), with mne."""

from dataclasses import dataclass
from typing import Any

import mne
import numpy as np
import pywt

from physnoise.recording import Channel
from physnoise.signals.montage import standard_montage
from physnoise.signals.validity import bridged, live_samples

_FEWEST_CHANNELS = 4  # for ICA, interpolation and an average reference
_MOST_SAMPLES = 2**26  # in all channels
_ICA_SAMPLES = 8000
_RANK_TOLERANCE = 1e-6  # of the largest variance; rounding to 16 bits lies below it
_ARTEFACT_CORRELATION = 0.7
_BLINK_KURTOSIS = 6.0


@dataclass(frozen=True)
class CleanEEG:
    names: list[str]
    samples: np.ndarray  # (channels, samples); NaN where the recording was flat or missing
    fs: float
    start: float
    notes: list[str]


def clean_eeg(
    channels: list[Channel], settings: dict[str, Any], ecg: Channel | None = None, seed: int = 0
) -> CleanEEG:
    """The steps are the keys of the config's `cleaning`. One that lacks channels is skipped."""
    fs = max(channel.fs for channel in channels)
    notes = [f"{c.name} is sampled more slowly, and left out" for c in channels if c.fs != fs]
    channels = [channel for channel in channels if channel.fs == fs]
    size, start = min(channel.samples.size for channel in channels), channels[0].start
    if size * len(channels) > _MOST_SAMPLES:
        raise ValueError(f"over the limit of {_MOST_SAMPLES:,} EEG samples; lower `seconds`")
    names = np.array([channel.name for channel in channels])
    data = np.array([np.asarray(channel.samples[:size], float) for channel in channels])
    live = np.array([live_samples(row, fs) for row in data])
    good = live.mean(axis=1) > 0.5
    if not good.any():
        raise ValueError("every EEG channel is flat or missing")
    data[~good] = 0.0
    for k in np.flatnonzero(good):
        data[k] = bridged(data[k], live[k])
        data[k] -= data[k].mean()
    with mne.use_log_level("error"):
        if settings["bad_channels"]:
            good[good] = _usual_power(data[good], fs)
        data[good] = _filtered(data[good], fs, settings)
        several = good.sum() >= _FEWEST_CHANNELS
        if several and settings["wavelet_ica"]:
            data[good] = _wavelet_ica(data[good], seed)
        if several and settings["reject_components"]:
            heart = None if ecg is None else _on_clock(ecg, start + np.arange(size) / fs)
            data[good], removed = _without_artefacts(data[good], names[good], fs, heart, seed)
            if removed:
                notes.append(f"ICA components removed: {', '.join(removed)}")
        whole = several and settings["interpolate"] and _interpolate(data, names, good, fs)
    if not good.all():
        notes.append(
            f"bad channels {'interpolated' if whole else 'dropped'}: {', '.join(names[~good])}"
        )
    kept = good | whole
    if several and settings["average_reference"] and not any("-" in name for name in names):
        data -= data[kept].mean(axis=0)
    data[good[:, None] & ~live] = np.nan
    return CleanEEG(names[kept].tolist(), data[kept], fs, start, notes)


def _spectrum(
    data: np.ndarray, fs: float, low: float, high: float
) -> tuple[np.ndarray, np.ndarray]:
    size = min(round(fs), data.shape[1])
    power, frequency = mne.time_frequency.psd_array_welch(data, fs, low, high, n_fft=size)
    return np.log(power + 1e-300), frequency


def _usual_power(data: np.ndarray, fs: float) -> np.ndarray:
    level, usual = _spectrum(data, fs, 1, 125)[0].mean(axis=1), np.ones(len(data), bool)
    for _ in range(2):
        usual &= np.abs(level - level[usual].mean()) <= 3 * level[usual].std()
    return usual


def _filtered(data: np.ndarray, fs: float, settings: dict[str, Any]) -> np.ndarray:
    low, high = settings["high_pass"] or None, settings["low_pass"] or None
    high = high if high and high < fs / 2 else None
    if low or high:
        design = {"order": 4, "ftype": "butter", "output": "sos"}
        data = mne.filter.filter_data(data, fs, low, high, method="iir", iir_params=design)
    lines = [f for f in (settings["line"], 2 * settings["line"]) if 0 < f < fs / 2 - 1]
    if lines:
        data = mne.filter.notch_filter(data, fs, lines, "4s", method="spectrum_fit")
    return data


def _components(data: np.ndarray, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Extended Infomax within the rank of the data: the mixing matrix, and the sources."""
    variances, axes = np.linalg.eigh(np.cov(data))
    rank = variances > _RANK_TOLERANCE * variances[-1]
    whitening = (axes[:, rank] / np.sqrt(variances[rank])).T
    unmixing = np.eye(1)
    if rank.sum() > 1:
        thinned = (
            whitening @ data[:, :: -(-data.shape[1] // max(_ICA_SAMPLES, 30 * rank.sum() ** 2))]
        )
        unmixing = mne.preprocessing.infomax(
            thinned.T, random_state=seed, max_iter=200, w_change=1e-7
        )
    return np.linalg.pinv(unmixing @ whitening), unmixing @ whitening @ data


def _wavelet_ica(data: np.ndarray, seed: int) -> np.ndarray:
    """What survives a soft threshold in each component is large, and is taken for artefact."""
    mixing, sources = _components(data, seed)
    size = data.shape[1]
    for source in sources:
        finest = pywt.dwt(source, "haar")[1]
        limit = np.sqrt(2 * np.log(size)) * np.median(np.abs(finest)) / 0.6745
        levels = pywt.swt(np.pad(source, (0, -size % 32)), "coif5", 5, trim_approx=True)
        source[:] = pywt.iswt([pywt.threshold(v, limit, "soft") for v in levels], "coif5")[:size]
    return data - mixing @ sources


def _without_artefacts(
    data: np.ndarray, names: np.ndarray, fs: float, heart: np.ndarray | None, seed: int
) -> tuple[np.ndarray, list[str]]:
    mixing, sources = _components(data, seed)
    scores = (sources - sources.mean(axis=1, keepdims=True)) / sources.std(axis=1, keepdims=True)

    def follow(signal: np.ndarray) -> np.ndarray:
        centred = signal - signal.mean()
        return np.abs(scores @ centred) > _ARTEFACT_CORRELATION * centred.std() * signal.size

    power, frequency = _spectrum(sources, fs, 7, 45)
    kinds = {"muscle": np.polyfit(np.log(frequency), power.T, 1)[0] > 0}
    if heart is not None:
        kinds["heart"] = follow(heart)
    # The frontal poles stand in for an eye channel. Blinks are spiky, and frontal rhythms are not.
    if (poles := np.char.startswith(names, "Fp")).any():
        spiky = np.mean(scores**4, axis=1) > _BLINK_KURTOSIS
        kinds["eyes"] = follow(data[poles].mean(axis=0)) & spiky
    dropped = np.any(list(kinds.values()), axis=0)
    if dropped.all():
        return data, []
    removed = [f"{flags.sum()} {kind}" for kind, flags in kinds.items() if flags.any()]
    return data - mixing[:, dropped] @ sources[dropped], removed


def _on_clock(channel: Channel, times: np.ndarray) -> np.ndarray:
    own = channel.start + np.arange(channel.samples.size) / channel.fs
    return np.interp(times, own, np.nan_to_num(np.asarray(channel.samples)))


def _interpolate(data: np.ndarray, names: np.ndarray, good: np.ndarray, fs: float) -> bool:
    """Spherical splines, in place. False if a channel has no known position."""
    if good.all():
        return True
    montage = standard_montage()
    if not set(names) <= set(montage.ch_names):
        return False
    raw = mne.io.RawArray(data, mne.create_info(names.tolist(), fs, "eeg")).set_montage(montage)
    raw.info["bads"] = names[~good].tolist()
    data[:] = raw.interpolate_bads(origin=(0, 0, 0)).get_data()
    return True
