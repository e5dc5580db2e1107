import edfio
import numpy as np
import pytest
from helpers import write_edf

from physnoise.errors import InputError
from physnoise.io.channels import normalise
from physnoise.io.readers import read_recording
from physnoise.io.source import Source

WAVE = np.sin(np.arange(2000) / 7)


@pytest.fixture
def mixed(tmp_path):
    signals = {"EEG T3": (WAVE[:1000], 100, "uV"), "ECG": (WAVE, 200, "mV")}
    return write_edf(tmp_path / "r.edf", signals | {"Resp": (WAVE[:100], 10, "l")})


def test_each_channel_keeps_its_rate_and_values(mixed):
    channels = read_recording(Source(str(mixed))).channels
    described = [(c.name, c.kind, c.fs) for c in channels]
    assert described == [("T7", "eeg", 100), ("ECG", "ecg", 200), ("Resp", "breath", 10)]
    for channel, scale in zip(channels, [1e-6, 1e-3, 1], strict=True):
        np.testing.assert_allclose(channel.samples / scale, WAVE[: int(10 * channel.fs)], atol=1e-4)


def test_a_negative_stop_counts_from_the_end(mixed):
    ecg = read_recording(Source(str(mixed), start=1, stop=-2)).channels[1]
    assert (ecg.start, ecg.stop) == (1, 8)
    np.testing.assert_allclose(ecg.samples * 1e3, WAVE[200:1600], atol=1e-4)


@pytest.mark.parametrize("size", [100, 600, 4000, -1])
def test_truncation_is_noticed(mixed, size):
    mixed.write_bytes(mixed.read_bytes()[:size])
    with pytest.raises(InputError, match=r"r\.edf.*truncated"):
        read_recording(Source(str(mixed)))


def test_a_pause_in_a_discontinuous_file_is_a_gap(tmp_path):
    edf = edfio.Edf([edfio.EdfSignal(WAVE[:300], 100, label="ECG")], annotations=[])
    path = tmp_path / "r.edf"
    path.write_bytes(edf.to_bytes().replace(b"EDF+C", b"EDF+D").replace(b"+2\x14", b"+7\x14"))
    [ecg] = read_recording(Source(str(path))).channels
    assert np.isnan(ecg.samples[200:700]).all()
    np.testing.assert_allclose(ecg.samples[700:], WAVE[200:300], atol=1e-4)


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        (["EEG Fp1-CPz", "EEG T3-CPz", "eeg t6-CPz"], ["Fp1", "T7", "P8"]),
        (["EEG FP1-REF", "EEG CZ-LE", "Fc5.", "EEG (C4-A1)"], ["Fp1", "Cz", "FC5", "C4"]),
        (["Fp1-F7", "F7-T3", "T3-T5"], ["Fp1-F7", "F7-T7", "T7-P7"]),
        (["C3-A1", "C3-A2"], ["C3-A1", "C3-A2"]),
        (["EEG Fpz-Cz"], ["Fpz-Cz"]),
    ],
)
def test_eeg_labels_are_normalised(labels, names):
    assert normalise(labels) == [(name, "eeg") for name in names]


def test_other_labels_get_their_kind():
    labels = ["EEG A2-A1", "ECG ECG", "MLII", "Pleth", "BP", "Resp (sum)", "Resp rate", "EOG"]
    kinds = ["other", "ecg", "ecg", "pulse", "pulse", "breath", "other", "other"]
    assert [kind for _, kind in normalise(labels)] == kinds
