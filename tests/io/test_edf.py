import datetime

import edfio
import mne
import numpy as np
import pytest
from helpers import write_edf

from physnoise.errors import InputError
from physnoise.io.channels import normalise
from physnoise.io.readers import read_recording
from physnoise.io.source import Source
from physnoise.recording import Event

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


@pytest.mark.parametrize(
    ("unit", "volts"),
    [
        (b"uv", 1e-6),
        (b"UV", 1e-6),
        (b"nV", 1e-9),
        (b"\xb5V", 1e-6),
        ("μV".encode(), 1e-6),
        (b"V", 1),
    ],
)
def test_every_spelling_of_a_voltage_is_scaled(tmp_path, unit, volts):
    path = write_edf(tmp_path / "r.rec", {"Cz": (WAVE, 100, "@@@")})
    path.write_bytes(path.read_bytes().replace(b"@@@", unit.ljust(3)))
    [eeg] = read_recording(path).channels
    assert eeg.unit == "V"
    np.testing.assert_allclose(eeg.samples / volts, WAVE, atol=1e-4)


def test_an_unknown_unit_is_reported_and_the_sheet_settles_it(tmp_path):
    path = write_edf(tmp_path / "r.edf", {"Cz": (WAVE, 100, ".V")})
    assert "unit of 1 EEG channel is unknown" in read_recording(path).notes[-1]
    settled = read_recording(path, eeg_unit="uV")
    assert settled.notes == ["EDF"] and settled.channels[0].samples.max() == pytest.approx(1e-6)


def test_a_pulse_rate_is_no_pulse_wave(tmp_path):
    signals = {"PULSE": (WAVE, 100, "BPM"), "Pulse": (WAVE[:20], 1, ""), "Pleth": (WAVE, 100, "")}
    assert [c.name for c in read_recording(write_edf(tmp_path / "r.edf", signals)).channels] == [
        "Pleth"
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "latin1"])
def test_annotations_count_from_the_first_sample(tmp_path, encoding):
    notes = [edfio.EdfAnnotation(2.5, 4, "Auf@@"), edfio.EdfAnnotation(0, None, "start")]
    late = datetime.time(9, 0, 0, 250_000)
    edf = edfio.Edf([edfio.EdfSignal(WAVE, 100, label="ECG")], annotations=notes, starttime=late)
    (tmp_path / "r.edf").write_bytes(edf.to_bytes().replace(b"@@", "ü".encode(encoding).ljust(2)))
    assert read_recording(tmp_path / "r.edf").events == [Event(0, "start"), Event(2.5, "Aufü", 4)]


def test_biosemi_banks_and_triggers(tmp_path):
    status = np.full(2000, -0x680000)
    status[300:310] += 7
    status[900:] += 0x10000  # the amplifier's state changes, which is no trigger
    status[1500:1600] += 256
    whole = {"physical_range": (-(2**23), 2**23 - 1)}
    signals = [
        edfio.BdfSignal(WAVE * k, 100, label=f"{bank}{k}", physical_dimension="uV")
        for bank in "ABC"
        for k in range(1, 33)
    ]
    signals += [
        edfio.BdfSignal(WAVE, 100, label="EXG1"),
        edfio.BdfSignal(status, 100, label="Status", **whole),
    ]
    edfio.Bdf(signals).write(tmp_path / "r.bdf")
    recording = read_recording(tmp_path / "r.bdf")
    assert recording.events == [Event(3, "7"), Event(15, "256")]
    assert len(recording.of_kind("eeg")) == 96 and recording.channels[66].name == "cap C3"
    peer = mne.io.read_raw_bdf(tmp_path / "r.bdf", verbose="error").get_data()[:96]
    np.testing.assert_allclose([c.samples for c in recording.channels], peer, atol=1e-12)
