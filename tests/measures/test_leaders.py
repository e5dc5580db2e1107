import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from physnoise import leader_features
from physnoise.measures.leaders import FEATURES, LeaderWarning
from physnoise.simulate.fractal import fractional_noise, gaussian_process

pytestmark = pytest.mark.filterwarnings("ignore::physnoise.measures.leaders.LeaderWarning")
N = 65536


def table(x, **options):
    found = leader_features(x, **options)
    return np.array([getattr(found, name) for name in FEATURES])


def slopes(x, gamma):
    return np.polyfit(
        np.arange(4, 11) * np.log(2),
        table(x, gamma=gamma, fit_scales=(4, 10)).mean(axis=1).T[3:10],
        1,
    )[0]


def test_exact_case():
    t = np.arange(720)
    x = np.sin(0.001 * t**2) + (37 * t % 101) / 101
    expected = [1.334796823, 0.274278358, -0.154238024, -0.546349235, -0.027202010]
    assert table(x)[:, 2] == pytest.approx(expected, abs=1e-8)
    assert leader_features(x).eta == pytest.approx(0.026257545, abs=1e-8)
    assert leader_features(x).leaders.tolist() == [356, 175, 84, 39, 16, 5]


@pytest.mark.parametrize(("hurst", "gamma"), [(0.3, 0), (0.7, 0), (0.7, 1)])
def test_fractional_brownian_motion(hurst, gamma):
    noise = fractional_noise(N, hurst, np.random.default_rng(0), 20)
    c1, c2 = slopes(noise if gamma else noise.cumsum(axis=1), gamma)[:2]
    assert abs(c1 - hurst) < 0.035 and abs(c2) < 0.012


def test_multifractal_random_walk():
    rng = np.random.default_rng(0)
    volatility = np.exp(gaussian_process(0.04 * np.log(N / (np.arange(N) + 1)), rng, 20))
    found = slopes((rng.normal(size=(20, N)) * volatility).cumsum(axis=1), 0)
    assert (abs(found - [0.54, -0.04, 0.035, 0.08, 0]) < [0.035, 0.012, 0.012, 0.025, 0.003]).all()


@given(st.integers(14, 600), st.sampled_from([1e-6, -1, 1e6]), st.floats(-100, 100))
def test_scales_follow_the_length_and_only_c1_the_unit(size, scale, shift):
    x = np.random.default_rng(size).normal(size=size)
    expected = table(x)
    assert expected.shape[1] == int(np.log2((size + 4) / 9))
    expected[0] += np.log(abs(scale))
    np.testing.assert_allclose(table(np.array([x, scale * (x + shift)]))[:, 1], expected, atol=1e-8)


def test_a_flat_run_is_left_out_and_counted():
    x = np.random.default_rng(0).normal(size=16000)
    before = table(x)
    x[5000:5032] = 0.3
    with pytest.warns(LeaderWarning, match="flat leaders"):
        assert leader_features(x).degenerate[0] > 5
    np.testing.assert_allclose(table(x)[:, :6], before[:, :6], atol=0.15)


def test_constant_missing_and_short_series():
    assert np.isnan(table(np.ones(100))).all() and np.isnan(table([np.nan, *range(99)])).all()
    with pytest.raises(ValueError, match="too short"):
        leader_features(range(13))
