"""Long files are read in pieces, pauses cost nothing, and only a file's own fault excludes it."""

import errno
import os
import tracemalloc

import numpy as np
import pytest
import wfdb
from helpers import lines, write_edf
from hypothesis import given
from hypothesis import strategies as st

import physnoise
from physnoise import waveform
from physnoise.analyses.information.network import network_series
from physnoise.analyses.noise_over_time.features import track_heart
from physnoise.errors import InputError
from physnoise.io import digests
from physnoise.io.columns import layout
from physnoise.io.formats import edf
from physnoise.io.readers import open_recording
from physnoise.io.source import MOST_BEATS, Source
from physnoise.measures.point_process import fit
from physnoise.recording import Channel, Recording, runs
from physnoise.review import views
from physnoise.signals.heart import find_heartbeats
from physnoise.signals.validity import live_runs, live_samples
from physnoise.simulate import waveforms
from physnoise.waveform import Waveform

FS, YEAR = 250, 365 * 86400.0
BEATS = np.cumsum(np.random.default_rng(0).normal(0.8, 0.03, 745))
ECG = waveforms.ecg(BEATS, FS, 600, np.random.default_rng(1))


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(waveform, "PIECE", 100 * FS)


def peak_mb(call):
    tracemalloc.start()
    try:
        return call(), tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


@pytest.fixture(scope="module", params=["edf", "16", "212", "fif"])
def channel(request, tmp_path_factory):
    folder, form, x = tmp_path_factory.mktemp("long"), request.param, ECG[:5000]
    if form == "edf":
        path = write_edf(folder / "r.edf", {"Resp": (x[:500], 25, "V"), "ECG": (x, FS, "mV")})
    elif form == "fif":
        import mne

        info = mne.create_info(["ECG"], FS, "ecg")
        mne.io.RawArray(x[None] / 1e3, info).save(path := folder / "r_raw.fif")
    else:
        both = np.column_stack([-x, x, x])
        names, units = ["a", "ECG", "b"], ["mV"] * 3
        wfdb.wrsamp("r", FS, units, names, both, fmt=[form] * 3, write_dir=str(folder))
        path = folder / "r.hea"
    return open_recording(Source(str(path))).of_kind("ecg")[0]


@given(first=st.integers(0, 5000), size=st.integers(0, 700))
def test_any_slice_equals_that_of_what_was_written(channel, first, size):
    part = slice(first, first + size)
    assert np.asarray(channel.samples[part]) == pytest.approx(ECG[:5000][part] / 1e3, abs=2e-6)


def test_pieces_find_the_beats_of_the_whole(monkeypatch):
    ecg = ECG.copy()
    ecg[200 * FS : 203 * FS] = np.nan  # on a border
    whole = physnoise.detect_beats(ecg, FS)
    monkeypatch.setattr(waveform, "PIECE", 100 * FS)
    pieced = physnoise.detect_beats(ecg, FS)
    assert pieced.times == pytest.approx(whole.times, abs=2e-4)
    assert pieced.lost == pytest.approx(whole.lost) and pieced.unusual.size == pieced.times.size


def test_pieces_that_time_another_peak_make_no_false_interval(small_pieces):
    # The S wave outgrows the R wave, and later pieces take the complex for inverted.
    ecg = ECG - np.linspace(0.3, 1.9, ECG.size) * np.roll(ECG, 10)
    assert len({physnoise.detect_beats(x, FS).polarity for x in (ecg[:9000], ecg[-9000:])}) == 2
    assert physnoise.detect_beats(ecg, FS).intervals == pytest.approx(np.diff(BEATS), abs=2e-3)


def test_a_piece_of_noise_is_lost_and_the_others_are_kept(small_pieces):
    ecg = ECG.copy()
    ecg[160 * FS : 340 * FS] = np.random.default_rng(0).normal(0, 0.1, 180 * FS)
    found = physnoise.detect_beats(ecg, FS)
    assert not ((found.times > 165) & (found.times < 335)).any()
    assert found.intervals.size > 480 and found.intervals.max() < 1


def test_live_stretches_and_the_review_do_not_depend_on_the_pieces(monkeypatch):
    x = ECG.copy()
    x[99 * FS + 100 : 100 * FS + 200], x[777] = 0, np.nan
    shown = views.waveform(Channel("x", "ecg", FS, x), 3, 590)
    monkeypatch.setattr(waveform, "PIECE", 100 * FS)
    assert live_runs(x, FS).tolist() == runs(live_samples(x, FS)).tolist()
    assert views.waveform(Channel("x", "ecg", FS, x), 3, 590) == shown


@pytest.mark.parametrize("jump", [2 * 86400, YEAR / 2])
def test_a_jump_of_an_ecg_table_s_clock_is_a_gap(tmp_path, jump):
    times = np.arange(120 * FS) / FS
    times[60 * FS :] += jump
    path = tmp_path / "r.csv"
    path.write_text(lines(times, ECG[: times.size], form="{:.3f},{:.4f}", head="time_s,ecg\n"))
    physnoise.detect_beats(ECG[:3000], FS)  # loading the kernels is not what is measured
    beats, used = peak_mb(lambda: physnoise.read_beats(path))
    assert used < 40 and beats.time_lost == pytest.approx(jump, abs=3)
    assert beats.times[-1] - jump == pytest.approx(BEATS[BEATS < 119.9][-1], abs=0.005)
    assert "the clock jumps by" in open_recording(Source(str(path))).notes[-1]


def test_two_years_between_beats_cost_nothing():
    times = np.concatenate([BEATS, 2 * YEAR + BEATS])
    recording = Recording(beats=physnoise.recording.Beats.at(times))
    heart = find_heartbeats(recording)
    settings = {"window": 150, "step": 50, "m": 2, "estimators": [], "drop_doubtful": True}
    settings |= {"events": {}, "before": 1, "after": 1}
    physnoise.fit_point_process(BEATS[:200], features="moments")
    calls = (
        lambda: np.isfinite(track_heart(heart, settings).values["hf"]).sum() > 20,
        lambda: network_series(recording, heart, 300).nodes["RR"].size == 300,
        lambda: physnoise.fit_point_process(times, features="moments").features.muRR.count() > 4000,
    )
    assert all(right and used < 60 for right, used in map(peak_mb, calls))


def test_the_point_process_is_the_same_in_batches(monkeypatch):
    whole = physnoise.fit_point_process(BEATS[:200], step=0.05).features
    monkeypatch.setattr(fit, "_STEPS_AT_ONCE", 1700)
    batched = physnoise.fit_point_process(BEATS[:200], step=0.05).features
    assert batched.to_numpy() == pytest.approx(whole.to_numpy(), rel=1e-3, nan_ok=True)
    with pytest.raises(ValueError, match="over the limit"):
        physnoise.fit_point_process(BEATS, step=1e-6)


def test_a_waveform_steps_over_its_holes():
    samples = Waveform.at(np.array([0, 1, 10**12]), np.array([1.0, 2, 3]), 10**12 + 1)
    assert [piece.values.tolist() for piece in waveform.pieces(samples, 5)] == [[1, 2], [3]]
    assert np.array_equal(samples[1:3], [2, np.nan], equal_nan=True)


def test_too_many_rows_are_refused_without_being_parsed(tmp_path, monkeypatch):
    path = tmp_path / "r.txt"
    path.write_text("rr_ms\n" + "812\n790\n" * (MOST_BEATS // 2) + "800\n")
    monkeypatch.setattr(layout, "read_table", None)
    with pytest.raises(InputError, match="over the limit of 3,000,000 rows"):
        physnoise.read_beats(path)


@pytest.mark.parametrize("fault", [MemoryError(), OSError(errno.EIO, "I/O"), ImportError("mne")])
@pytest.mark.parametrize("place", ["_open", "_File.digital"])
def test_a_fault_of_the_machine_is_not_blamed_on_the_file(tmp_path, monkeypatch, fault, place):
    def fail(*_):
        raise RuntimeError("as a library would wrap it") from fault

    path = write_edf(tmp_path / "r.edf", {"ECG": (ECG[:1000], FS, "mV")})
    monkeypatch.setattr(f"{edf.__name__}.{place}", fail)
    with pytest.raises(type(fault)):
        physnoise.read_recording(path)


def test_a_large_file_is_hashed_once_until_it_is_written_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(digests, "_SETTLED", -1)
    hashed, sha256 = [], digests.sha256
    monkeypatch.setattr(digests, "sha256", lambda path: hashed.append(path) or sha256(path))
    path = tmp_path / "r.edf"
    path.write_bytes(bytes(10**6))
    first, date = digests.digest_of(path), path.stat()
    assert digests.digest_of(path) == first and len(hashed) == 1
    while path.stat().st_ctime_ns == date.st_ctime_ns:
        path.write_bytes(b"1" * 10**6)
        os.utime(path, ns=(date.st_atime_ns, date.st_mtime_ns))
    assert digests.digest_of(path) != first
