import numpy as np
import pytest

from physnoise.analyses.hrv.features import hrv_features
from physnoise.analyses.noise.features import Series, eeg_series, noise_features
from physnoise.recording import Beats, Channel, Recording
from physnoise.signals.heart import Heart


def hrv(intervals):
    heart = Heart(Beats.at(np.append(0, np.cumsum(intervals))))
    return {feature.measure: feature for feature in hrv_features(heart)}


def test_sinusoids_give_half_their_squared_amplitude():
    time, intervals = 0.0, []
    while time < 900:
        intervals.append(
            0.6 + 0.04 * np.sin(0.2 * np.pi * time) + 0.02 * np.sin(0.5 * np.pi * time)
        )
        time += intervals[-1]
    found = hrv(intervals)
    assert found["lf"].value == pytest.approx(0.04**2 / 2, rel=0.05)
    assert found["hf"].value == pytest.approx(0.02**2 / 2, rel=0.08)
    assert found["sdnn"].value == pytest.approx(np.sqrt(0.001), rel=0.02)


def test_no_difference_is_taken_across_a_gap():
    found = hrv([0.8] * 100 + [20] + [0.9] * 100)
    assert found["rmssd"].value == 0
    assert found["mean_rr"].value == pytest.approx(0.85)


def test_short_series_give_what_they_can():
    found = hrv(0.8 + 0.01 * (-1) ** np.arange(17))
    assert found["rmssd"].value == pytest.approx(0.02)
    assert np.isnan(found["lf"].value) and "needs 100 s" in found["lf"].note
    sigma = noise_features(Series("RR", "s", np.arange(17.0)), {"m": 2})[0]
    assert np.isnan(sigma.value) and "too short" in sigma.note


def test_perfectly_regular_beats_are_a_valid_result():
    assert [hrv([0.8] * 300)[name].value for name in ("sdnn", "rmssd", "lf")] == pytest.approx(
        [0] * 3
    )
    sigma, _, over_sd = noise_features(Series("RR", "s", np.full(300, 0.8)), {"m": 2})[:3]
    assert sigma.value == 0 and np.isnan(over_sd.value) and over_sd.note == "no variability"


def eeg_noise(samples, unit):
    recording = Recording([Channel("Cz", "eeg", 100, samples, unit)])
    [series] = eeg_series(recording, {"seconds": 10, "percentile": 98})
    return noise_features(series, {"m": 2})


def test_eeg_noise_ignores_the_unit_and_a_flat_run():
    samples = np.random.default_rng(0).normal(0, 10, 1000)
    expected = [feature.value for feature in eeg_noise(samples, "uV")]
    assert [f.value for f in eeg_noise(samples * 1e-6, "V")] == pytest.approx(expected, rel=1e-4)
    assert [f.value for f in eeg_noise(np.append(samples, [0] * 200), "uV")] == expected
