import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.lib.stride_tricks import sliding_window_view

from physnoise import estimate_noise
from physnoise.experiments.constant_noise import realise
from physnoise.measures.noise.calibrated import lattice_step
from physnoise.measures.noise.estimate import NoiseWarning
from physnoise.measures.noise.pair_counts import RADII, pair_counts
from physnoise.simulate.systems import autoregressive

MAPS = ["logistic 3.5", "logistic 4", "Pomeau-Manneville"]
OTHER_MAPS = {
    "log-Ricker": lambda x, _: x + 3 * (1 - np.exp(x)),
    "two lags": lambda x, before: np.cos(2.5 * x) + 0.3 * before,
    "Gauss": lambda x, _: np.exp(-6.2 * x * x) - 0.5,
}


def calibrated(x, **options):
    return estimate_noise(x, method="calibrated", **options)


def iterate(step, noise):
    x = [0.1, 0.1]
    for e in noise:
        x.append(step(x[-1], x[-2]) + e)
    return np.array(x[200:])


@pytest.mark.parametrize(("samples", "repeats", "tolerance"), [(1000, 25, 0.06), (150, 150, 0.1)])
@pytest.mark.parametrize("sigma", [0.02, 0.05, 0.1])
@pytest.mark.parametrize("system", [*MAPS, "AR(7)"])
def test_known_noise(system, sigma, samples, repeats, tolerance):
    rng = np.random.default_rng(0)
    found = [calibrated(realise(system, sigma, samples, rng)).sigma for _ in range(repeats)]
    assert np.median(found) == pytest.approx(sigma, rel=tolerance)


@pytest.mark.parametrize("name", OTHER_MAPS)
def test_other_systems(name):
    rng, step = np.random.default_rng(0), OTHER_MAPS[name]
    sigma = 0.05 * np.ptp(iterate(step, np.zeros(1000)))
    found = [calibrated(iterate(step, rng.normal(0, sigma, 1200))).sigma for _ in range(25)]
    assert np.median(found) == pytest.approx(sigma, rel=0.06)


@pytest.mark.parametrize("sigma", [0.008, 0.015, 0.03])
def test_beat_times_rounded_to_128_hz(sigma):
    rng = np.random.default_rng(0)
    times = [np.cumsum(0.8 + realise("AR(7)", sigma, 5001, rng)) for _ in range(5)]
    found = [calibrated(np.diff(np.round(128 * t)) / 128, quantum=1 / 128).sigma for t in times]
    assert np.median(found) == pytest.approx(sigma, rel=0.1)


def test_noise_below_half_the_clock_step_warns():
    times = np.cumsum(0.8 + realise("AR(7)", 0.002, 2000, np.random.default_rng(0)))
    with pytest.warns(NoiseWarning, match="half the step"):
        calibrated(np.diff(np.round(128 * times)) / 128, quantum=1 / 128)


@pytest.mark.parametrize("samples", [1000, 5000])
@pytest.mark.parametrize("system", MAPS)
def test_no_noise_is_found_where_there_is_none(system, samples):
    rng = np.random.default_rng(0)
    found = [calibrated(realise(system, 0.0, samples, rng)) for _ in range(5)]
    assert np.median([noise.sigma_over_sd for noise in found]) < 0.01
    assert all(0 <= noise.low <= noise.sigma < noise.high for noise in found)


@pytest.mark.parametrize("system", [*MAPS, "AR(2)"])
def test_the_interval_covers_and_is_narrow(system):
    rng, bounds = np.random.default_rng(0), []
    for _ in range(200):
        if system == "AR(2)":
            noise = calibrated(autoregressive(rng.normal(0, 0.05, 1200), (1.2, -0.5))[200:])
        else:
            noise = calibrated(realise(system, 0.05, 1000, rng))
        bounds.append((noise.low, noise.high))
    low, high = np.transpose(bounds) / 0.05
    assert np.mean((low < 1) & (high > 1)) >= 0.85
    assert np.median(high - low) / 2 < 0.1


def test_windows_do_not_favour_quiet_stretches():
    x = np.random.default_rng(0).normal(size=7000) * np.repeat([0.2, 1, 1, 1, 1, 1, 0.2], 1000)
    assert calibrated(x).sigma < 0.5
    assert calibrated(x, window=1000).sigma == pytest.approx(1, rel=0.06)


@given(st.integers(0, 99), st.integers(1, 4), st.integers(1, 20))
def test_pair_counts_equal_brute_force(seed, m, blocks):
    x = np.random.default_rng(seed).normal(size=70).astype(np.float32)
    runs = sliding_window_view(x, m + 1)
    apart = np.abs(runs[:, None] - runs)[np.triu_indices(len(runs), m + 1)]
    expected = [(apart[:, :k].max(axis=1)[:, None] < RADII).sum(axis=0) for k in (m, m + 1)]
    np.testing.assert_array_equal(pair_counts(x, m, blocks).sum((0, 1)).cumsum(-1), expected)


@given(st.integers(0, 99), st.booleans(), st.sampled_from([1e-9, -1, 1e3]), st.floats(-100, 100))
def test_sigma_follows_scale_and_ignores_shift(seed, rounded, scale, shift):
    x = 5 * autoregressive(np.random.default_rng(seed).normal(size=300))
    x = np.round(x) if rounded else x
    before, after = calibrated(x), calibrated((x + shift) * scale)
    expected = abs(scale) * np.array([before.sigma, before.high])
    assert [after.sigma, after.high] == pytest.approx(expected, rel=1e-3, abs=0)


@given(st.lists(st.integers(0, 3), min_size=50, max_size=80), st.integers(1, 6))
def test_any_series_gives_ordered_bounds(values, m):
    with np.errstate(all="raise", under="ignore"), pytest.warns(NoiseWarning):
        noise = calibrated([*values, 4], m=m)
    assert 0 <= noise.low <= noise.sigma <= noise.high < np.inf


def test_a_lattice_is_recognised_through_printed_digits():
    ticks = np.round(100 + 3 * autoregressive(np.random.default_rng(0).normal(size=2000)))
    assert lattice_step(np.round(ticks / 128, 3)) == pytest.approx(1 / 128, rel=0.01)
    assert lattice_step(np.random.default_rng(0).normal(size=60)) is None


def test_threads_agree_exactly():
    x = np.random.default_rng(0).normal(size=4000)
    assert calibrated(x) == calibrated(x, threads=2)


@pytest.mark.parametrize("wild", [1e3, -1e7])
def test_one_wild_value_hardly_matters(wild):
    x = np.random.default_rng(0).normal(size=1000)
    assert calibrated(np.append(x, wild)).sigma == pytest.approx(calibrated(x).sigma, rel=0.03)
