import numpy as np
import pytest
import sleepecg
from helpers import real_data
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

from physnoise import detect_beats, read_beats
from physnoise.io.readers import read_recording
from physnoise.io.source import Source
from physnoise.recording import Channel
from physnoise.signals.beats import DETECTORS
from physnoise.signals.filters import band_pass
from physnoise.signals.pulse import breath_at_beats, pulse_arrival_times
from physnoise.simulate import waveforms
from physnoise.stats.detection import Score, score_beats


def simulated(fs=250, interval=0.85, spread=0.06, seconds=120, noise=0.02):
    rng = np.random.default_rng(0)
    beats = np.cumsum(interval * np.exp(rng.normal(0, spread, 600)))
    beats = beats[beats < seconds - 0.3]
    return beats, waveforms.ecg(beats, fs, seconds, rng, noise)


@pytest.mark.parametrize("method", DETECTORS)
@pytest.mark.parametrize("fs", [100, 128, 250, 1000])
def test_timing_error_is_under_a_millisecond(fs, method):
    beats, ecg = simulated(fs)
    error = detect_beats(ecg, fs, method).times - beats
    assert error.std() < 0.001 and abs(error.mean()) < 0.003


@pytest.mark.parametrize(
    ("interval", "spread", "noise"),
    [(1.8, 0.05, 0.02), (0.32, 0.02, 0.02), (0.7, 0.25, 0.02), (0.85, 0.05, 0), (0.85, 0.05, 0.1)],
)
def test_slow_fast_irregular_clean_and_noisy_hearts(interval, spread, noise):
    beats, ecg = simulated(250, interval, spread, noise=noise)
    assert score_beats(detect_beats(ecg, 250).times, beats, 0.02).f1 > 0.995


@settings(max_examples=10)
@given(st.sampled_from([-1e-3, -1, 1e4]), st.floats(-50, 50), st.sampled_from(DETECTORS))
def test_polarity_unit_and_offset_do_not_matter(gain, offset, method):
    _, ecg = simulated(seconds=20)
    plain, changed = (
        detect_beats(ecg, 250, method),
        detect_beats(gain * (ecg + offset), 250, method),
    )
    np.testing.assert_allclose(changed.times, plain.times, atol=1e-7)
    assert changed.polarity == np.sign(gain)


@pytest.mark.parametrize("fill", [np.nan, 0.0, 5.0])
@pytest.mark.parametrize(("start", "stop"), [(0, 30), (40, 50), (60, 61), (100, 120)])
def test_missing_flat_and_clipped_stretches_are_gaps(fill, start, stop):
    beats, ecg = simulated()
    ecg[250 * start : 250 * stop] = fill
    found = detect_beats(ecg, 250)
    score = score_beats(found.times, beats[(beats < start) | (beats > stop)], 0.005)
    assert score.false == 0 and score.missed <= 2
    assert found.intervals.max() < np.diff(beats).max() + 0.002
    assert np.diff(found.lost).sum() == pytest.approx(stop - start, abs=0.1)


def test_a_stretch_of_noise_is_a_gap():
    beats, ecg = simulated()
    ecg[10_000:17_500] = np.random.default_rng(1).normal(0, 0.3, 7500)
    found = detect_beats(ecg, 250)
    assert found.usable and score_beats(found.times, beats).false <= 3


def without_heartbeat():
    rng, time = np.random.default_rng(2), np.arange(30_000) / 250
    white = rng.normal(size=time.size)
    return {
        "white": white,
        "brown": white.cumsum(),
        "mains": np.sin(2 * np.pi * 50 * time) + 0.01 * white,
        "alpha": np.sin(2 * np.pi * 10 * time) * (1 + 0.3 * np.sin(time)),
        "slow sine": np.sin(2 * np.pi * 1.2 * time),
        "clicks": (rng.random(time.size) < 0.004) + 0.01 * white,
        "flat": 0 * white,
        "missing": np.nan * white,
        "empty": white[:0],
    }


@pytest.mark.parametrize("method", DETECTORS)
@pytest.mark.parametrize("name", without_heartbeat())
def test_no_heartbeat_is_unusable(name, method):
    found = detect_beats(without_heartbeat()[name], 250, method)
    assert not found.usable and found.reason and found.times.size == 0


def test_scoring_matches_one_to_one():
    assert score_beats(np.array([1, 1.1, 2.2, 3]), np.array([1, 2, 3.1])) == Score(2, 2, 1)


@pytest.mark.parametrize("folder", ["mitdb/1.0.0", "challenge-2014/1.0.0/set-p"])
def test_f1_is_at_least_sleepecgs(folder):
    scores = []
    for path in real_data("physionet", folder).glob("*.dat"):
        [ecg] = read_recording(Source(str(path), ecg="1")).of_kind("ecg")
        reference = read_beats(path.with_suffix(".atr")).times
        peer = sleepecg.detect_heartbeats(ecg.samples, ecg.fs) / ecg.fs
        ours = detect_beats(ecg.samples, ecg.fs).times
        scores.append([score_beats(times, reference).f1 for times in (ours, peer)])
    ours, peer = np.mean(scores, axis=0)
    assert ours >= peer


def test_eegmat_has_exactly_four_noise_only_ecgs():
    refused = []
    for path in sorted(real_data("physionet/eegmat/1.0.0").glob("*.edf")):
        [ecg] = read_recording(Source(str(path), eeg="none")).channels
        refused += [path.stem[-4:]] * (not detect_beats(ecg.samples, ecg.fs).usable)
    assert refused == ["02_1", "13_1", "20_2", "35_2"]


@pytest.mark.parametrize("sign", [1, -1])
def test_pulse_arrival_times(sign):
    beats, _ = simulated()
    delays = 0.25 + 0.02 * np.sin(beats / 5)
    samples = sign * waveforms.pulse(beats + delays, 125, 120)
    samples[5000:6250] = 0.123
    found = pulse_arrival_times(Channel("Pleth", "pulse", 125, samples), beats)
    assert np.isnan(found[(beats > 40) & (beats < 49.5)]).all()
    assert np.isfinite(found).mean() > 0.88
    assert np.nanstd(found - delays) < 0.001 and abs(np.nanmean(found - delays)) < 0.012


@pytest.mark.parametrize(("name", "cause"), [("flat", "flat"), ("white", "does not pulsate")])
def test_a_dead_pulse_channel_is_refused(name, cause):
    with pytest.raises(ValueError, match=cause):
        pulse_arrival_times(Channel("BP", "pulse", 250, without_heartbeat()[name]), simulated()[0])


def test_breathing_is_sampled_at_the_beats():
    beats, _ = simulated()
    breath = Channel("Resp", "breath", 25, np.sin(1.5 * (10 + np.arange(2500) / 25)), start=10)
    values = breath_at_beats(breath, beats)
    inside = (beats > 11) & (beats < 109)
    np.testing.assert_allclose(values[inside], np.sin(1.5 * beats[inside]), atol=0.01)
    assert np.isnan(values[beats < 10]).all()


@pytest.mark.parametrize(("low", "edges", "kind"), [(5, [5, 22], "bandpass"), (0, 22, "lowpass")])
def test_the_filter_equals_scipys(low, edges, kind):
    x = 40 + np.random.default_rng(0).normal(size=2000).cumsum()
    sections = signal.butter(2, edges, kind, fs=250, output="sos")
    expected = signal.sosfiltfilt(sections, x, padtype="constant", padlen=250)
    np.testing.assert_allclose(band_pass(x, 250, low, 22), expected, atol=1e-9)
