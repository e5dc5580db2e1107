import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

import physnoise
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


WHITE = np.random.default_rng(0).normal(0.8, 0.03, 4000)


def test_closed_forms_of_white_noise():
    found = physnoise.hrv(WHITE)
    assert found.mean_hr == pytest.approx(75, rel=0.01) and not found.missing
    assert [found.sd1, found.sd2, found.rmssd / 2**0.5] == pytest.approx([0.03] * 3, rel=0.03)
    assert found.pnn50 == pytest.approx(200 * norm.sf(0.05 / 0.03 / 2**0.5), abs=1.5)
    assert found.sample_entropy == pytest.approx(-np.log(2 * norm.cdf(0.2 / 2**0.5) - 1), abs=0.04)
    assert found.triangular_index == pytest.approx(128 * 0.03 * (2 * np.pi) ** 0.5, rel=0.08)
    assert found.dfa_alpha2 == pytest.approx(0.5, abs=0.05)
    assert physnoise.hrv(0.8 + (WHITE - 0.8).cumsum() / 50).dfa_alpha2 == pytest.approx(
        1.5, abs=0.1
    )
    assert found.vlf / found.lf == pytest.approx(0.04 / 0.11, rel=0.2)
    assert found.total_power == pytest.approx(found.vlf + found.lf + found.hf)
    assert found.lf_nu + found.hf_nu == pytest.approx(100)


def test_a_ramp_and_a_sawtooth_by_hand():
    found = physnoise.hrv(0.7 + 0.002 * np.arange(100))
    assert found.deceleration_capacity == pytest.approx(0.002) and found.pnn50 == 0
    assert found.stress_index == pytest.approx((25 / (2 * 0.799 * 0.198)) ** 0.5)
    assert physnoise.hrv(np.tile([0.8, 0.85, 0.799], 30)).pnn50 == pytest.approx(100 * 30 / 89)


@given(st.integers(0, 99), st.integers(1, 149))
def test_entropies_equal_their_definitions_on_both_sides_of_a_gap(seed, cut):
    x = np.random.default_rng(seed).integers(100, 106, 150) / 128
    radius = 0.2 * x.std(ddof=1)

    def close(m, spare=0):
        parts = np.split(x, [cut])
        own = np.array([p[k : k + m] for p in parts for k in range(p.size - m + 1 - spare)])
        return np.abs(own[:, None] - own).max(axis=2) <= radius

    found = physnoise.hrv(np.insert(x, cut, 20.0))
    a, b = (pairs.sum() - len(pairs) for pairs in (close(3), close(2, spare=1)))
    assert found.sample_entropy == pytest.approx(np.log(b / a))
    phi = [np.log(close(m).mean(axis=1)).mean() for m in (2, 3)]
    assert found.approximate_entropy == pytest.approx(phi[0] - phi[1])


def test_bands_and_detrending():
    time = 0.4 * np.arange(1500)
    fast = 0.4 + 0.004 * np.sin(2 * np.pi * 0.7 * time)
    infant = physnoise.hrv(fast, bands={"hf": (0.3, 1.1)})
    assert (
        infant.hf_peak == pytest.approx(0.7, abs=0.005) and infant.hf > 100 * physnoise.hrv(fast).hf
    )
    drifting = physnoise.hrv(fast + 0.03 * np.sin(2 * np.pi * 0.004 * time), detrend=True)
    assert drifting.sdnn == pytest.approx(0.004 / 2**0.5, rel=0.03)


def test_a_measure_that_is_missing_says_why():
    short = physnoise.hrv(WHITE[:90])
    assert np.isnan(short.lf) and short.missing["lf"] == "lf needs 100 s without a gap"
    assert {"vlf", "sample_entropy", "dfa_alpha2"} < set(short.missing) and short.hf > 0
    flat = physnoise.hrv([0.8] * 400, detrend=True)
    assert flat.sdnn == flat.rmssd == 0 and flat.missing["sample_entropy"] == "no variability"


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (WHITE * 1000, {}, "in seconds"),
        (-WHITE, {}, "positive"),
        (WHITE, {"bands": {"hf": (1, 0)}}, "must rise"),
    ],
)
def test_bad_arguments(x, options, message):
    with pytest.raises(ValueError, match=message):
        physnoise.hrv(x, **options)


def test_the_analysis_can_use_equal_lengths():
    heart = Heart(Beats.at(WHITE.cumsum()))
    assert hrv_features(heart, {"beats": 300})[-1].value == 300
    assert "no 5000 usable intervals" in hrv_features(heart, {"beats": 5000})[0].note
