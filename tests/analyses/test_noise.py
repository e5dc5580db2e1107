from dataclasses import replace

import numpy as np
import pytest
from helpers import real_data
from scipy.signal import butter, resample, resample_poly, sosfilt

from physnoise.analyses.analysis import Feature
from physnoise.analyses.features import feature_table
from physnoise.analyses.noise.beyond_rmssd import ADJUSTED, group_effects
from physnoise.analyses.noise.features import (
    Series,
    breathing_features,
    eeg_series,
    heart_series,
    noise_features,
)
from physnoise.analyses.noise.surrogates import surrogate_features
from physnoise.io.readers import Source, read_recording
from physnoise.recording import Beats, Channel, Recording
from physnoise.signals.heart import Heart, PerBeat
from physnoise.simulate.systems import autoregressive


def by_measure(features):
    return {feature.measure: feature for feature in features}


def of_eeg(samples, fs):
    recording = Recording([Channel("Cz", "eeg", fs, samples, "µV")])
    return eeg_series(recording, {"seconds": 30, "percentile": 98})[0]


def eeg_sigma(samples, fs):
    return of_eeg(samples, fs).estimate("calibrated", m=5).sigma


@pytest.fixture(scope="module")
def eeg():
    """30 s at 1000 Hz, made at 80 Hz from innovations of 3 µV."""
    return resample(autoregressive(np.random.default_rng(0).normal(0, 3, 2400), (1, -0.6)), 30_000)


@pytest.mark.parametrize("fs", [128, 250, 256, 500, 1000])
def test_eeg_noise_depends_on_neither_rate_nor_hum_nor_drift(eeg, fs):
    time = np.arange(30 * fs) / fs
    stored = resample(eeg, time.size) + 20 * np.sin(2 * np.pi * 50.02 * time) + 100 * time
    assert eeg_sigma(stored, fs) == pytest.approx(3, rel=0.05)


def test_real_eeg_gives_one_value_at_three_rates():
    source = Source(str(real_data("physionet/eegmat/1.0.0/Subject01_1.edf")), stop=-2)
    x = read_recording(source).of_kind("eeg")[8].samples
    others = [eeg_sigma(resample_poly(x, fs, 500), fs) for fs in (250, 1000)]
    assert others == pytest.approx([eeg_sigma(x, 500)] * 2, rel=0.01)


def test_eeg_that_lacks_the_band_says_so(eeg):
    slow = by_measure(noise_features(of_eeg(resample(eeg, 30 * 64), 64), {"m": 2}))
    assert slow["sigma_published"].value > 0 and np.isnan(slow["sigma_calibrated"].value)
    assert "sampled at 64 Hz" in slow["sigma_calibrated"].note
    narrow = sosfilt(butter(8, 25, fs=1000, output="sos"), eeg)
    assert "low-passed" in of_eeg(narrow, 1000).standard.note
    assert of_eeg(eeg, 1000).standard.note == ""


def test_each_estimator_is_tested_against_permutations_of_what_it_read(eeg):
    series = of_eeg(resample(eeg, 30 * 128) + 30 * np.sin(np.arange(30 * 128) * 2.45), 128)
    settings = {"count": 3, "kinds": ["permutation"], "channels": ["*"]}
    observed = noise_features(series, {"m": 2})
    found = by_measure(surrogate_features(series, observed, {"m": 2}, settings, (1, "r")))
    assert found["permutation_calibrated_median"].value == pytest.approx(eeg.std(), rel=0.05)
    assert found["permutation_published_median"].value > 3 * eeg.std()


def breathing_heart(gain, lost=slice(0)):
    """A metronome's breath, and beats that feel it through a square."""
    times = [0.0]
    for e in np.random.default_rng(0).normal(0, 0.02, 800):
        times.append(times[-1] + 0.8 + gain * np.sin(1.5 * times[-1]) ** 2 + e)
    times = np.array(times)
    breath = np.sin(1.5 * times)
    breath[lost] = np.nan
    heart = Heart(Beats.at(times), breath=PerBeat("Resp", times, breath))
    settings = {"beats": 1000, "allow_shorter": True, "every_segment": False}
    return heart_series(heart, settings)[0]


def test_breathing_is_taken_out_of_the_noise():
    found = by_measure(breathing_features(breathing_heart(0.1), {"m": 2}))
    kept, removed = found["sigma_breathing_kept"].value, found["sigma_breathing_removed"].value
    assert removed == pytest.approx(0.02, rel=0.06) and kept > 0.025
    assert found["breathing_share"].value == pytest.approx(100 * (1 - (removed / kept) ** 2))


def test_a_regular_breath_does_not_explain_a_heart_that_ignores_it():
    series = breathing_heart(0.0)
    assert by_measure(breathing_features(series, {"m": 2}))["breathing_share"].value < 3
    at_the_end = replace(series, breath=np.append(series.breath[1:], np.nan))
    assert by_measure(breathing_features(at_the_end, {"m": 2}))["breathing_share"].value > 30


def test_missing_breath_shortens_the_stretch_or_gives_a_reason():
    share = breathing_features(breathing_heart(0.1, slice(500, 520)), {"m": 2})[-1]
    assert share.value > 30 and "in a row that have breathing" in share.note
    share = breathing_features(breathing_heart(0.1, slice(None, None, 50)), {"m": 2})[-1]
    assert np.isnan(share.value) and "100 needed" in share.note
    assert breathing_features(replace(breathing_heart(0.1), breath=None), {"m": 2}) == []


@pytest.mark.parametrize("memory", [0.0, 0.6, 0.995])
def test_placing_surrogates_roughly_gives_the_exact_decisions(memory):
    x = autoregressive(np.random.default_rng(0).normal(size=4000), [memory])
    series, settings = (
        Series("Cz", "µV", x),
        {"count": 20, "kinds": ["permutation"], "channels": ["*"]},
    )
    observed = noise_features(series, {"m": 2})
    quick, exact = (
        surrogate_features(series, observed, {"m": 2}, settings | {"exact": exact}, (1, "r"))
        for exact in (False, True)
    )
    for ours, theirs in zip(quick, exact, strict=True):
        decides = ours.measure.endswith(("_p", "_significant"))
        assert ours.value == pytest.approx(theirs.value, rel=0 if decides else 0.5)
        assert "rough" not in theirs.note and ("rough" in ours.note or ours.value == theirs.value)
    assert ("rough" in quick[0].note) == (memory > 0.9)


@pytest.mark.parametrize("extra", [1.0, 1.2])
def test_what_noise_adds_to_rmssd_is_recovered(extra):
    rng, rows = np.random.default_rng(0), []
    for k in range(60):
        rmssd = 0.02 * rng.lognormal(0.7 * (k % 2), 0.4)
        sigma = rmssd * extra ** (k % 2) * rng.lognormal(0, 0.03)
        values = {
            "segment_rmssd": rmssd,
            "segment_mean": rng.uniform(0.7, 1),
            "sigma_calibrated": sigma,
        }
        design = {"recording": str(k), "subject": str(k), "group": "ab"[k % 2], "condition": "all"}
        rows.append((design, [Feature("RR", name, value, "s") for name, value in values.items()]))
    found = group_effects(feature_table(rows), {}).set_index("allowing_for")
    assert found.low["neither"] > 1.4
    assert found.estimate[ADJUSTED] == pytest.approx(extra, abs=0.03)
