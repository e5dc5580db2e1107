import edfio
import mne
import numpy as np
import pytest
import wfdb
from helpers import write_edf

from physnoise import read_beats
from physnoise.errors import InputError
from physnoise.io.readers import read_recording
from physnoise.io.source import Source
from physnoise.simulate import waveforms

FS = 200
BEATS = np.arange(0.5, 19.5, 0.83)
ECG = waveforms.ecg(BEATS, FS, 20, np.random.default_rng(0))
EEG = np.random.default_rng(1).normal(0, 20, ECG.size)


def channels(path, **options):
    return {c.name: c for c in read_recording(Source(str(path), **options)).channels}


@pytest.mark.parametrize("name", ["r_raw.fif", "r.vhdr", "r.set", "r.bdf", "R.EDF"])
def test_eeg_system_formats(tmp_path, name):
    path = tmp_path / name
    info = mne.create_info(["t3", "EKG", "VEOG"], FS, ["eeg", "ecg", "eog"])
    raw = mne.io.RawArray([EEG * 1e-6, ECG * 1e-3, EEG * 1e-6], info, verbose="error")
    signals = {"t3": (EEG, FS, "uV"), "EKG": (ECG, FS, "mV")}
    if name.endswith("fif"):
        raw.save(path, verbose="error")
    elif name.endswith("EDF"):
        write_edf(path, signals)
    elif name.endswith("bdf"):
        parts = [
            edfio.BdfSignal(x, FS, label=k, physical_dimension=u)
            for k, (x, _, u) in signals.items()
        ]
        edfio.Bdf(parts).write(path)
    else:
        raw.export(path, verbose="error")
    found = channels(path)
    assert [channel.kind for channel in found.values()] == ["eeg", "ecg"]
    np.testing.assert_allclose(found["T7"].samples * 1e6, EEG, atol=0.01)
    np.testing.assert_allclose(read_beats(path).times, BEATS, atol=0.002)


def write_wfdb(folder, name, signals):
    data = np.column_stack(list(signals.values()))
    count = len(signals)
    wfdb.wrsamp(
        name, FS, ["mV"] * count, list(signals), data, fmt=["16"] * count, write_dir=str(folder)
    )


def test_wfdb_channels_keep_their_rates(tmp_path):
    frames = np.column_stack([np.round(ECG * 1000).reshape(-1, 4), np.arange(1000)])
    frames.astype("<i2").tofile(tmp_path / "r.dat")
    (tmp_path / "r.hea").write_text(
        "r 2 50 1000\nr.dat 16x4 1000/mV 16 0 0 0 0 II\nr.dat 16 1/l 16 0 0 0 0 Resp\n"
    )
    found = channels(tmp_path / "r.hea")
    assert (found["II"].fs, found["Resp"].fs) == (200, 50)
    np.testing.assert_allclose(found["II"].samples * 1e3, ECG, atol=1e-3)


@pytest.fixture
def segmented(tmp_path):
    write_wfdb(tmp_path, "r_1", {"II": ECG[:1500], "Resp": EEG[:1500]})
    write_wfdb(tmp_path, "r_2", {"Pleth": EEG[2500:], "II": ECG[2500:]})
    layout = "".join(f"~ 0 200/mV 16 0 0 0 0 {name}\n" for name in ("Resp", "II", "Pleth"))
    (tmp_path / "r_layout.hea").write_text(f"r_layout 3 {FS} 0\n{layout}")
    (tmp_path / "r.hea").write_text(f"r/4 3 {FS} 4000\nr_layout 0\nr_1 1500\n~ 1000\nr_2 1500\n")
    return tmp_path / "r.hea"


def test_wfdb_segments_are_joined_by_name_with_gaps(segmented):
    expected = ECG.copy()
    expected[1500:2500] = np.nan
    np.testing.assert_allclose(channels(segmented)["II"].samples * 1e3, expected, atol=1e-3)
    np.testing.assert_allclose(read_beats(segmented).intervals, 0.83, atol=0.002)


@pytest.mark.parametrize("name", ["r_2.hea", "r_2.dat"])
def test_a_missing_part_is_named(segmented, name):
    segmented.with_name(name).unlink()
    with pytest.raises(InputError, match=f"{name}: .*missing"):
        channels(segmented)


def test_a_truncated_signal_file_is_named(segmented):
    segmented.with_name("r_1.dat").write_bytes(bytes(100))
    with pytest.raises(InputError, match=r"r_1\.dat: truncated at byte 100"):
        channels(segmented)


def test_channels_can_be_chosen_and_a_wrong_choice_lists_them(tmp_path):
    signals = {"EEG T3-REF": (EEG, FS, "uV"), "EEG Cz-REF": (EEG, FS, "uV"), "X1": (ECG, FS, "mV")}
    path = write_edf(tmp_path / "r.edf", signals)
    found = channels(path, eeg="t7", ecg="x1")
    assert {name: c.kind for name, c in found.items()} == {"T7": "eeg", "X1": "ecg"}
    with pytest.raises(InputError, match="'Pz', but the channels are EEG T3-REF, EEG Cz-REF, X1"):
        channels(path, eeg="Pz")


def write_csv(tmp_path, head, *columns):
    np.savetxt(tmp_path / "r.csv", np.column_stack(columns), "%.4f", ",", header=head, comments="")
    return tmp_path / "r.csv"


def test_csv_without_a_clock_needs_its_rate(tmp_path):
    path = write_csv(tmp_path, "ECG (mV),RSP", ECG, EEG)
    with pytest.raises(InputError, match=r"no sampling rate.*'fs'"):
        channels(path)
    np.testing.assert_allclose(read_beats(path, fs=FS).times, BEATS, atol=0.002)


def test_an_unnamed_column_can_be_declared_an_ecg(tmp_path):
    beats = read_beats(write_csv(tmp_path, "", ECG), kind="ecg", fs=FS)
    np.testing.assert_allclose(beats.times, BEATS, atol=0.002)


@pytest.mark.parametrize(("name", "scale"), [("time", 1), ("Time [ms]", 1000)])
def test_csv_clock_gives_the_rate_and_the_lost_rows(tmp_path, name, scale):
    kept = np.delete(np.arange(ECG.size), range(1000, 1300))
    path = write_csv(tmp_path, f"{name},ecg", scale * kept / FS, ECG[kept])
    ecg = channels(path)["ecg"]
    assert ecg.fs == FS and np.isnan(ecg.samples[1000:1300]).all()
    np.testing.assert_allclose(ecg.samples[kept], ECG[kept], atol=1e-4)
    with pytest.raises(InputError, match=r"gives 200 Hz.*says 250"):
        channels(path, fs=250)


@pytest.mark.parametrize("name", ["r_raw.fif", "r.vhdr", "r.set"])
def test_markers_are_events(tmp_path, name):
    raw = mne.io.RawArray([EEG * 1e-6], mne.create_info(["Cz"], FS, "eeg"), verbose="error")
    raw.set_annotations(mne.Annotations([2, 7.5], 0, ["Stimulus/S  1", "Response/R  2"]))
    (raw.save if name.endswith("fif") else raw.export)(tmp_path / name, verbose="error")
    events = [(e.time, e.label) for e in read_recording(tmp_path / name).events]
    assert events == [(2, "Stimulus/S 1"), (7.5, "Response/R 2")]


def test_renamed_brainvision_files(tmp_path):
    raw = mne.io.RawArray([EEG * 1e-6], mne.create_info(["Cz"], FS, "eeg"), verbose="error")
    raw.export(tmp_path / "old.vhdr", verbose="error")
    (tmp_path / "old.vhdr").rename(tmp_path / "new.vhdr")
    (tmp_path / "old.eeg").rename(tmp_path / "other.eeg")
    with pytest.raises(InputError, match=r"new\.vhdr: names old\.eeg, which is missing"):
        channels(tmp_path / "new.vhdr")
    (tmp_path / "other.eeg").rename(tmp_path / "new.eeg")
    (tmp_path / "old.vmrk").rename(tmp_path / "new.vmrk")
    np.testing.assert_allclose(channels(tmp_path / "new.eeg")["Cz"].samples * 1e6, EEG, atol=0.01)


def test_a_wfdb_header_with_a_micro_sign_and_no_length(tmp_path):
    np.round(EEG * 10).astype("<i2").tofile(tmp_path / "r.dat")
    (tmp_path / "r.hea").write_text(f"r 1 {FS} 0\nr.dat 16 10/µV 16 0 0 0 0 EEG Pz\n", "utf-8")
    np.testing.assert_allclose(channels(tmp_path / "r.hea")["Pz"].samples * 1e6, EEG, atol=0.051)


@pytest.mark.parametrize(
    ("content", "message"),
    [(bytes(range(256)) * 4, "no format that physnoise knows"), (b"PK\3\4" + bytes(60), "zip")],
)
def test_foreign_binary_files_are_not_called_wfdb(tmp_path, content, message):
    (tmp_path / "r.bin").write_bytes(content)
    with pytest.raises(InputError, match=message):
        channels(tmp_path / "r.bin")


def test_keywords_are_checked_and_may_be_numbers(tmp_path):
    path = write_csv(tmp_path, "", EEG, ECG)
    assert read_recording(path, ecg=2, fs="200", subject="p1", kind="").channels[0].kind == "ecg"
    with pytest.raises(ValueError, match=r"'colum' is no sheet column. Did you mean 'column'"):
        read_recording(path, colum=2)
