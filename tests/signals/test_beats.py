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
from physnoise.recording import Channel, Recording
from physnoise.signals.beats import DETECTORS
from physnoise.signals.filters import band_pass
from physnoise.signals.heart import find_heartbeats
from physnoise.signals.pulse import breath_at_beats, pulse_arrival_times
from physnoise.signals.segments import doubtful_intervals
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


def running(rate, fs):
    beats = np.cumsum(np.random.default_rng(0).normal(60 / rate, 0.6 / rate, max(rate, 60)))
    ecg = waveforms.ecg(beats, fs, beats[-1] + 0.15, np.random.default_rng(1), 0.03)
    stride = 2 * np.pi * 2.8 * np.arange(ecg.size) / fs
    return beats, ecg + 0.8 * np.sin(stride) + 0.2 * np.sin(2 * stride)


@pytest.mark.parametrize("fs", [130, 500])
@pytest.mark.parametrize("rate", [30, 175, 195, 240, 250])
def test_any_rate_under_the_wander_of_running(rate, fs):
    beats, ecg = running(rate, fs)
    found = detect_beats(ecg, fs)
    assert found.times.size == beats.size and not found.unusual.any()
    assert found.intervals.std() == pytest.approx(np.diff(beats).std(), rel=0.1)
    assert not doubtful_intervals(found.beats).any()


@pytest.mark.parametrize("rate", [280, 400, 600])
def test_a_faster_heart_is_refused_as_such(rate):
    found = detect_beats(running(rate, 1000)[1], 1000)
    assert not found.usable and "too fast" in found.reason


@pytest.mark.parametrize("every", [2, 9])
def test_a_beat_of_another_shape_is_not_normal(every):
    beats, _ = simulated(spread=0.02)
    odd = np.arange(beats.size) % every == 1
    beats[odd] -= 0.2 * (every == 2)  # in bigeminy, only their timing says which are the odd ones
    time = np.arange(30_000) / 250
    wide = sum(-40 * (time - b) * np.exp(-(((time - b) / 0.04) ** 2)) for b in beats[odd])
    found = detect_beats(
        waveforms.ecg(beats[~odd], 250, 120, np.random.default_rng(0)) + 2 * wide, 250
    )
    assert found.beats.normal.tolist() == (~odd).tolist()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("fs", "interval"), [(25, 0.9), (64, 1.6), (125, 0.5)])
def test_pulses_are_timed_below_one_sample(fs, interval, sign):
    beats, _ = simulated(interval=interval, spread=0.04)
    wave = waveforms.pulse(beats, fs, 121) + np.random.default_rng(0).normal(0, 0.01, 121 * fs)
    found = detect_beats(signal=sign * wave, fs=fs, kind="pulse")
    assert found.polarity == sign and found.beats.from_pulse
    assert (found.times - beats).std() < 0.003 and abs((found.times - beats).mean()) < 0.02


def test_movement_in_a_pulse_wave_is_a_gap():
    beats, _ = simulated()
    wave = waveforms.pulse(beats, 64, 120)
    wave[40 * 64 : 60 * 64] = 3 * band_pass(np.random.default_rng(0).normal(size=1280), 64, 0.5, 4)
    found = detect_beats(wave, 64, kind="pulse")
    assert 15 < found.beats.time_lost < 25
    usable = found.beats.steps[~doubtful_intervals(found.beats)]
    assert np.mean(np.abs(usable[:, None] - np.diff(beats)).min(axis=1) > 0.005) < 0.02


@pytest.mark.parametrize("name", ["white", "brown", "mains", "clicks", "flat", "missing", "empty"])
def test_no_pulse_is_unusable(name):
    assert not detect_beats(without_heartbeat()[name], 250, kind="pulse").usable


def test_the_pulse_stands_in_for_an_unusable_ecg():
    beats, _ = simulated()
    noise = Channel("II", "ecg", 250, without_heartbeat()["white"])
    heart = find_heartbeats(
        Recording([noise, Channel("PPG", "pulse", 50, waveforms.pulse(beats, 50, 120))])
    )
    assert heart.beats.from_pulse and heart.arrival is None
    assert (
        heart.notes[0].startswith("II is unusable") and "pulse intervals from PPG" in heart.notes[1]
    )


def test_a_lead_that_falls_off_gives_way_to_the_next():
    _, ecg = simulated()
    leads = {"I": np.where(np.arange(ecg.size) < 20_000, ecg, 0), "II": ecg}
    heart = find_heartbeats(Recording([Channel(name, "ecg", 250, x) for name, x in leads.items()]))
    assert heart.waveform == "II"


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
