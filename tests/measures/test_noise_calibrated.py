import warnings
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from helpers import real_data
from hypothesis import given
from hypothesis import strategies as st

from physnoise import estimate_noise, read_beats, track_noise
from physnoise.measures.noise.estimate import METHODS, NoiseWarning
from physnoise.simulate.known_noise import (
    INNOVATIONS,
    SYSTEMS,
    driven,
    timed_by_clock,
    with_breathing,
)
from physnoise.simulate.systems import autoregressive, logistic

pytestmark = pytest.mark.filterwarnings("ignore::physnoise.measures.noise.estimate.NoiseWarning")
# Every system meets one kind of innovation, and AR(2) and a wrapped map meet all.
CASES = {
    *((name, "Gaussian") for name in SYSTEMS),
    *((name, kind) for name in ("AR(2)", "logistic 4") for kind in INNOVATIONS),
}


def calibrated(x, **options):
    return estimate_noise(x, method="calibrated", **options)


def rms(x):
    return np.sqrt(np.mean(x**2))


def heart(samples=1000, seed=0):
    return 0.8 + driven("AR(2)", "Gaussian", samples, np.random.default_rng(seed), 0.02)[0]


@pytest.mark.parametrize(("samples", "repeats", "tolerance"), [(1000, 7, 0.02), (150, 40, 0.05)])
@pytest.mark.parametrize(("name", "kind"), sorted(CASES))
def test_known_noise(name, kind, samples, repeats, tolerance):
    rng, m = np.random.default_rng(0), SYSTEMS[name].m
    runs = [driven(name, kind, samples, rng) for _ in range(repeats)]
    ratios = [calibrated(x, m=m).sigma / rms(e[m:]) for x, e in runs]
    assert np.median(ratios) == pytest.approx(1, abs=tolerance)
    assert np.std(ratios) < 0.1


@pytest.mark.parametrize("kind", INNOVATIONS)
@pytest.mark.parametrize("name", ["AR(2)", "logistic 4"])
def test_the_interval_covers_and_is_narrow(name, kind):
    rng = np.random.default_rng(0)
    found = [calibrated(driven(name, kind, 200, rng)[0]) for _ in range(100)]
    low, high = np.transpose([(noise.low, noise.high) for noise in found]) / SYSTEMS[name].sigma
    assert np.mean((low < 1) & (high > 1)) >= 0.88
    assert np.median(high - low) / 2 < 0.3


@pytest.mark.parametrize("name", ["AR(2)", "logistic 4", "Hénon"])
def test_the_residuals_are_the_innovations(name):
    x, innovations = driven(name, "skewed", 3000, np.random.default_rng(0))
    for sign in (1, -1):
        noise = calibrated(sign * x)
        assert rms(noise.residuals - sign * innovations[2:]) < 0.2 * noise.sigma
        assert noise.sigma == pytest.approx(rms(noise.residuals))
        deviations = np.abs(noise.residuals - np.median(noise.residuals))
        assert noise.robust_sigma == pytest.approx(1.4826 * np.median(deviations))
        assert 0 <= noise.fit_from <= noise.fit_to


def test_linear_sigma_is_that_of_least_squares():
    x = driven("Hénon", "Gaussian", 2000, np.random.default_rng(0))[0]
    design = np.column_stack([np.ones(1998), x[1:-1], x[:-2]])
    unexplained = np.linalg.lstsq(design, x[2:])[1][0]
    noise = calibrated(x)
    assert noise.linear_sigma == pytest.approx(np.sqrt(unexplained / 1995), rel=0.003)
    assert noise.sigma < noise.linear_sigma / 50


@pytest.mark.parametrize("sigma", [0.004, 0.008, 0.015, 0.03])
def test_beat_times_rounded_to_128_hz(sigma):
    rng = np.random.default_rng(0)
    runs = [driven("AR(7)", "Gaussian", 5000, rng, sigma)[0] for _ in range(5)]
    found = [calibrated(timed_by_clock(x, 128), quantum=1 / 128) for x in runs]
    for name in ("sigma", "robust_sigma", "linear_sigma"):
        assert np.median([getattr(noise, name) for noise in found]) == pytest.approx(sigma, rel=0.1)


def test_rounding_is_removed_through_a_steep_map_too():
    x = timed_by_clock(0.4 * logistic(np.random.default_rng(0).normal(0, 0.03, 3000), 4.0), 128)
    assert calibrated(x).sigma > 1.15 * 0.012
    assert calibrated(x, quantum=1 / 128).sigma == pytest.approx(0.012, rel=0.1)


def test_noise_below_half_the_clock_step_warns():
    x = driven("AR(7)", "Gaussian", 2000, np.random.default_rng(0), 0.002)[0]
    with pytest.warns(NoiseWarning, match="half the step"):
        calibrated(timed_by_clock(x, 128), quantum=1 / 128)


@pytest.mark.parametrize("samples", [150, 1000, 5000])
@pytest.mark.parametrize(
    "name", ["logistic 3.5", "logistic 4", "Pomeau-Manneville", "tent", "Hénon"]
)
def test_no_noise_is_found_where_there_is_none(name, samples):
    rng = np.random.default_rng(0)
    found = [calibrated(driven(name, "Gaussian", samples, rng, 0.0)[0]) for _ in range(5)]
    assert np.median([noise.sigma_over_sd for noise in found]) < 0.01
    assert all(0 <= noise.low <= noise.sigma < noise.high for noise in found)


@pytest.mark.parametrize("fault", [0.8, -0.3])
def test_bad_beats_raise_sigma_but_not_its_robust_twin_and_warn(fault):
    x = heart()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        clean = calibrated(x)
    x[50::100] += fault
    with pytest.warns(NoiseWarning, match="outliers"):
        noise = calibrated(x)
    assert noise.sigma > 0.9 * abs(fault) / 10
    assert noise.robust_sigma == pytest.approx(clean.sigma, rel=0.2)


@pytest.mark.parametrize("blur", [0.0, 0.02])
def test_two_levels_at_random_are_not_folded_onto_a_circle(blur):
    rng = np.random.default_rng(0)
    for _ in range(20):
        x = rng.choice([-1.0, 1.0], 150) + rng.normal(0, blur, 150)
        assert calibrated(x).sigma == pytest.approx(1, abs=0.15)


def test_a_circle_can_be_ruled_out():
    x = driven("beta shift", "Gaussian", 500, np.random.default_rng(0))[0]
    assert "circle" in calibrated(x).predictor
    assert calibrated(x, may_wrap=False).sigma > 2 * calibrated(x).sigma


def test_dynamics_too_fine_for_the_length_warn_and_widen_the_interval():
    x = [0.3, 0.3]
    for e in np.random.default_rng(0).normal(0, 0.1, 150):
        x.append(1.5 * np.sin(2 * x[-1] * x[-2] + 1) + e)
    with pytest.warns(NoiseWarning, match="upper bound"):
        noise = calibrated(x)
    assert noise.low < 0.1 < noise.sigma


def test_a_window_gives_the_typical_noise_and_none_gives_the_rms():
    sizes = np.repeat([0.2, 1, 1, 1, 1, 1, 0.2], 1000)
    x = np.random.default_rng(0).normal(0, sizes)
    assert calibrated(x).sigma == pytest.approx(rms(sizes), rel=0.03)
    typical = calibrated(x, window=1000)
    assert [typical.sigma, typical.linear_sigma] == pytest.approx([1, 1], rel=0.04)


def test_fibrillation_with_quiet_stretches_is_not_read_as_quiet():
    x = read_beats(real_data("physionet/afdb/1.0.0/08219.qrs")).intervals
    for start in range(0, 20_000, 1000):
        noise = calibrated(x[start : start + 1000], quantum=1 / 250)
        assert 0.5 * noise.linear_sigma < noise.sigma < 1.01 * noise.linear_sigma


@pytest.mark.parametrize("effect", [np.square, lambda g: np.tanh(3 * g) + g * np.roll(g, 1)])
def test_given_takes_out_a_nonlinear_input_and_nothing_else(effect):
    rng = np.random.default_rng(0)
    for _ in range(3):
        x, breath, innovations = with_breathing(effect, 1000, rng)
        plain, other = calibrated(x).sigma, with_breathing(effect, 1000, rng)[1]
        assert plain > 1.8
        assert calibrated(x, given=other).sigma == pytest.approx(plain, rel=0.03)
        for known in (breath, pd.DataFrame({"other": other, "breath": 1e3 * breath + 5})):
            assert calibrated(x, given=known).sigma == pytest.approx(rms(innovations), rel=0.06)


@pytest.mark.parametrize(
    ("known", "message"),
    [
        (np.zeros(99), "a row for each of the 100"),
        (np.zeros((2, 100)), r"shape \(2, 100\)"),
        (np.append(np.arange(99), np.nan), "given has NaN at index 99"),
        (np.ma.masked_less(np.arange(100.0), 1), "masked"),
        (np.ones((100, 9)), "too short for 9 given"),
    ],
)
def test_bad_given_series_are_refused(known, message):
    with pytest.raises(ValueError, match=message):
        calibrated(heart(100), given=known)


def test_given_needs_the_calibrated_method_and_should_vary():
    with pytest.raises(ValueError, match="calibrated"):
        estimate_noise(heart(), given=heart(seed=1))
    with pytest.warns(NoiseWarning, match="constant"):
        assert calibrated(heart(), given=np.ones(1000)) == calibrated(heart())


@given(st.integers(0, 99), st.booleans(), st.sampled_from([1e-9, -1, 1e3]), st.floats(-100, 100))
def test_sigma_follows_scale_and_ignores_shift(seed, rounded, scale, shift):
    x = 5 * autoregressive(np.random.default_rng(seed).normal(size=300))
    x = np.round(x) if rounded else x
    before, after = calibrated(x), calibrated((x + shift) * scale)
    expected = abs(scale) * np.array([before.sigma, before.high])
    assert [after.sigma, after.high] == pytest.approx(expected, rel=1e-3, abs=0)


@given(
    st.lists(st.integers(0, 3), min_size=50, max_size=80),
    st.integers(1, 6),
    st.sampled_from([None, 1.0]),
    st.booleans(),
)
def test_any_series_gives_ordered_bounds(values, m, quantum, odd_one_first):
    x = [4, *values] if odd_one_first else [*values, 4]
    with np.errstate(all="raise", under="ignore"):
        noise = calibrated(x, m=m, quantum=quantum)
        track = track_noise(x, 50, 1, m, "calibrated", quantum)
    assert 0 <= noise.low <= noise.sigma <= noise.high < np.inf
    assert np.isfinite(
        [noise.robust_sigma, noise.linear_sigma, *noise.residuals, *track.sigma]
    ).all()


def test_a_constant_series_has_no_noise_of_any_kind():
    noise = calibrated(np.ones(100))
    assert noise.sigma == noise.high == noise.robust_sigma == noise.linear_sigma == 0
    assert noise.residuals.tolist() == [0] * 98


def test_threads_agree_exactly():
    x = driven("logistic 4", "Gaussian", 4000, np.random.default_rng(0))[0]
    assert calibrated(x) == calibrated(x, threads=2)


@pytest.mark.parametrize("method", METHODS)
@given(
    st.integers(0, 99),
    st.sampled_from([128, 250, 333, 360, 1000, 1024]),
    st.sampled_from([3, 5, 12]),
    st.sampled_from([1, 1000]),
    st.sampled_from([60, 400]),
)
def test_a_float32_copy_of_rounded_intervals_gives_the_same(
    method, seed, clock, digits, unit, size
):
    x = unit * np.round(timed_by_clock(heart(size, seed) - 0.8, clock), digits)
    copy, expected = x.astype(np.float32), estimate_noise(x, method=method).sigma
    assert estimate_noise(copy, method=method).sigma == pytest.approx(expected, rel=1e-5)
    assert estimate_noise(copy.tolist(), method=method).sigma == pytest.approx(expected, rel=1e-5)


def test_durations_are_taken_in_seconds_and_dates_are_refused():
    ms = np.round(1000 * heart(300)).astype(int)
    expected = pytest.approx(estimate_noise(ms / 1000).sigma)
    durations = pd.to_timedelta(ms, unit="ms")
    for x in (ms.astype("m8[ms]"), durations, pd.Series(durations), list(durations)):
        assert estimate_noise(x).sigma == expected
    assert estimate_noise([timedelta(milliseconds=int(k)) for k in ms]).sigma == expected
    for x, message in [
        (ms.astype("M8[ms]"), "dates"),
        (ms.astype("m8"), "no length"),
        (durations.insert(3, pd.NaT), "NaN at index 3"),
    ]:
        with pytest.raises(ValueError, match=message):
            estimate_noise(x)
    with pytest.raises(ValueError, match="quantum must be a number of seconds"):
        calibrated(durations, quantum=np.timedelta64(1, "ms"))
