"""Files in the layouts of devices and programs, written here from a known recording."""

import gzip
import json
import struct

import numpy as np
import pytest
from fitdecode.utils import compute_crc
from helpers import lines, real_data
from scipy.io import savemat

from physnoise import read_recording
from physnoise.errors import InputError
from physnoise.io.readers import identify

RNG = np.random.default_rng(0)
N = 2500
ROW = np.arange(N)
A, B = RNG.normal(0, 0.3, (2, N)).round(4)  # in mV
MS = np.round(RNG.normal(800, 30, 200)).astype(int)


def stamps(seconds, form="2024-03-05T09:30:{:06.3f}"):
    return [form.format(second) for second in seconds]


def opensignals():
    device = {"sampling rate": 250, "column": ["nSeq", "I1", "A1", "A4"], "label": ["A1", "A4"]}
    head = json.dumps({"00:01": device | {"sensor": ["PZT", "ECGBIT"]}})
    head = f"# OpenSignals Text File Format\n# {head}\n# EndOfHeader\n"
    return lines(ROW % 16, B / 1000, A / 1000, form="{}\t0\t{:.7f}\t{:.7f}\t", head=head)


LABCHART = "Interval=\t4 ms\nChannelTitle=\tResp\tEKG\nRange=\t10.000 V\t2.000 mV\n"
BIOPAC = "p1.acq\nRecording on: today\n4 msec/sample\n2 channels\nRSP100C\n\nECG100C\nmV\n"
SHIMMER = (
    '"sep=,"\nMy_ECG_Timestamp_Unix_CAL,My_ECG_Accel_X_CAL,My_ECG_ECG_EMG_Status1_CAL,'
    "My_ECG_ECG_RESP_24BIT_CAL,My_ECG_ECG_LA-RA_24BIT_CAL,\nms,m/(s^2),no_units,mV,mV,\n"
)
APPLE = (
    'Name,Erika Muster\nGeburtstag,"1. Jan 1970"\nMessrate,511,562\u00a0Hertz\n\n\n'
    "Ableitung,Ableitung I\nEinheit,µV\n\n"
)
POLAR = "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]\n"
# The text, and the rate at which its last ECG holds A.
TEXTS = {
    "BIOPAC text": (
        lines(
            ROW / 15000,
            B,
            A,
            form="{:G},{},{},",
            head=f"{BIOPAC}min,CH1,CH2,\n,{N} samples,{N} samples,\n",
        ),
        250,
    ),
    "BIOPAC text, untimed": (
        lines(B, A, form="{}\t{}\t", head=f"{BIOPAC}CH1\tCH2\t\n{N}\t{N}\t\n"),
        250,
    ),
    "BIOPAC text, no counts": (lines(B, A, form="{}\t{}", head=f"{BIOPAC}CH1\tCH2\n"), 250),
    "LabChart text": (lines(7 + ROW / 250, B, A, form="{:g}\t{}\t{}", head=LABCHART), 250),
    "LabChart text, commas": (lines(B, A, form="{}\t{}", head=LABCHART).replace(".", ","), 250),
    "OpenSignals": (opensignals(), 250),
    "Shimmer": (
        lines(1.7e12 + ROW / 0.2048, B, A, form="{:.4f},9.8,128,{},{},", head=SHIMMER),
        204.8,
    ),
    "Apple Watch ECG": (APPLE + lines(A * 1000, form="{:.1f}").replace(".", ","), 511.562),
    "Polar ECG": (
        lines(
            stamps(ROW // 73 * 0.56),
            6 * 10**17 + ROW * 7_693_000,
            A * 1000,
            form="{};{};0;{:.1f}",
            head=POLAR,
        ),
        1e9 / 7_693_000,
    ),
}


@pytest.fixture
def write(tmp_path):
    def write(content, name="renamed.txt"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda t: t.replace("\n", "\r\n").encode("utf-16"),
        lambda t: gzip.compress(t.encode()),
    ],
    ids=["as written", "on Windows", "gzipped"],
)
def test_text_formats(write, name, save):
    text, fs = TEXTS[name]
    recording = read_recording(write(save(text)))
    [ecg] = recording.of_kind("ecg")
    assert recording.notes == [name.partition(",")[0]] and ecg.fs == pytest.approx(fs, rel=2e-4)
    np.testing.assert_allclose(ecg.samples * 1000, A, atol=1e-9)
    assert len(recording.of_kind("breath")) == ("ECG" not in name) and ecg.start == 0


def test_a_name_in_a_header_reaches_no_message(write):
    for text in (APPLE, APPLE + "1\n2\n3\nx\n", APPLE[:40]):
        with pytest.raises(InputError) as error:
            read_recording(write(text))
        assert "Erika" not in str(error.value) and "1970" not in str(error.value)


def test_labchart_blocks_and_comments(write):
    block = lines(
        ROW / 250, B, A, np.where(ROW == 500, "\t#* tilt up #2 cough ", ""), form="{:g}\t{}\t{}{}"
    )
    recording = read_recording(write(LABCHART + block + LABCHART + block))
    events = [(event.time, event.label) for event in recording.events]
    assert events == [(2, "tilt up"), (2, "cough"), (12, "tilt up"), (12, "cough")]
    assert np.flatnonzero(np.isnan(recording.channels[1].samples)).tolist() == [N]
    with pytest.raises(InputError, match=f"line {N + 6}: this block has another Range"):
        read_recording(write(LABCHART + block + LABCHART.replace("mV", "V") + block))


def test_openbci_trusts_its_counter_and_needs_to_be_told_the_kind(write):
    kept = np.delete(ROW, [*range(700, 703), *range(1500, 1800)])
    head = "%OpenBCI Raw EXG Data\n%Sample Rate = 250 Hz\n"
    head += "Sample Index, EXG Channel 0, Timestamp, Marker Channel\n"
    bursts = 1_700_000_000_000 + (kept // 25 + 1) * 100
    path = write(
        lines(
            kept % 256,
            A[kept] * 1000,
            bursts,
            3 * (kept == 1000),
            form="{}, {:.1f}, {}, {}",
            head=head,
        )
    )
    with pytest.raises(InputError, match=r"EXG Channel 0.*'ecg', 'eeg'"):
        read_recording(path)
    recording = read_recording(path, eeg="EXG Channel 0")
    np.testing.assert_allclose(recording.channels[0].samples[kept] * 1000, A[kept], atol=1e-9)
    assert [(event.time, event.label) for event in recording.events] == [(4, "3")]


MIND_MONITOR = "TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,Elements\n"


def test_muse_steps_back_between_packets_and_loses_one(write):
    kept = np.delete(ROW, range(1200, 1212))
    times = 9000 + kept / 256 + RNG.uniform(-0.006, 0.006, N)[kept // 12]
    head = "timestamps,AF7,TP9,AF8,TP10,Right AUX\n"
    channels = read_recording(
        write(lines(times, A[kept], form="{:.3f},{},1,2,3,0", head=head))
    ).channels
    assert [(c.name, c.fs) for c in channels] == [(n, 256) for n in ("AF7", "TP9", "AF8", "TP10")]
    assert abs(np.isnan(channels[0].samples).sum() - 12) <= 3


def test_mind_monitor(write):
    rows = lines(
        stamps(ROW / 256, "2024-03-05 09:30:{:06.3f}"), 800 + A, form="{},0.4,{},1,2,3"
    ).splitlines(True)
    rows.insert(513, "2024-03-05 09:30:02.001,,,,,,/Marker/1\n")
    recording = read_recording(write(MIND_MONITOR + "".join(rows)))
    np.testing.assert_allclose(recording.channels[0].samples * 1e6, 800 + A)
    assert [(event.time, event.label) for event in recording.events] == [(2, "/Marker/1")]
    with pytest.raises(InputError, match="1 rows a second, which is no waveform"):
        read_recording(
            write(MIND_MONITOR + "".join(rows[:512:256] + rows[512:513] + rows[769::256]))
        )


def test_polar_discards_blocked_intervals_and_those_without_contact(write):
    head = "Phone timestamp;PP-interval [ms];error estimate [ms];blocker;contact;contact;hr [bpm]\n"
    flags = np.array(["0;1;1"] * 60)
    flags[[10, 20, 30]] = "1;1;1", "0;0;1", "0;0;0"
    times = stamps(MS[:60].cumsum() / 1000 - 0.9 * (np.arange(60) % 5 == 4) + 1)
    beats = read_recording(
        write(lines(times, MS[:60], flags, form="{};{};9;{};70", head=head))
    ).beats
    np.testing.assert_allclose(beats.steps * 1000, MS[:60])
    assert np.flatnonzero(beats.gaps).tolist() == [10, 20]


def test_empatica_waveforms_are_told_apart_by_rate(write):
    [pulse] = read_recording(write(lines(A, head="1700000000.00\n64.000000\n"))).channels
    assert (pulse.kind, pulse.fs, pulse.samples.size) == ("pulse", 64, N)
    with pytest.raises(InputError, match="4 Hz, of temperature"):
        read_recording(write(lines(1 + A / 9, head="1700000000.00\n4.000000\n"), "p1_TEMP.csv"))


def test_bids_inherits_sidecars_and_aligns_events_and_other_files(write):
    write("{}", "dataset_description.json")
    write('{"SamplingFrequency": 250, "Columns": ["respiratory", "cardiac"]}', "task-a_physio.json")
    write('{"SamplingFrequency": 1}', "task-b_physio.json")
    write('{"StartTime": -3}', "sub-1/sub-1_task-a_physio.json")
    write(
        '{"StartTime": -1, "Columns": ["ecg"]}', "sub-1/func/sub-1_task-a_recording-e_physio.json"
    )
    path = write(
        gzip.compress(lines(B, A, form="{}\t{}").encode()), "sub-1/func/sub-1_task-a_physio.tsv.gz"
    )
    other = write(
        gzip.compress(lines(A).encode()), "sub-1/func/sub-1_task-a_recording-e_physio.tsv.gz"
    )
    events = write("onset\tduration\ttrial_type\n2\t1\tgo\n", "events.tsv")
    recording = read_recording(path, events=events, physio=other)
    described = [(c.kind, c.fs, c.start) for c in recording.channels]
    assert described == [("breath", 250, 0), ("pulse", 250, 0), ("ecg", 250, 2)]
    assert recording.events[0].time == 5
    with pytest.raises(InputError, match=r"sidecars.*SamplingFrequency"):
        read_recording(write(path.read_bytes(), "sub-1/func/sub-1_task-c_physio.tsv.gz"))


MATLAB = {
    "AcqKnowledge": {
        "data": np.c_[B, A],
        "labels": ["RSP ", "ECG2"],
        "units": ["Volts", "mV   "],
        "isi": 4,
        "isi_units": "ms",
    },
    "vector": {"EKG_mV": A, "samplingRate": 250, "age": 31},
    "rate of its own": {"ecg": A / 1000, "fs_ecg": 250, "resp": B[::10], "fs": 25},
    "structure": {"p1": {"ecg": {"signal": A / 1000, "fs": 250}}},
    "matrix": {
        "x": np.array([B, A]) / 1000,
        "labels": np.array(["Resp", "II"], object),
        "srate": 250,
    },
    "clock": {"ecg": A / 1000, "time": ROW / 250},
}


@pytest.mark.parametrize("name", MATLAB)
def test_matlab_waveforms(tmp_path, name):
    savemat(tmp_path / "r.mat", MATLAB[name])
    [ecg] = read_recording(tmp_path / "r.mat").of_kind("ecg")
    assert ecg.fs == 250
    np.testing.assert_allclose(ecg.samples * 1000, A)


@pytest.mark.parametrize(
    ("variables", "columns"),
    [
        ({"RR": MS, "hr": 60000 / MS}, {}),
        ({"r_peaks": np.append(0, MS.cumsum()), "Fs": 1000}, {}),
        ({"x": MS, "y": A}, {"column": "x"}),
    ],
)
def test_matlab_beats(tmp_path, variables, columns):
    savemat(tmp_path / "r.mat", variables)
    np.testing.assert_allclose(
        read_recording(tmp_path / "r.mat", **columns).beats.intervals * 1000, MS
    )


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"hr": MS, "z": A}, r"variables \(hr, z\)"),
        ({"ecg": A}, "no sampling rate"),
        ({"ecg": A, "resp": B[::10], "fs": 250}, "fs_resp"),
    ],
)
def test_matlab_refusals(tmp_path, variables, message):
    savemat(tmp_path / "r.mat", variables)
    with pytest.raises(InputError, match=message):
        read_recording(tmp_path / "r.mat")


def test_labchart_matlab_with_two_blocks_of_integers(tmp_path):
    counts = np.round(A * 1e4)
    variables = {
        "data": np.concatenate([counts[:1000], B[:100], counts[1000:]]),
        "datastart": [[1, 1101], [1001, -1]],
        "dataend": [[1000, 2600], [1100, -1]],
        "samplerate": [[250, 250], [25, 0]],
        "scaleunits": [[1e-7, 1e-7], [1, 1]],
        "scaleoffset": np.zeros((2, 2)),
        "unittextmap": [[1, 1], [1, -1]],
        "titles": ["ECG ", "Resp"],
        "unittext": "V",
        "tickrate": [250, 250],
        "com": [[-1, 2, 125, 1, 2], [1, 1, 250, 1, 1]],
        "comtext": ["rest", "tilt"],
    }
    savemat(tmp_path / "r.mat", {k: np.array(v) for k, v in variables.items()}, format="4")
    recording = read_recording(tmp_path / "r.mat")
    np.testing.assert_allclose(
        recording.channels[0].samples * 1000, np.where(ROW == 1000, np.nan, A)
    )
    assert np.isnan(recording.channels[1].samples[100:]).all()
    assert [(event.time, event.label) for event in recording.events] == [(1, "rest"), (4.5, "tilt")]


def test_a_cut_biopac_graph_is_refused_under_any_name(write):
    whole = real_data("cases", "graph.acq").read_bytes()
    assert identify(write(whole))[1].name == "BIOPAC graph"
    with pytest.raises(InputError, match=r"truncated|cannot be read"):
        read_recording(write(whole[:-5000]))


def fit_file(order, intervals, ends):
    def define(local, message, field, size, base):
        return struct.pack(
            f"{order}BxBHB3B", 0x40 | local, order == ">", message, 1, field, size, base
        )

    body = define(0, 20, 253, 4, 0x86) + define(1, 78, 0, 10, 0x84)
    for second in range(0, int(ends[-1]) + 4, 3):
        if own := intervals[(ends > second - 3) & (ends <= second)].tolist():
            body += struct.pack(f"{order}B5H", 1, *own, *[65535] * (5 - len(own)))
        body += struct.pack(f"{order}BI", 0, 10**9 + second)
    content = struct.pack("<BBHI4s", 12, 16, 2000, len(body), b".FIT") + body
    return content + struct.pack("<H", compute_crc(content))


@pytest.mark.parametrize("order", "<>")
def test_fit_shows_a_dropout(write, order):
    kept = np.delete(np.arange(200), range(100, 125))
    beats = read_recording(write(fit_file(order, MS[kept], MS.cumsum()[kept] / 1000))).beats
    np.testing.assert_allclose(beats.intervals * 1000, MS[kept])
    assert np.flatnonzero(beats.gaps).tolist() == [100] and abs(beats.time_lost - 20) < 3


def test_fit_without_intervals_or_cut_short(write):
    with pytest.raises(InputError, match="Log HRV"):
        read_recording(write(fit_file("<", MS[:1], np.array([-3.5]))))
    with pytest.raises(InputError, match="truncated"):
        read_recording(write(fit_file("<", MS, MS.cumsum() / 1000)[:-40]))


def xdf_stream(number, kind, fs, form, channels, times, rows, offset=0.0):
    def chunk(tag, content):
        return struct.pack("<BIHI", 4, len(content) + 6, tag, number) + content

    described = "".join(
        f"<channel><label>{c}</label><unit>millivolts</unit></channel>" for c in channels
    )
    header = (
        f"<info><name>n</name><type>{kind}</type><channel_count>{len(channels)}</channel_count>"
        f"<nominal_srate>{fs}</nominal_srate><channel_format>{form}</channel_format>"
        f"<desc><channels>{described}</channels></desc></info>"
    )
    samples = b"".join(
        struct.pack("<Bd", 8, t - offset) + row for t, row in zip(times, rows, strict=True)
    )
    offsets = b"".join(chunk(4, struct.pack("<2d", t - offset, offset)) for t in (100, 105, 110))
    return (
        chunk(2, header.encode()) + chunk(3, struct.pack("<BI", 4, len(times)) + samples) + offsets
    )


def test_xdf_streams_share_one_clock(write):
    kept = np.delete(ROW, range(1000, 1100))
    both = [struct.pack("<2d", a, b) for a, b in zip(A, B, strict=True)]
    streams = [
        xdf_stream(1, "Markers", 10, "string", ["m"], [104.0], [b"\1\4rest"], offset=-50),
        xdf_stream(2, "EEG", 100, "double64", ["Fz"], [], []),
        xdf_stream(
            3, "EEG", 250, "double64", ["Ch1", "ACC_X"], 101 + kept / 250.5, [both[k] for k in kept]
        ),
        xdf_stream(4, "ECG", 130, "double64", ["lead", "counter"], 100 + ROW / 130, both, offset=7),
    ]
    recording = read_recording(write(b"XDF:" + b"".join(streams)))
    eeg, ecg = recording.channels
    assert (eeg.kind, ecg.kind) == ("eeg", "ecg")
    assert [eeg.fs, eeg.start, ecg.start] == pytest.approx([250.5, 1, 0], abs=1e-3)
    np.testing.assert_allclose(eeg.samples[kept] * 1000, A[kept])
    assert [(round(event.time, 3), event.label) for event in recording.events] == [(4, "rest")]


@pytest.mark.parametrize("promised", [N, 2 * N])
def test_ishne(write, promised):
    header = bytearray(b"ISHNE1.0".ljust(522, b"\0") + b"free text")
    header[28:33] = b"Erika"
    struct.pack_into("<3i", header, 14, promised, 522, len(header))
    struct.pack_into("<3h", header, 156, 2, 6, 2)
    struct.pack_into("<2h", header, 206, 100, 200)
    struct.pack_into("<h", header, 272, 250)
    counts = np.round(np.c_[A, B / 2] * 1e4).astype("<i2")
    counts[7, 0] = -32768
    recording = read_recording(write(bytes(header) + counts.tobytes(), "r.ecg"))
    assert [(c.name, c.kind, c.fs) for c in recording.channels] == [
        ("II", "ecg", 250),
        ("X", "ecg", 250),
    ]
    np.testing.assert_allclose(recording.channels[0].samples * 1000, np.where(ROW == 7, np.nan, A))
    assert recording.notes == ["ISHNE Holter"]
